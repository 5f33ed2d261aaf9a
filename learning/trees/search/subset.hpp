#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "learning/dataset.hpp"

namespace irops::learning {

/// Weight, in whole units, so that sums and comparisons are exact in any order.
using Cost = std::int64_t;
/// Above every real cost, and safe to add to another.
inline constexpr Cost kInfiniteCost = std::numeric_limits<Cost>::max() / 4;

/// Rows whose rank in the column is at most `rank` go left.
struct Split {
  std::uint32_t column = 0;
  std::uint32_t rank = 0;
};

enum class Side : std::uint8_t { left, right };

/// The rows that reach a node, kept sorted by every column so that the search never sorts again.
struct Subset {
  struct Entry {
    std::uint32_t member;  ///< A position in `rows`, `labels` and `weights`.
    std::uint32_t rank;    ///< Equal values have equal ranks.
  };

  std::vector<std::uint32_t> rows;  ///< In the dataset.
  std::vector<Label> labels;
  std::vector<Cost> weights;  ///< At least 1 each.
  std::vector<Cost> class_totals;
  Cost total = 0;
  std::size_t columns = 0;
  std::vector<Entry> entries;  ///< Column after column, each by rising rank.

  [[nodiscard]] std::size_t size() const { return rows.size(); }
  [[nodiscard]] std::span<const Entry> column(std::size_t index) const {
    return std::span(entries).subspan(index * size(), size());
  }
  void add(std::uint32_t row, Label label, Cost weight);
  /// The rows on one side of a split.
  [[nodiscard]] Subset part(Split split, Side side) const;
  /// The weight outside the heaviest classes, which no tree with that many leaves gets right. Exact for one leaf.
  [[nodiscard]] Cost least_error(std::size_t leaves) const;
};

/// Whether a threshold fits between this entry and the next.
inline bool ends_run(std::span<const Subset::Entry> column, std::size_t index) {
  return index + 1 < column.size() && column[index].rank != column[index + 1].rank;
}

}  // namespace irops::learning
