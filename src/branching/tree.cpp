#include "branching/tree.hpp"

#include <algorithm>
#include <optional>
#include <queue>

namespace irops::branching {
namespace {

/// An integral answer that still misses a row shows that the penalty is too low, or that the node is infeasible.
/// A higher penalty settles which; the cap keeps it within the simplex method's precision.
constexpr double kPenaltyFactor = 10;
constexpr int kMostPenaltyRaises = 3;
constexpr double kMissedRow = 1e-4;

struct Node {
  double bound = -kInfinity;
  std::vector<Decision> path;

  bool operator>(const Node& other) const { return bound > other.bound; }
};

class Tree {
 public:
  Tree(Relaxation& relaxation, const Decisions& root, double root_bound, BranchingRule& rule, bool exact)
      : relaxation_(relaxation), root_(root), rule_(rule), exact_(exact), next_(Node{root_bound, {}}) {}

  [[nodiscard]] bool done() const { return !next_ && open_.empty(); }

  [[nodiscard]] double bound() const {
    return std::min({unresolved_, next_ ? next_->bound : kInfinity, open_.empty() ? kInfinity : open_.top().bound});
  }

  /// Returns whether the node had to be solved.
  bool visit_next(const Budget& budget) {
    Node node = next_ ? std::move(*next_) : open_.top();
    if (!next_) {
      open_.pop();
    }
    next_.reset();
    Decisions decisions = root_;
    if (relaxation_.prunes(node.bound) ||
        !std::all_of(node.path.begin(), node.path.end(), [&](const Decision& each) { return decisions.take(each); })) {
      return false;
    }
    node.bound = std::max(node.bound, relaxation_.solve(decisions, {.want_bound = exact_}, budget).bound);
    if (budget.exhausted()) {
      open_.push(std::move(node));
    } else if (!relaxation_.prunes(node.bound)) {
      expand(std::move(node));
    }
    return true;
  }

 private:
  void expand(Node node) {
    const FractionalSolution solution = relaxation_.solution();
    relaxation_.model().round(solution);
    if (relaxation_.prunes(node.bound)) {
      return;
    }
    const std::vector<Candidate> candidates = find_candidates(solution, relaxation_.master().clock_count());
    if (!candidates.empty()) {
      const Candidate choice = rule_.choose({candidates, solution, static_cast<int>(node.path.size())});
      const Decision likelier = choice.value >= 0.5 ? choice.decision : opposite(choice.decision);
      next_ = node;
      next_->path.push_back(likelier);
      node.path.push_back(opposite(likelier));
      open_.push(std::move(node));
    } else if (relaxation_.master().shortfall() > kMissedRow && penalty_raises_ < kMostPenaltyRaises) {
      ++penalty_raises_;
      relaxation_.master().raise_penalty(kPenaltyFactor);
      next_ = std::move(node);
    } else {
      unresolved_ = std::min(unresolved_, node.bound);
    }
  }

  Relaxation& relaxation_;
  const Decisions& root_;
  BranchingRule& rule_;
  bool exact_;
  std::optional<Node> next_;
  std::priority_queue<Node, std::vector<Node>, std::greater<>> open_;
  /// The least bound of the leaves whose solution cost more than their relaxation. They keep the gap open.
  double unresolved_ = kInfinity;
  int penalty_raises_ = 0;
};

}  // namespace

TreeResult explore_tree(Relaxation& relaxation, const Decisions& root, double root_bound, BranchingRule& rule,
                        bool exact, const Budget& budget, const std::function<bool(const TreeResult&)>& keep_going) {
  Tree tree(relaxation, root, root_bound, rule, exact);
  TreeResult result{.bound = root_bound};
  while (!tree.done() && !budget.exhausted() && keep_going(result)) {
    result.nodes += tree.visit_next(budget) ? 1 : 0;
    result.bound = tree.bound();
  }
  return result;
}

}  // namespace irops::branching
