#pragma once

#include <functional>

#include "branching/relaxation.hpp"
#include "branching/rules.hpp"

namespace irops::branching {

struct TreeResult {
  double bound = -kInfinity;  ///< The least over the nodes that are not closed; infinity if all are.
  int nodes = 0;
};

/// Branch-and-price below the decisions `root`: it plunges into the likelier child, then goes on from the best bound.
/// Unless `exact`, pricers may cut corners and the bounds are estimates.
/// `keep_going` is asked after each node, with the bound of the whole tree.
TreeResult explore_tree(Relaxation& relaxation, const Decisions& root, double root_bound, BranchingRule& rule,
                        bool exact, const Budget& budget, const std::function<bool(const TreeResult&)>& keep_going);

}  // namespace irops::branching
