#pragma once

#include "branching/partitioning/partition.hpp"

namespace irops {

/// Shares the budget between dives and a tree, on a presolved instance with scaled costs. `constant` is part of every
/// cost.
[[nodiscard]] PartitionResult search_scaled(const PartitionInstance& instance, double constant,
                                            const PartitionOptions& options, const branching::Budget& budget);

}  // namespace irops
