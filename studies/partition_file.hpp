#pragma once

#include <filesystem>

#include "branching/partitioning/instance.hpp"
#include "instances/read_options.hpp"

namespace irops {

/// OR-Library's layout, plain or packed: `rows columns`, then `cost count row...` for each column, with rows from 1.
/// Lines may break anywhere between numbers. Throws InputError.
[[nodiscard]] PartitionInstance read_partition(const std::filesystem::path& file, const ReadOptions& options = {});

}  // namespace irops
