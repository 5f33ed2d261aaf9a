#include "learning/trees/search/bounds.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace irops::learning {

Answer::Answer(const Subset& subset, const Query& query) : cost(query.cutoff), column_bounds(query.column_bounds) {
  offer({}, subset.least_error(1));
  const Cost least = query.split_cost + subset.least_error(std::size_t{1} << static_cast<unsigned>(query.depth));
  column_bounds.resize(subset.columns);
  for (Cost& column_bound : column_bounds) {
    column_bound = std::max(column_bound, least);
  }
}

void Answer::offer(Draft draft, Cost draft_cost) {
  if (draft_cost < cost) {
    tree = std::move(draft);
    cost = draft_cost;
  }
}

void Answer::conclude(const Subset& subset) {
  bound = subset.least_error(1);
  for (Cost& column_bound : column_bounds) {
    column_bound = std::max(column_bound, cost);
    bound = std::min(bound, column_bound);
  }
}

std::vector<std::uint32_t> Answer::promising_columns() const {
  std::vector<std::uint32_t> columns(column_bounds.size());
  std::iota(columns.begin(), columns.end(), 0U);
  std::ranges::sort(columns, {}, [&](std::uint32_t column) { return std::pair(column_bounds[column], column); });
  return columns;
}

std::vector<Cut> find_cuts(const Subset& subset, std::size_t column, std::size_t min_leaf_rows) {
  const auto sorted = subset.column(column);
  std::vector<Cut> cuts(sorted.size());
  std::size_t count = 0;
  Cost left_weight = 0;
  for (std::size_t index = 0; index + min_leaf_rows < sorted.size(); ++index) {
    left_weight += subset.weights[sorted[index].member];
    cuts[count] = {sorted[index].rank, left_weight};
    count += ends_run(sorted, index) && index + 1 >= min_leaf_rows ? 1 : 0;
  }
  cuts.resize(count);
  return cuts;
}

std::span<const Cut> open_cuts(std::span<const Cut> between, const CutBounds& low, const CutBounds& high, Cost budget) {
  // Any cut between has all the rows that are left of `low` on its left, and likewise on the right.
  if (low.left + high.right >= budget || high.left + low.right - (high.left_weight - low.left_weight) >= budget) {
    return {};
  }
  // To make up what an end has in excess of the budget, more than that weight must change sides.
  const Cost after = low.left_weight + (low.left + low.right - budget);
  const Cost before = high.left_weight - (high.left + high.right - budget);
  const auto first = std::ranges::upper_bound(between, after, {}, &Cut::left_weight);
  return {first, std::ranges::lower_bound(first, between.end(), before, {}, &Cut::left_weight)};
}

}  // namespace irops::learning
