#pragma once

#include "branching/relaxation.hpp"
#include "branching/search.hpp"

namespace irops::branching {

struct TreeResult {
  double bound = -kInfinity;  ///< The least over the nodes that are not closed; infinity if all are.
  int nodes = 0;
};

/// Branch-and-price below the decisions `root`, by the options' strategy.
/// `keep_going` is asked after each node, with the bound of the whole tree.
TreeResult explore_tree(Relaxation& relaxation, const Decisions& root, const SearchOptions& options,
                        const Budget& budget, const std::function<bool(const TreeResult&)>& keep_going);

}  // namespace irops::branching
