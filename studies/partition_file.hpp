#pragma once

#include <cstdint>
#include <filesystem>

#include "branching/partitioning/instance.hpp"
#include "instances/read_options.hpp"

namespace irops {

/// OR-Library's two layouts. Both start with `rows columns`, count from 1, and may break lines between any numbers.
enum class PartitionLayout : std::uint8_t {
  unknown,
  by_column,  ///< Then `cost count row...` for each column.
  by_row,     ///< Then every column's cost, and `count column...` for each row.
};

struct PartitionFormat {
  bool cover = false;  ///< An MPS file says so itself, and is refused if it says otherwise.
  PartitionLayout layout = PartitionLayout::unknown;
};

/// Either layout or MPS, plain or packed, told apart by the content. Throws InputError.
[[nodiscard]] PartitionInstance read_partition(const std::filesystem::path& file, const PartitionFormat& format = {},
                                               const ReadOptions& options = {});

}  // namespace irops
