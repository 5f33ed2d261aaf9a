#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "branching/node_view.hpp"

// Public: what a tree search did, node by node.

namespace irops::branching {

enum class NodeOutcome : std::uint8_t {
  branched,
  pruned,      ///< Its bound reached the best cost.
  solved,      ///< It gave a new best solution, which met its bound.
  infeasible,  ///< Its decisions leave some subproblem no column.
  unresolved,  ///< Nothing is fractional, but the solution costs more than the bound.
  open,        ///< The search ended first.
};

struct PhaseSeconds {
  double linear_programs = 0;
  double pricing = 0;
  double separation = 0;
  double branching = 0;
};

struct ScoredCandidate {
  Candidate candidate;
  Features features;
  double score = 0;  ///< Minus infinity where the rule gave none.
};

struct NodeRecord {
  int node = 0;  ///< In the order solved, so 0 starts a new tree.
  int parent = -1;
  int depth = 0;
  std::optional<Decision> decision;  ///< The one that led here.
  NodeOutcome outcome = NodeOutcome::open;
  double bound = 0;
  double tree_bound = 0;
  bool bounds_hold = true;  ///< False in a tree that prunes on estimates.
  double best_cost = 0;
  PhaseSeconds seconds;
  std::vector<ScoredCandidate> candidates;  ///< Only if the trace asks for them.
  int chosen = -1;
  /// For a step of a dive, the decisions that it takes at once, in the rule's order. Empty in a tree.
  std::vector<Decision> batch;
  std::shared_ptr<const NodeProgram> program;  ///< Only if the trace asks for this node's.

  [[nodiscard]] bool in_dive() const { return !batch.empty(); }
  /// How many the rule decided here.
  [[nodiscard]] int branchings() const {
    return in_dive() ? static_cast<int>(batch.size()) : static_cast<int>(outcome == NodeOutcome::branched);
  }
};

struct Trace {
  /// Called on the searching thread, one tree or dive after another.
  std::function<void(const NodeRecord&)> on_node;
  bool with_candidates = false;
  /// In every tree, the node of this number gets its program, with further columns that come near to improving it.
  std::optional<int> with_program_of;
};

/// Of one tree.
struct TreeStatistics {
  int nodes = 0;
  std::int64_t lp_iterations = 0;  ///< Pivots of the simplex method, those of probes included.
  std::int64_t pricing_rounds = 0;
  std::optional<double> root_bound;
};

}  // namespace irops::branching
