#include "branching/tree.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace irops::branching {
namespace {

struct Node {
  OpenNode open{.bound = -kInfinity};
  std::vector<Decision> path;
  int parent = -1;
  Candidate branch;  ///< Its parent's.
  std::shared_ptr<const NodeSolver::WarmStart> start;
};

class Tree {
 public:
  explicit Tree(TreeMemory& memory)
      : solver_(memory.solver),
        options_(memory.options),
        selection_(options_.strategy.plugins->selections.make(options_.strategy.selection)),
        memory_(memory),
        next_(Node{}) {}

  [[nodiscard]] bool done() const { return !next_ && open_.empty(); }
  [[nodiscard]] TreeResult result() const {
    double least = next_ ? std::min(unresolved_, next_->open.bound) : unresolved_;
    least = bounds_.empty() ? least : std::min(least, *bounds_.begin());
    return {least, solved_, root_bound_, done()};
  }

  void visit_next(const Budget& budget) {
    Node node = take_next();
    if (solver_.prunes(node.open.bound) || !solver_.enter(node.path, node.start.get())) {
      return;
    }
    NodeRecord record{
        .node = solved_++, .parent = node.parent, .depth = node.open.depth, .bounds_hold = options_.want_bound};
    if (!node.path.empty()) {
      record.decision = node.path.back();
    }
    record.outcome = solve(node, record, budget);
    record.bound = node.open.bound;
    root_bound_ = record.node == 0 ? node.open.bound : root_bound_;
    if (options_.trace.with_program_of == record.node && record.outcome != NodeOutcome::infeasible) {
      record.program = std::make_shared<const NodeProgram>(solver_.program_to_save(budget.task(kInfinity)));
    }
    if (record.outcome == NodeOutcome::open) {
      put_aside(std::move(node));
    } else if (record.outcome == NodeOutcome::unresolved) {
      unresolved_ = std::min(unresolved_, node.open.bound);
    }
    if (options_.trace.on_node) {
      record.best_cost = solver_.best_cost();
      record.tree_bound = std::min(result().bound, record.best_cost);
      record.seconds = solver_.take_seconds(record.seconds.branching);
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

  void bound(Node& node, const Budget& budget) { node.open.bound = std::max(node.open.bound, solver_.solve(budget)); }

  NodeOutcome solve(Node& node, NodeRecord& record, const Budget& budget) {
    const double parent_bound = node.open.bound;
    bound(node, budget);
    if (const double gain = std::min(node.open.bound, solver_.best_cost()) - parent_bound;
        std::isfinite(gain) && !budget.exhausted()) {
      memory_.history.record(node.branch, node.path.back() == node.branch.decision ? Sense::require : Sense::forbid,
                             gain);
    }
    while (!solver_.prunes(node.open.bound)) {
      if (budget.exhausted()) {
        return NodeOutcome::open;
      }
      SolvedNode view(memory_, node.open.depth, node.open.bound, budget);
      solver_.round(view.solution());
      if (solver_.prunes(node.open.bound)) {
        return NodeOutcome::solved;
      }
      if (!view.candidates().empty()) {
        branch(node, choose(view, record), record.node);
        return NodeOutcome::branched;
      }
      if (!solver_.raise_penalty()) {
        return NodeOutcome::unresolved;
      }
      bound(node, budget);
    }
    return node.open.bound == kInfinity ? NodeOutcome::infeasible : NodeOutcome::pruned;
  }

  static Candidate choose(SolvedNode& view, NodeRecord& record) {
    const std::vector<double> scores = view.ask_rule(record);
    record.chosen = static_cast<int>(std::max_element(scores.begin(), scores.end()) - scores.begin());
    return view.candidates()[record.chosen];
  }

  void branch(const Node& node, const Candidate& choice, int parent) {
    const Gains expected = memory_.history.expected_gains(choice);
    const std::shared_ptr<const NodeSolver::WarmStart> start = solver_.warm_start();
    const auto child = [&](bool required) {
      Node result{
          {node.open.bound, node.open.bound + (required ? expected.required : expected.forbidden), node.open.depth + 1},
          node.path,
          parent,
          choice,
          start};
      result.path.push_back(required ? choice.decision : opposite(choice.decision));
      return result;
    };
    Node likelier = child(choice.value >= 0.5);
    if (selection_->plunges_into(likelier.open)) {
      likelier.start.reset();  // It is the solver's still.
      next_ = std::move(likelier);
    } else {
      put_aside(std::move(likelier));
    }
    put_aside(child(choice.value < 0.5));
  }

  NodeSolver& solver_;
  const SearchOptions& options_;
  std::unique_ptr<NodeSelection> selection_;
  TreeMemory& memory_;
  std::optional<Node> next_;
  std::multimap<double, Node> open_;  ///< By priority.
  std::multiset<double> bounds_;      ///< Of the open nodes.
  /// The least bound of the leaves whose solution cost more than their relaxation. They keep the gap open.
  double unresolved_ = kInfinity;
  double root_bound_ = -kInfinity;
  int solved_ = 0;
};

}  // namespace

TreeResult explore_tree(TreeMemory& memory, const Budget& budget,
                        const std::function<bool(const TreeResult&)>& keep_going) {
  Tree tree(memory);
  while (!tree.done() && !budget.exhausted() && keep_going(tree.result())) {
    tree.visit_next(budget);
  }
  return tree.result();
}

}  // namespace irops::branching
