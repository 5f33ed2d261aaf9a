#include "branching/partitioning/core_dives.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "lp/linear_program.hpp"

namespace irops {
namespace {

constexpr int kMostRootBatches = 12;
constexpr int kRootRoundsPerBatch = 5;
constexpr int kRootIterations = 150;
constexpr double kSettledRootRise = 2e-4;
constexpr int kOpeningRounds = 4;
constexpr int kRoundsPerFixing = 2;
constexpr int kDiveIterations = 50;
constexpr double kSureValue = 0.9;
/// Values are blurred by this share, so that no two dives are alike.
constexpr double kValueNoise = 0.3;
// The shares of the rows that a dive opens. Small ones are drawn more often, as they take less time.
constexpr double kLeastOpenShare = 0.06;
constexpr double kMostOpenShare = 0.8;
constexpr int kDrawsPerOpenRow = 10;
constexpr double kWorkPerDiveRow = 2e-7;

double penalty_for(const PartitionInstance& instance) {
  double dearest = 0;
  std::ranges::for_each(instance.costs, [&](double cost) { dearest = std::max(dearest, std::abs(cost)); });
  return 1 + 2 * dearest;
}

}  // namespace

CoreDives::CoreDives(const PartitionInstance& instance, double cost_step, std::uint64_t seed,
                     const branching::Budget& budget)
    : instance_(instance),
      cost_step_(cost_step),
      penalty_(penalty_for(instance)),
      random_(seed),
      root_(instance, penalty_),
      promising_(instance.row_count) {
  for (int batch = 0; batch < kMostRootBatches && !budget.exhausted(); ++batch) {
    const double before = root_.bound();
    root_.relax(kRootRoundsPerBatch, kRootIterations, budget);
    if (std::abs(root_.bound() - before) <= kSettledRootRise * std::abs(before)) {
      break;
    }
  }
  std::vector<int> core = root_.core();
  std::ranges::stable_sort(core, {}, [&](int column) { return root_.reduced_cost(column); });
  for (const int column : core) {
    std::ranges::for_each(instance.rows(column), [&](int row) { promising_[row].push_back(column); });
  }
}

CoreDives::Draft CoreDives::draft_of(std::vector<int> columns) const {
  std::vector<int> covers(instance_.row_count, 0);
  for (const int column : columns) {
    std::ranges::for_each(instance_.rows(column), [&](int row) { ++covers[row]; });
  }
  Draft draft;
  std::ranges::stable_sort(columns, std::greater{}, [&](int column) { return instance_.costs[column]; });
  for (const int column : columns) {
    if (std::ranges::all_of(instance_.rows(column), [&](int row) { return covers[row] > 1; })) {
      std::ranges::for_each(instance_.rows(column), [&](int row) { --covers[row]; });
    } else {
      draft.columns.push_back(column);
      draft.cost += instance_.costs[column];
    }
  }
  for (int row = 0; row < instance_.row_count; ++row) {
    if (covers[row] == 0) {
      draft.missed.push_back(row);
      draft.cost += penalty_;
    }
  }
  return draft;
}

void CoreDives::adopt(std::vector<int> columns) {
  draft_ = draft_of(std::move(columns));
}

std::vector<int> CoreDives::draw_kept_columns() {
  if (!draft_) {
    return {};
  }
  std::vector<std::vector<int>> holders(instance_.row_count);
  for (const int column : draft_->columns) {
    std::ranges::for_each(instance_.rows(column), [&](int row) { holders[row].push_back(column); });
  }
  const double wanted = instance_.row_count * kLeastOpenShare *
                        std::pow(kMostOpenShare / kLeastOpenShare, std::pow(draw_fraction(random_), 2));
  std::vector<int> kept = draft_->columns;
  std::vector<int> open{draft_->missed.empty() ? draw_below(random_, instance_.row_count)
                                               : draft_->missed[draw_below(random_, draft_->missed.size())]};
  for (int draws = 0; static_cast<double>(open.size()) < wanted && draws < kDrawsPerOpenRow * wanted; ++draws) {
    const std::vector<int>& columns = promising_[open[draw_below(random_, open.size())]];
    if (columns.empty()) {
      continue;
    }
    // Drawing twice favours the least reduced costs.
    for (const int row : instance_.rows(columns[draw_below(random_, 1 + draw_below(random_, columns.size()))])) {
      for (const int holder : std::exchange(holders[row], {})) {
        if (std::erase(kept, holder) > 0) {
          open.insert(open.end(), instance_.rows(holder).begin(), instance_.rows(holder).end());
        }
      }
    }
  }
  return kept;
}

std::vector<int> CoreDives::choose_columns(const Residual& rest) {
  std::vector<std::pair<double, int>> ranked;
  for (const int column : rest.core()) {
    if (rest.value(column) > 0) {
      ranked.emplace_back(rest.value(column) * (1 + kValueNoise * draw_fraction(random_)), column);
    }
  }
  std::ranges::sort(ranked, std::greater{});
  std::vector<bool> covered(rest.instance().row_count, false);
  std::vector<int> chosen;
  for (const auto& [rank, column] : ranked) {
    const std::span<const int> rows = rest.instance().rows(column);
    if ((chosen.empty() || rest.value(column) >= kSureValue) &&
        std::ranges::none_of(rows, [&](int row) { return covered[row]; })) {
      std::ranges::for_each(rows, [&](int row) { covered[row] = true; });
      chosen.push_back(column);
    }
  }
  return chosen;
}

std::optional<std::vector<int>> CoreDives::dive(const branching::Budget& budget) {
  budget.charge(kWorkPerDiveRow * instance_.row_count);
  std::vector<int> columns = draw_kept_columns();
  double cost = 0;
  std::ranges::for_each(columns, [&](int column) { cost += instance_.costs[column]; });
  // An equal cost is taken too, which moves the search across the wide plateaus of small whole costs.
  const double limit = draft_ ? draft_->cost + cost_step_ / 2 : lp::kInfinity;
  Residual rest = root_.after(columns, limit - root_.bound(), budget);
  for (int rounds = kOpeningRounds; rest.instance().column_count() > 0; rounds = kRoundsPerFixing) {
    rest.relax(rounds, kDiveIterations, budget);
    if (cost + rest.bound() > limit || budget.exhausted()) {
      return std::nullopt;
    }
    const std::vector<int> chosen = choose_columns(rest);
    if (chosen.empty()) {
      break;
    }
    const double gap = limit - cost - rest.bound();
    for (const int column : chosen) {
      columns.push_back(rest.original(column));
      cost += rest.instance().costs[column];
    }
    rest = rest.after(chosen, gap, budget);
  }
  Draft found = draft_of(std::move(columns));
  if (found.cost > limit || (draft_ && draft_->missed.empty() && !found.missed.empty())) {
    return std::nullopt;
  }
  draft_ = std::move(found);
  return draft_->missed.empty() ? std::optional(draft_->columns) : std::nullopt;
}

}  // namespace irops
