#include "learning/trees/search/greedy.hpp"

#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

namespace irops::learning {

GiniSplit best_gini_split(const Subset& subset, std::uint32_t column, std::size_t min_leaf_rows) {
  // A side's purity is the sum of its squared class weights over its weight. Moving one row changes one square.
  std::vector<Cost> left_totals(subset.class_totals.size());
  Cost left_weight = 0;
  double left_squares = 0;
  double right_squares = 0;
  for (const Cost total : subset.class_totals) {
    right_squares += static_cast<double>(total) * static_cast<double>(total);
  }
  GiniSplit best;
  const auto sorted = subset.column(column);
  for (std::size_t index = 0; index + min_leaf_rows < sorted.size(); ++index) {
    const Label label = subset.labels[sorted[index].member];
    const Cost weight = subset.weights[sorted[index].member];
    const Cost growth = 2 * left_totals[label] + weight;
    left_squares += static_cast<double>(weight) * static_cast<double>(growth);
    right_squares -= static_cast<double>(weight) * static_cast<double>(2 * subset.class_totals[label] - growth);
    left_totals[label] += weight;
    left_weight += weight;

    const auto left = static_cast<double>(left_weight);
    const auto right = static_cast<double>(subset.total - left_weight);
    const double scaled_purity = left_squares * right + right_squares * left;
    if (scaled_purity > best.purity * left * right && ends_run(sorted, index) && index + 1 >= min_leaf_rows) {
      best = {{column, sorted[index].rank}, scaled_purity / (left * right)};
    }
  }
  return best;
}

Draft grow_greedily(const RankedData& ranked, const Subset& subset, int depth, std::mt19937_64* random) {
  if (depth == 0 || subset.least_error(1) <= ranked.split_cost) {
    return {};
  }
  std::vector<std::uint32_t> columns(subset.columns);
  std::iota(columns.begin(), columns.end(), 0U);
  const auto sample_size = static_cast<std::size_t>(std::sqrt(static_cast<double>(columns.size())));
  GiniSplit best;
  for (std::size_t tried = 0; tried < columns.size(); ++tried) {
    if (random != nullptr) {
      if (tried >= sample_size && best.purity > 0) {
        break;
      }
      std::swap(columns[tried], columns[tried + (*random)() % (columns.size() - tried)]);
    }
    const GiniSplit candidate = best_gini_split(subset, columns[tried], ranked.min_leaf_rows);
    best = candidate.purity > best.purity ? candidate : best;
  }
  if (best.purity == 0) {
    return {};
  }
  const auto grow = [&](Side side) {
    return depth == 1 ? Draft{} : grow_greedily(ranked, subset.part(best.split, side), depth - 1, random);
  };
  Draft left = grow(Side::left);  // Named, so that the sides draw their random numbers in a fixed order.
  return Draft::join(best.split, std::move(left), grow(Side::right));
}

}  // namespace irops::learning
