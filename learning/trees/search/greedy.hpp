#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

#include "learning/trees/search/draft.hpp"

namespace irops::learning {

struct GiniSplit {
  Split split;
  double purity = 0;  ///< The total weight less the Gini impurity of both sides; 0 if no split is allowed.
};

GiniSplit best_gini_split(const Subset& subset, std::uint32_t column, std::size_t min_leaf_rows);

/// Grows a tree by the purest split at each node, as CART does. It still has to be settled.
/// With `random`, each node chooses among a sample of the columns, as in a random forest.
Draft grow_greedily(const RankedData& ranked, const Subset& subset, int depth, std::mt19937_64* random = nullptr);

}  // namespace irops::learning
