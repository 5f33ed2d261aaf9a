#pragma once

#include "branching/partitioning/instance.hpp"
#include "studies/held_text.hpp"

namespace irops {

/// Beyond this, a double no longer holds every whole number.
inline constexpr double kLargestPartitionCost = 9e15;

/// An MPS file, fixed or free, whose names have no blanks. Its rows have to be all `= 1` or all `>= 1`, its entries 1
/// and its columns binary. Throws InputError for any other program.
[[nodiscard]] PartitionInstance read_partition_mps(HeldText text);

}  // namespace irops
