#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "learning/dataset.hpp"
#include "learning/options.hpp"
#include "learning/trees/search/subset.hpp"

namespace irops::learning {

/// One order of the rows by a feature. A constant feature has no column. One with missing values has two,
/// so that the search chooses their side together with the threshold.
struct RankedColumn {
  std::uint32_t feature = 0;
  bool missing_first = false;
  std::vector<std::uint32_t> ranks;  ///< By row of the dataset.
};

/// A dataset as the tree searches see it: ranks for values, and whole numbers for weights.
struct RankedData {
  RankedData(const Dataset& data, const TrainingOptions& options);

  [[nodiscard]] bool goes_left(std::uint32_t row, Split split) const {
    return columns[split.column].ranks[row] <= split.rank;
  }

  std::vector<RankedColumn> columns;
  Subset all;  ///< The rows that have weight.
  Cost split_cost = 0;
  std::size_t min_leaf_rows = 1;
};

}  // namespace irops::learning
