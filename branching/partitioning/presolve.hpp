#pragma once

#include "branching/partitioning/instance.hpp"

namespace irops {

struct ReducedPartition {
  PartitionInstance instance;
  std::vector<int> originals;  ///< By column.
  std::vector<int> taken;      ///< The original columns that are in the solution whatever the rest is.
};

/// An instance with the same optimum, and no empty column. If every column of one row is in a second row too, a
/// partition can have none of the second row's other columns, and then that row says nothing new. A cover takes every
/// column of negative cost.
[[nodiscard]] ReducedPartition presolved(const PartitionInstance& instance);

/// With only these of its columns, in this order.
[[nodiscard]] ReducedPartition with_columns(const ReducedPartition& reduced, const std::vector<int>& columns);

}  // namespace irops
