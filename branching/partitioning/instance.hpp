#pragma once

#include <span>
#include <vector>

namespace irops {

/// Pick columns of least cost so that each row is in exactly one, or if `covering` in at least one.
struct PartitionInstance {
  int row_count = 0;
  std::vector<double> costs;
  std::vector<std::size_t> starts{0};
  std::vector<int> entries;
  bool covering = false;

  /// Makes a column of the entries that were added since the last one.
  void close_column(double cost) {
    costs.push_back(cost);
    starts.push_back(entries.size());
  }
  [[nodiscard]] int column_count() const { return static_cast<int>(costs.size()); }
  /// In order, from 0.
  [[nodiscard]] std::span<const int> rows(int column) const {
    return {entries.data() + starts[column], entries.data() + starts[column + 1]};
  }
};

}  // namespace irops
