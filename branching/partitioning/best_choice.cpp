#include "branching/partitioning/best_choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace irops {
namespace {

/// The engine's own.
constexpr double kChoiceTolerance = 1e-3;

}  // namespace

BestChoice::BestChoice(const PartitionInstance& instance, double constant, double cutoff,
                       std::function<void(double)> on_improvement)
    : instance_(instance), constant_(constant), on_improvement_(std::move(on_improvement)) {
  std::vector<double> dearest_share(instance.row_count, 0);
  for (int column = 0; column < instance.column_count(); ++column) {
    const double cost = instance.costs[column];
    const std::span<const int> rows = instance.rows(column);
    cost_step_ = cost == std::round(cost) ? cost_step_ : 0;
    for (const int row : rows) {
      dearest_share[row] =
          std::max(dearest_share[row], instance.covering ? cost : cost / static_cast<double>(rows.size()));
    }
  }
  // A solution, if there is any, costs less than this, so a bound that reaches it proves that there is none.
  cost_ = constant + std::ceil(std::accumulate(dearest_share.begin(), dearest_share.end(), 0.0)) + 2;
  has_cutoff_ = cutoff < cost_;
  if (has_cutoff_) {
    cost_ = cost_step_ > 0 ? constant + std::ceil(cutoff - constant - kChoiceTolerance) : cutoff;
  }
}

double BestChoice::pruning_bound() const {
  return cost_ - std::max(kChoiceTolerance, cost_step_ - kChoiceTolerance);
}

void BestChoice::round(std::vector<std::pair<int, double>> values) {
  std::ranges::stable_sort(values, std::greater{}, &std::pair<int, double>::second);
  std::vector<bool> covered(instance_.row_count, false);
  const auto is_covered = [&](int row) -> bool { return covered[row]; };
  std::vector<int> chosen;
  double cost = constant_;
  for (const auto& [column, value] : values) {
    const std::span<const int> rows = instance_.rows(column);
    if (instance_.covering ? !std::ranges::all_of(rows, is_covered) : std::ranges::none_of(rows, is_covered)) {
      std::ranges::for_each(rows, [&](int row) { covered[row] = true; });
      chosen.push_back(column);
      cost += instance_.costs[column];
    }
  }
  if (cost < cost_ && std::find(covered.begin(), covered.end(), false) == covered.end()) {
    cost_ = cost;
    columns_ = std::move(chosen);
    if (on_improvement_) {
      on_improvement_(cost);
    }
  }
}

void BestChoice::offer(const std::vector<int>& columns) {
  std::vector<std::pair<int, double>> values;
  std::ranges::for_each(columns, [&](int column) { values.emplace_back(column, 1); });
  round(std::move(values));
}

}  // namespace irops
