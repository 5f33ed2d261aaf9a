#pragma once

#include <functional>

#include "branching/solved_node.hpp"

namespace irops::branching {

struct TreeResult {
  double bound = -kInfinity;  ///< The least over the nodes that are not closed; infinity if all are.
  int nodes = 0;
  double root_bound = -kInfinity;
  bool finished = false;  ///< No node is open.
};

/// Branch and bound, by the options' strategy.
/// `keep_going` is asked after each node, with the bound of the whole tree.
TreeResult explore_tree(TreeMemory& memory, const Budget& budget,
                        const std::function<bool(const TreeResult&)>& keep_going);

}  // namespace irops::branching
