#pragma once

#include <span>

#include "learning/classifier.hpp"

// XGBoost grows these trees, on one thread, and they are then converted to ours.
// Both functions add the gain of each split to its feature in `gains`.

namespace irops::learning {

/// Each tree estimates the share of one class, on a bootstrap sample and with a sample of features at each node.
Forest fit_forest(const Dataset& data, const TrainingOptions& options, std::span<double> gains);

BoostedTrees fit_boosted_trees(const Dataset& data, const TrainingOptions& options, std::span<double> gains);

}  // namespace irops::learning
