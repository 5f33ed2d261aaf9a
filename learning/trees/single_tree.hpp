#pragma once

#include "learning/dataset.hpp"
#include "learning/options.hpp"
#include "learning/tree.hpp"

namespace irops::learning {

struct FittedTree {
  Tree tree;
  bool optimal = false;  ///< Proved: no tree within the options costs less.
};

/// One classification tree, by the exact, local or greedy method. The data and options must be valid.
FittedTree fit_single_tree(const Dataset& data, const TrainingOptions& options);

}  // namespace irops::learning
