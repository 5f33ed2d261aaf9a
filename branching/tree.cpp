#include "branching/tree.hpp"

#include <cmath>
#include <map>
#include <set>

#include "branching/solved_node.hpp"

namespace irops::branching {
namespace {

/// An integral answer that still misses a row shows that the penalty is too low, or that the node is infeasible.
/// A higher penalty settles which; the cap keeps it within the simplex method's precision.
constexpr double kPenaltyFactor = 10;
constexpr int kMostPenaltyRaises = 3;
constexpr double kMissedRow = 1e-4;

struct Node {
  OpenNode open{.bound = -kInfinity};
  std::vector<Decision> path;
  int parent = -1;
  Candidate branch;  ///< Its parent's.
  std::shared_ptr<const Basis> basis;
};

class Tree {
 public:
  Tree(Relaxation& relaxation, const Decisions& root, const SearchOptions& options)
      : relaxation_(relaxation),
        root_(root),
        options_(options),
        rule_(options.strategy.plugins->rules.make(options.strategy.rule)),
        selection_(options.strategy.plugins->selections.make(options.strategy.selection)),
        memory_{options.strategy.plugins->scores.make(options.strategy.score), {}, Random(options.seed)},
        next_(Node{}) {}

  [[nodiscard]] bool done() const { return !next_ && open_.empty(); }
  [[nodiscard]] TreeResult result() const {
    double least = next_ ? std::min(unresolved_, next_->open.bound) : unresolved_;
    least = bounds_.empty() ? least : std::min(least, *bounds_.begin());
    return {least, solved_};
  }

  void visit_next(const Budget& budget) {
    Node node = take_next();
    Decisions decisions = root_;
    if (relaxation_.prunes(node.open.bound) ||
        !std::all_of(node.path.begin(), node.path.end(), [&](const Decision& each) { return decisions.take(each); })) {
      return;
    }
    NodeRecord record{
        .node = solved_++, .parent = node.parent, .depth = node.open.depth, .bounds_hold = options_.want_bound};
    if (!node.path.empty()) {
      record.decision = node.path.back();
    }
    if (node.basis) {
      relaxation_.master().restore(*node.basis);
    }
    record.outcome = solve(node, decisions, record, budget);
    record.bound = node.open.bound;
    if (record.outcome == NodeOutcome::open) {
      put_aside(std::move(node));
    } else if (record.outcome == NodeOutcome::unresolved) {
      unresolved_ = std::min(unresolved_, node.open.bound);
    }
    if (options_.trace.on_node) {
      record.best_cost = relaxation_.model().best_cost();
      record.tree_bound = std::min(result().bound, record.best_cost);
      record.seconds = relaxation_.take_seconds(record.seconds.branching);
      options_.trace.on_node(record);
    }
  }

 private:
  Node take_next() {
    if (next_) {
      return *std::exchange(next_, std::nullopt);
    }
    Node node = std::move(open_.extract(open_.begin()).mapped());
    bounds_.erase(bounds_.find(node.open.bound));
    return node;
  }

  void put_aside(Node node) {
    const double priority = selection_->priority(node.open);
    bounds_.insert(node.open.bound);
    open_.emplace(std::isnan(priority) ? kInfinity : priority, std::move(node));
  }

  void bound(Node& node, const Decisions& decisions, const Budget& budget) {
    node.open.bound =
        std::max(node.open.bound, relaxation_.solve(decisions, {.want_bound = options_.want_bound}, budget).bound);
  }

  NodeOutcome solve(Node& node, const Decisions& decisions, NodeRecord& record, const Budget& budget) {
    const double parent_bound = node.open.bound;
    bound(node, decisions, budget);
    if (const double gain = std::min(node.open.bound, relaxation_.model().best_cost()) - parent_bound;
        std::isfinite(gain) && !budget.exhausted()) {
      memory_.history.record(node.branch, node.path.back() == node.branch.decision ? Sense::require : Sense::forbid,
                             gain);
    }
    while (!relaxation_.prunes(node.open.bound)) {
      if (budget.exhausted()) {
        return NodeOutcome::open;
      }
      SolvedNode view(relaxation_, node.open.depth, node.open.bound, memory_, budget);
      relaxation_.model().round(view.solution());
      if (relaxation_.prunes(node.open.bound)) {
        return NodeOutcome::solved;
      }
      if (!view.candidates().empty()) {
        branch(node, choose(view, record), record.node);
        return NodeOutcome::branched;
      }
      if (relaxation_.master().shortfall() <= kMissedRow || penalty_raises_ == kMostPenaltyRaises) {
        return NodeOutcome::unresolved;
      }
      ++penalty_raises_;
      relaxation_.master().raise_penalty(kPenaltyFactor);
      bound(node, decisions, budget);
    }
    return node.open.bound == kInfinity ? NodeOutcome::infeasible : NodeOutcome::pruned;
  }

  Candidate choose(SolvedNode& view, NodeRecord& record) {
    const std::span<const Candidate> candidates = view.candidates();
    // Features are taken first, as a rule's probes would leak into them.
    for (const Candidate& candidate : options_.trace.with_candidates ? candidates : candidates.first(0)) {
      record.candidates.push_back({candidate, view.features(candidate)});
    }
    std::vector<double> scores(candidates.size(), -kInfinity);
    record.seconds.branching = seconds_of([&] { rule_->score(view, scores); });
    std::replace_if(
        scores.begin(), scores.end(), [](double score) { return std::isnan(score); }, -kInfinity);
    for (std::size_t each = 0; each < record.candidates.size(); ++each) {
      record.candidates[each].score = scores[each];
    }
    record.chosen = static_cast<int>(std::max_element(scores.begin(), scores.end()) - scores.begin());
    return candidates[record.chosen];
  }

  void branch(const Node& node, const Candidate& choice, int parent) {
    const Gains expected = memory_.history.expected_gains(choice);
    const auto basis = std::make_shared<const Basis>(relaxation_.master().basis());
    const auto child = [&](bool required) {
      Node result{
          {node.open.bound, node.open.bound + (required ? expected.required : expected.forbidden), node.open.depth + 1},
          node.path,
          parent,
          choice,
          basis};
      result.path.push_back(required ? choice.decision : opposite(choice.decision));
      return result;
    };
    Node likelier = child(choice.value >= 0.5);
    if (selection_->plunges_into(likelier.open)) {
      likelier.basis.reset();  // It is the master's still.
      next_ = std::move(likelier);
    } else {
      put_aside(std::move(likelier));
    }
    put_aside(child(choice.value < 0.5));
  }

  Relaxation& relaxation_;
  const Decisions& root_;
  const SearchOptions& options_;
  std::unique_ptr<BranchingRule> rule_;
  std::unique_ptr<NodeSelection> selection_;
  TreeMemory memory_;
  std::optional<Node> next_;
  std::multimap<double, Node> open_;  ///< By priority.
  std::multiset<double> bounds_;      ///< Of the open nodes.
  /// The least bound of the leaves whose solution cost more than their relaxation. They keep the gap open.
  double unresolved_ = kInfinity;
  int penalty_raises_ = 0;
  int solved_ = 0;
};

}  // namespace

TreeResult explore_tree(Relaxation& relaxation, const Decisions& root, const SearchOptions& options,
                        const Budget& budget, const std::function<bool(const TreeResult&)>& keep_going) {
  Tree tree(relaxation, root, options);
  while (!tree.done() && !budget.exhausted() && keep_going(tree.result())) {
    tree.visit_next(budget);
  }
  return tree.result();
}

}  // namespace irops::branching
