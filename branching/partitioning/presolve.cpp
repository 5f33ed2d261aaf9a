#include "branching/partitioning/presolve.hpp"

#include <algorithm>

namespace irops {
namespace {

/// Each pass may leave more to find, but the later ones find little.
constexpr int kMostPresolvePasses = 10;

bool has_row(const PartitionInstance& instance, int column, int row) {
  return std::binary_search(instance.rows(column).begin(), instance.rows(column).end(), row);
}

struct Removals {
  std::vector<bool> rows;
  std::vector<bool> columns;
};

/// Returns whether it found any.
bool remove_dominated(const PartitionInstance& instance, const std::vector<std::vector<int>>& columns_of,
                      Removals& removed) {
  bool found = false;
  const auto alive = [&](int column) { return !removed.columns[column]; };
  for (int row = 0; row < instance.row_count; ++row) {
    const std::vector<int>& own = columns_of[row];
    const auto first = std::find_if(own.begin(), own.end(), alive);
    if (removed.rows[row] || first == own.end()) {
      continue;
    }
    for (const int other : instance.rows(*first)) {
      if (other != row && !removed.rows[other] && std::all_of(first, own.end(), [&](int column) {
            return !alive(column) || has_row(instance, column, other);
          })) {
        for (const int column : columns_of[other]) {
          removed.columns[column] = !alive(column) || !has_row(instance, column, row);
        }
        removed.rows[other] = found = true;
      }
    }
  }
  return found;
}

void remove_dominated_rows(const PartitionInstance& instance, Removals& removed) {
  std::vector<std::vector<int>> columns_of(instance.row_count);
  for (int column = 0; column < instance.column_count(); ++column) {
    for (const int row : instance.rows(column)) {
      columns_of[row].push_back(column);
    }
  }
  for (int pass = 0; pass < kMostPresolvePasses && remove_dominated(instance, columns_of, removed);) {
    ++pass;
  }
}

}  // namespace

ReducedPartition presolved(const PartitionInstance& instance) {
  Removals removed{std::vector<bool>(instance.row_count, false), std::vector<bool>(instance.column_count(), false)};
  ReducedPartition reduced{{.covering = instance.covering}};
  for (int column = 0; column < instance.column_count(); ++column) {
    if (instance.costs[column] < 0 && (instance.covering || instance.rows(column).empty())) {
      reduced.taken.push_back(column);
      std::ranges::for_each(instance.rows(column), [&](int row) { removed.rows[row] = true; });
    }
  }
  if (!instance.covering) {
    remove_dominated_rows(instance, removed);
  }
  std::vector<int> new_row(instance.row_count, -1);
  for (int row = 0; row < instance.row_count; ++row) {
    new_row[row] = removed.rows[row] ? -1 : reduced.instance.row_count++;
  }
  for (int column = 0; column < instance.column_count(); ++column) {
    if (removed.columns[column] ||
        std::ranges::all_of(instance.rows(column), [&](int row) { return new_row[row] < 0; })) {
      continue;
    }
    for (const int row : instance.rows(column)) {
      if (new_row[row] >= 0) {
        reduced.instance.entries.push_back(new_row[row]);
      }
    }
    reduced.instance.close_column(instance.costs[column]);
    reduced.originals.push_back(column);
  }
  return reduced;
}

ReducedPartition with_columns(const ReducedPartition& reduced, const std::vector<int>& columns) {
  const PartitionInstance& instance = reduced.instance;
  ReducedPartition kept{{.row_count = instance.row_count, .covering = instance.covering}, {}, reduced.taken};
  kept.instance.entries.reserve(instance.entries.size());
  for (const int column : columns) {
    kept.instance.entries.insert(kept.instance.entries.end(), instance.rows(column).begin(),
                                 instance.rows(column).end());
    kept.instance.close_column(instance.costs[column]);
    kept.originals.push_back(reduced.originals[column]);
  }
  return kept;
}

}  // namespace irops
