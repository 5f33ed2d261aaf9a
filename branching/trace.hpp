#pragma once

#include <functional>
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
};

struct Trace {
  /// Called on the searching thread, one tree after another.
  std::function<void(const NodeRecord&)> on_node;
  bool with_candidates = false;
};

}  // namespace irops::branching
