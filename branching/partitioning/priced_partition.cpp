#include "branching/partitioning/priced_partition.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace irops {
namespace {

constexpr std::size_t kFirstColumnsPerRow = 5;
constexpr int kColumnsPerFirstRow = 8;
// These are shares of the dearest column's cost.
constexpr double kNearMissShare = 0.03;
constexpr double kRowScaleShare = 0.1;

constexpr double kWorkPerScannedEntry = 2e-9;
/// Covers the rounding errors in a reduced cost.
constexpr double kFixingMargin = 1e-4;

/// A column's subproblem is its first row, so subproblems' least reduced costs add up to a Lagrangian bound.
class PartitionModel final : public branching::Model {
 public:
  PartitionModel(const PartitionInstance& instance, BestChoice& best, std::vector<double> first_duals)
      : instance_(instance), best_(best), alive_(instance.column_count()), prices_(std::move(first_duals)) {
    std::iota(alive_.begin(), alive_.end(), 0);
    std::ranges::for_each(instance.costs, [&](double cost) { dearest_ = std::max(dearest_, std::abs(cost)); });
  }

  branching::Formulation formulate() override {
    const int rows = instance_.row_count;
    branching::Formulation formulation{.subproblems = std::vector<branching::ConvexityRow>(rows, {.optional = true}),
                                       .task_count = rows,
                                       .resource_count = rows + 1,
                                       .tasks_have_order = false,
                                       .constant = best_.constant(),
                                       .penalty = (1 + dearest_) * std::max(2.0, rows / kRowsPerPenalty),
                                       .cost_step = best_.cost_step(),
                                       .near_miss = kNearMissShare * dearest_};
    for (int row = 0; row < rows; ++row) {
      formulation.rows.push_back({.terms = {{branching::Resource{row}}},
                                  .bound = 1,
                                  .scale = (1 + dearest_) * kRowScaleShare,
                                  .shape = branching::RowShape::exactly,
                                  .permanent = true});
    }
    std::vector<int> cheapest = alive_;
    std::ranges::stable_sort(cheapest, {}, [&](int column) { return reduced_cost(column); });
    cheapest.resize(std::min(cheapest.size(), kFirstColumnsPerRow * rows));
    std::ranges::for_each(cheapest, [&](int column) { formulation.columns.push_back(make_column(column)); });
    return formulation;
  }

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override {
    for (int row = 0; row < instance_.row_count; ++row) {
      prices_[row] = request.prices.dual(branching::Resource{row}, 0);
    }
    std::vector<std::pair<double, int>> attractive;
    double entries = 0;
    for (int position = 0; position < std::ssize(alive_); ++position) {
      const int column = alive_[position];
      const double cost = reduced_cost(column);
      entries += static_cast<double>(instance_.rows(column).size());
      if (cost < std::max(0.0, -request.margin) && admitted(column, request.decisions)) {
        double& least = result.least_costs[instance_.rows(column).front()];
        least = std::min(least, cost);
        if (cost < -request.margin) {
          attractive.emplace_back(cost, position);
        }
      }
    }
    request.budget.charge(kWorkPerScannedEntry * entries);
    // A few for each first row are more varied than the cheapest overall, which mostly share their rows.
    std::sort(attractive.begin(), attractive.end());
    std::vector<int> taken(instance_.row_count, 0);
    for (const auto& [cost, position] : attractive) {
      if (++taken[instance_.rows(alive_[position]).front()] <= kColumnsPerFirstRow || request.margin < 0) {
        result.columns.push_back(make_column(alive_[position]));
      }
    }
  }

  std::vector<branching::Row> separate(const branching::FractionalSolution& /*solution*/) override { return {}; }

  void round(const branching::FractionalSolution& solution) override {
    if (root_duals_.empty()) {
      root_duals_ = prices_;
    }
    std::vector<std::pair<int, double>> values;
    values.reserve(solution.columns.size());
    for (const auto& [column, value] : solution.columns) {
      values.emplace_back(column->uses.back().time, value);
    }
    best_.round(std::move(values));
    if (std::exchange(fixed_for_, best_.cost()) != best_.cost()) {
      drop_hopeless_columns();
    }
  }

  [[nodiscard]] double best_cost() const override { return best_.cost(); }

 private:
  /// The engine can raise the penalty a thousandfold, which then exceeds the cost of any solution.
  static constexpr double kRowsPerPenalty = 500;

  [[nodiscard]] double reduced_cost(int column) const { return cost_less(prices_, column); }

  [[nodiscard]] double cost_less(const std::vector<double>& prices, int column) const {
    double cost = instance_.costs[column];
    for (const int row : instance_.rows(column)) {
      cost -= prices[row];
    }
    return cost;
  }

  bool admitted(int column, const branching::Decisions& decisions) {
    scratch_.visits.clear();
    for (const int row : instance_.rows(column)) {
      scratch_.visits.push_back({branching::Task{row}});
    }
    return decisions.admit(scratch_);
  }

  /// Its last use is of a resource that no row counts, and carries its number as the time.
  [[nodiscard]] branching::Column make_column(int original) const {
    const std::span<const int> rows = instance_.rows(original);
    branching::Column column{.owner = branching::Subproblem{rows.front()}, .cost = instance_.costs[original]};
    for (const int row : rows) {
      column.visits.push_back({branching::Task{row}});
      column.uses.push_back({branching::Resource{row}});
    }
    column.uses.push_back({branching::Resource{instance_.row_count}, original});
    return column;
  }

  /// Reduced-cost fixing: at any duals, a solution costs at least their sum plus its columns' reduced costs.
  void drop_hopeless_columns() {
    double bound = best_.constant() + std::accumulate(root_duals_.begin(), root_duals_.end(), 0.0);
    std::vector<double> least(instance_.row_count, 0);
    for (const int column : alive_) {
      double& own = least[instance_.rows(column).front()];
      own = std::min(own, cost_less(root_duals_, column));
    }
    bound += std::accumulate(least.begin(), least.end(), 0.0);
    std::erase_if(alive_, [&](int column) {
      return bound + cost_less(root_duals_, column) > best_.cost() - best_.cost_step() + kFixingMargin;
    });
  }

  const PartitionInstance& instance_;
  BestChoice& best_;
  std::vector<int> alive_;
  std::vector<double> prices_;
  double dearest_ = 0;
  std::vector<double> root_duals_;
  double fixed_for_ = branching::kInfinity;
  branching::Column scratch_;
};

}  // namespace

branching::SearchResult search_priced_partition(const PartitionInstance& instance, BestChoice& best,
                                                std::vector<double> first_duals,
                                                const branching::SearchOptions& options,
                                                const branching::Budget& budget) {
  PartitionModel model(instance, best, std::move(first_duals));
  return search(model, options, budget);
}

}  // namespace irops
