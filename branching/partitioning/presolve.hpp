#pragma once

#include "branching/partitioning/instance.hpp"

namespace irops {

struct ReducedPartition {
  PartitionInstance instance;
  std::vector<int> originals;  ///< By column.
};

/// An instance with the same solutions. If every column of one row is in a second row too, the second row's other
/// columns can be in no solution, and then that row says nothing new.
[[nodiscard]] ReducedPartition without_dominated_rows(const PartitionInstance& instance);

}  // namespace irops
