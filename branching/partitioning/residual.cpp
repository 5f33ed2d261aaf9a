#include "branching/partitioning/residual.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "lp/first_order.hpp"

namespace irops {
namespace {

constexpr int kCoreColumnsPerRow = 5;
constexpr double kValueInUse = 1e-3;
/// A row's scale, as a share of the mean size of a dual.
constexpr double kScaleShareOfMeanDual = 0.3;
constexpr float kIdleCoreColumnScale = 0.3F;
constexpr double kWorkPerResidualEntry = 3e-9;
constexpr double kWorkPerIteratedEntry = 1e-9;
constexpr double kWorkPerCore = 2e-5;

}  // namespace

Residual::Residual(const PartitionInstance& whole, double penalty)
    : instance_(whole),
      penalty_(penalty),
      originals_(whole.column_count()),
      duals_(whole.row_count, penalty),
      values_(whole.column_count(), 0) {
  std::iota(originals_.begin(), originals_.end(), 0);
  for (int column = 0; column < whole.column_count(); ++column) {
    const std::span<const int> rows = whole.rows(column);
    for (const int row : rows) {
      duals_[row] = std::clamp(whole.costs[column] / static_cast<double>(rows.size()), -penalty, duals_[row]);
    }
  }
  price(branching::Budget::of_work(0));
}

Residual Residual::after(std::span<const int> taken, double most_reduced_cost, const branching::Budget& budget) const {
  Residual rest;
  rest.penalty_ = penalty_;
  rest.instance_.covering = instance_.covering;
  std::vector<int> new_row(instance_.row_count, 0);
  for (const int column : taken) {
    std::ranges::for_each(instance_.rows(column), [&](int row) { new_row[row] = -1; });
  }
  for (int row = 0; row < instance_.row_count; ++row) {
    if (new_row[row] == 0) {
      new_row[row] = rest.instance_.row_count++;
      rest.duals_.push_back(duals_[row]);
    }
  }
  std::vector<int>& entries = rest.instance_.entries;
  for (int column = 0; column < instance_.column_count(); ++column) {
    const std::span<const int> rows = instance_.rows(column);
    const auto is_covered = [&](int row) { return new_row[row] < 0; };
    if (reduced_costs_[column] > most_reduced_cost ||
        (instance_.covering ? std::ranges::all_of(rows, is_covered) : std::ranges::any_of(rows, is_covered))) {
      continue;
    }
    for (const int row : rows) {
      if (!is_covered(row)) {
        entries.push_back(new_row[row]);
      }
    }
    rest.instance_.close_column(instance_.costs[column]);
    rest.originals_.push_back(originals_[column]);
    rest.values_.push_back(values_[column]);
  }
  budget.charge(kWorkPerResidualEntry * static_cast<double>(entries.size() + 3 * originals_.size()));
  rest.price(budget);
  return rest;
}

void Residual::price(const branching::Budget& budget) {
  reduced_costs_.resize(instance_.column_count());
  // A partition has at most one column with any first row.
  std::vector<double> least(instance_.row_count, 0);
  for (int column = 0; column < instance_.column_count(); ++column) {
    double cost = instance_.costs[column];
    for (const int row : instance_.rows(column)) {
      cost -= duals_[row];
    }
    reduced_costs_[column] = cost;
    if (cost < 0) {
      double& own = least[instance_.rows(column).front()];
      own = instance_.covering ? own + cost : std::min(own, cost);
    }
  }
  bound_ = std::accumulate(duals_.begin(), duals_.end(), 0.0) + std::accumulate(least.begin(), least.end(), 0.0);
  budget.charge(kWorkPerResidualEntry * static_cast<double>(instance_.entries.size()));
}

void Residual::choose_core() {
  using Cheapest = std::array<std::pair<double, int>, kCoreColumnsPerRow>;
  Cheapest none;
  none.fill({lp::kInfinity, -1});
  std::vector<Cheapest> cheapest(instance_.row_count, none);
  core_.clear();
  for (int column = 0; column < instance_.column_count(); ++column) {
    const double cost = reduced_costs_[column];
    if (values_[column] > kValueInUse) {
      core_.push_back(column);
      continue;
    }
    values_[column] = 0;
    for (const int row : instance_.rows(column)) {
      if (Cheapest& own = cheapest[row]; cost < own.back().first) {
        own.back() = {cost, column};
        std::rotate(std::upper_bound(own.begin(), own.end() - 1, own.back()), own.end() - 1, own.end());
        // Otherwise a few long columns would fill the places of all their rows.
        break;
      }
    }
  }
  for (const Cheapest& own : cheapest) {
    for (const auto& [cost, column] : own) {
      if (column >= 0) {
        core_.push_back(column);
      }
    }
  }
}

void Residual::relax(int rounds, int iterations, const branching::Budget& budget) {
  std::vector<lp::Entry> entries;
  for (int round = 0; round < rounds && instance_.column_count() > 0; ++round) {
    choose_core();
    const double size = std::accumulate(duals_.begin(), duals_.end(), 0.0,
                                        [](double sum, double dual) { return sum + std::abs(dual); });
    const double scale = kScaleShareOfMeanDual * std::max(size, penalty_ * kValueInUse) / instance_.row_count;
    lp::LinearProgram program;
    lp::Point point{.duals = duals_};
    for (int row = 0; row < instance_.row_count; ++row) {
      program.add_row({instance_.covering ? lp::RowKind::at_least : lp::RowKind::exactly, 1, penalty_, scale});
    }
    for (const int column : core_) {
      entries.clear();
      std::ranges::for_each(instance_.rows(column), [&](int row) { entries.push_back({row, 1}); });
      program.add_column(instance_.costs[column], entries, values_[column] > 0 ? 1 : kIdleCoreColumnScale);
      point.values.push_back(values_[column]);
    }
    lp::improve_first_order(program, point, {.iterations = iterations});
    duals_ = std::move(point.duals);
    for (double& dual : duals_) {
      dual = instance_.covering ? std::max(0.0, dual) : dual;
    }
    for (std::size_t position = 0; position < core_.size(); ++position) {
      values_[core_[position]] = point.values[position];
    }
    budget.charge(kWorkPerCore + kWorkPerIteratedEntry * iterations * (program.entry_count() + program.row_count()));
    price(budget);
  }
}

}  // namespace irops
