#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "learning/trees/search/subset.hpp"

// A stump is a tree of one split. The exact search spends nearly all its time finding the best ones.

namespace irops::learning {

/// The size of an AVX2 register.
inline constexpr std::size_t kVectorBytes = 32;

/// One number for each of the root thresholds that are tried together: 16, 8 or 4, as the weights allow.
template <typename Unit>
using Lanes = std::array<Unit, kVectorBytes / sizeof(Unit)>;

/// A row, placed by the root's column.
template <typename Unit>
struct PlacedRow {
  Unit position;  ///< The weight of the rows before it. It is left of any larger threshold.
  Unit weight;    ///< With two classes, negative for the first.
};

template <typename Unit>
struct SideErrors {
  Lanes<Unit> left;
  Lanes<Unit> right;
};

template <typename Unit>
struct StumpErrors {
  SideErrors<Unit> leaf;   ///< With no split.
  SideErrors<Unit> stump;  ///< With the best split on the column, or none.
};

/// The errors on both sides of several root thresholds, in one pass over a column. Leaves may be of any size.
/// `rows` is by member, and each threshold is the weight on its left.
StumpErrors<std::int16_t> scan_stumps(const Subset& subset, std::size_t column,
                                      std::span<const PlacedRow<std::int16_t>> rows,
                                      const Lanes<std::int16_t>& thresholds);
StumpErrors<std::int32_t> scan_stumps(const Subset& subset, std::size_t column,
                                      std::span<const PlacedRow<std::int32_t>> rows,
                                      const Lanes<std::int32_t>& thresholds);
StumpErrors<std::int64_t> scan_stumps(const Subset& subset, std::size_t column,
                                      std::span<const PlacedRow<std::int64_t>> rows,
                                      const Lanes<std::int64_t>& thresholds);

struct Stump {
  Split split;
  Cost error = kInfiniteCost;  ///< Infinite if no split is allowed.
};

/// The best split of the `sorted` entries, which are all or some of a column of the subset.
Stump best_stump(const Subset& subset, std::uint32_t column, std::span<const Subset::Entry> sorted,
                 std::size_t min_leaf_rows);

}  // namespace irops::learning
