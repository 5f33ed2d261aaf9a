#include "branching/partitioning/partition.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "branching/partitioning/cost_scale.hpp"
#include "branching/partitioning/presolve.hpp"

namespace irops {
namespace {

/// From this many rows, first-order duals pick the first pool, which spares the simplex method many rounds.
constexpr int kLeastRowsForFirstOrder = 100;
constexpr double kFirstOrderShare = 0.3;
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
  PartitionModel(const PartitionInstance& instance, const PartitionOptions& options)
      : instance_(instance), options_(options), prices_(instance.row_count, 0) {
    std::vector<double> dearest_share(instance.row_count, 0);
    bool whole = true;
    for (int column = 0; column < instance.column_count(); ++column) {
      const double cost = instance.costs[column];
      const std::span<const int> rows = instance.rows(column);
      whole = whole && cost == std::round(cost);
      if (rows.empty()) {
        if (cost < 0) {
          free_gains_.push_back(column);
          constant_ += cost;
        }
        continue;
      }
      alive_.push_back(column);
      dearest_ = std::max(dearest_, std::abs(cost));
      for (const int row : rows) {
        dearest_share[row] = std::max(dearest_share[row], cost / static_cast<double>(rows.size()));
      }
    }
    cost_step_ = whole ? 1 : 0;
    // No solution costs this much, so a bound that reaches it proves that there is none.
    best_cost_ = constant_ + std::ceil(std::accumulate(dearest_share.begin(), dearest_share.end(), 0.0)) + 2;
    branching::Random random(options.seed);
    for (std::size_t count = alive_.size(); options.seed != 0 && count > 1; --count) {
      std::swap(alive_[count - 1], alive_[draw_below(random, count)]);
    }
  }

  branching::Formulation formulate() override {
    const int rows = instance_.row_count;
    branching::Formulation formulation{.subproblems = std::vector<branching::ConvexityRow>(rows, {.optional = true}),
                                       .task_count = rows,
                                       .resource_count = rows + 1,
                                       .tasks_have_order = false,
                                       .constant = constant_,
                                       .penalty = (1 + dearest_) * std::max(2.0, rows / kRowsPerPenalty),
                                       .cost_step = cost_step_,
                                       .near_miss = kNearMissShare * dearest_,
                                       .stabilise_duals = true};
    for (int row = 0; row < rows; ++row) {
      formulation.rows.push_back({.terms = {{branching::Resource{row}}},
                                  .bound = 1,
                                  .scale = (1 + dearest_) * kRowScaleShare,
                                  .shape = branching::RowShape::exactly,
                                  .permanent = true});
    }
    if (first_pool_size_ > 0) {
      std::vector<std::pair<double, int>> ranked;
      ranked.reserve(alive_.size());
      for (int position = 0; position < std::ssize(alive_); ++position) {
        ranked.emplace_back(reduced_cost(alive_[position]), position);
      }
      std::sort(ranked.begin(), ranked.end());
      ranked.resize(std::min(ranked.size(), first_pool_size_));
      for (const auto& [cost, position] : ranked) {
        formulation.columns.push_back(make_column(alive_[position]));
      }
    }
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
      if (cost < 0 && admitted(column, request.decisions)) {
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
      if (++taken[instance_.rows(alive_[position]).front()] <= kColumnsPerFirstRow) {
        result.columns.push_back(make_column(alive_[position]));
      }
    }
  }

  std::vector<branching::Row> separate(const branching::FractionalSolution& /*solution*/) override { return {}; }

  /// The largest columns that do not overlap, if they happen to cover every row.
  void round(const branching::FractionalSolution& solution) override {
    if (root_duals_.empty()) {
      root_duals_ = prices_;
    }
    std::vector<branching::ColumnValue> columns = solution.columns;
    std::stable_sort(columns.begin(), columns.end(),
                     [](const auto& left, const auto& right) { return left.value > right.value; });
    std::vector<bool> covered(instance_.row_count, false);
    std::vector<int> chosen = free_gains_;
    double cost = constant_;
    for (const auto& [column, value] : columns) {
      const int original = column->uses.back().time;
      const std::span<const int> rows = instance_.rows(original);
      if (std::none_of(rows.begin(), rows.end(), [&](int row) { return covered[row]; })) {
        std::for_each(rows.begin(), rows.end(), [&](int row) { covered[row] = true; });
        chosen.push_back(original);
        cost += column->cost;
      }
    }
    if (cost < best_cost_ && std::find(covered.begin(), covered.end(), false) == covered.end()) {
      best_cost_ = cost;
      best_ = std::move(chosen);
      drop_hopeless_columns();
      if (options_.on_improvement) {
        options_.on_improvement(cost);
      }
    }
  }

  [[nodiscard]] double best_cost() const override { return best_cost_; }
  [[nodiscard]] const std::optional<std::vector<int>>& best() const { return best_; }

  /// The next formulation starts with the columns that are cheapest at the last duals.
  void start_with_cheapest() { first_pool_size_ = kFirstColumnsPerRow * instance_.row_count; }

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
    double bound = constant_ + std::accumulate(root_duals_.begin(), root_duals_.end(), 0.0);
    std::vector<double> least(instance_.row_count, 0);
    for (const int column : alive_) {
      double& own = least[instance_.rows(column).front()];
      own = std::min(own, cost_less(root_duals_, column));
    }
    bound += std::accumulate(least.begin(), least.end(), 0.0);
    std::erase_if(alive_, [&](int column) {
      return bound + cost_less(root_duals_, column) > best_cost_ - cost_step_ + kFixingMargin;
    });
  }

  const PartitionInstance& instance_;
  const PartitionOptions& options_;
  std::vector<int> alive_;
  std::vector<int> free_gains_;  ///< Columns with no rows and a negative cost, which every optimum has.
  double constant_ = 0;
  double dearest_ = 0;
  double cost_step_ = 0;
  std::size_t first_pool_size_ = 0;
  std::vector<double> prices_;
  std::vector<double> root_duals_;
  branching::Column scratch_;
  std::optional<std::vector<int>> best_;
  double best_cost_ = 0;
};

/// The options, for an instance whose costs count `unit`s: what they are told is in the user's own costs.
PartitionOptions in_given_costs(const PartitionOptions& options, double unit, std::optional<double> to_beat) {
  PartitionOptions own = options;
  if (options.on_improvement) {
    own.on_improvement = [&options, unit, to_beat](double cost) {
      if (!to_beat || cost * unit < *to_beat) {
        options.on_improvement(cost * unit);
      }
    };
  }
  if (options.trace.on_node) {
    own.trace.on_node = [&options, unit](branching::NodeRecord record) {
      record.bound *= unit;
      record.tree_bound *= unit;
      record.best_cost *= unit;
      for (branching::ScoredCandidate& candidate : record.candidates) {
        using enum branching::Feature;
        for (const branching::Feature feature :
             {cost_for, cost_against, expected_required_gain, expected_forbidden_gain}) {
          candidate.features.values[branching::index(feature)] *= unit;
        }
      }
      options.trace.on_node(record);
    };
  }
  return own;
}

/// `instance` has scaled costs. The result has those of `given`.
PartitionResult search_scaled(const PartitionInstance& instance, const std::vector<double>& given, double unit,
                              const PartitionOptions& options, const branching::Budget& budget) {
  PartitionModel model(instance, options);
  if (instance.row_count >= kLeastRowsForFirstOrder) {
    search(model, {.method = branching::LpMethod::first_order, .want_bound = false, .root_only = true},
           budget.share(kFirstOrderShare));
    model.start_with_cheapest();
  }
  const branching::SearchResult searched = search(
      model, {.strategy = options.strategy, .trace = options.trace, .gap = options.gap, .seed = options.seed}, budget);
  PartitionResult result{.proved = searched.proved, .nodes = searched.nodes};
  if (std::isfinite(searched.bound) && !result.proved) {
    result.lower_bound = searched.bound * unit;
  }
  if (const std::optional<std::vector<int>>& best = model.best()) {
    result.columns = *best;
    std::sort(result.columns.begin(), result.columns.end());
    long double cost = 0;
    for (const int column : result.columns) {
      cost += given[column];
    }
    result.cost = static_cast<double>(cost);
    if (result.proved || result.lower_bound > result.cost) {
      result.lower_bound = result.cost;
    }
  }
  return result;
}

/// Leaves out the columns that cost more than a whole solution, if that makes the dearest much cheaper, and says
/// whether it did. Such a column, a penalty perhaps, sets a unit too coarse to tell the others apart.
bool drop_dear_columns(ReducedPartition& reduced, double solution_cost) {
  constexpr double kWorthwhileFactor = 10;
  const auto& [instance, originals] = reduced;
  // The other columns of a solution save at most this.
  double savings = 0;
  std::vector<double> row_savings(instance.row_count, 0);
  for (int column = 0; column < instance.column_count(); ++column) {
    const std::span<const int> rows = instance.rows(column);
    double& saving = rows.empty() ? savings : row_savings[rows.front()];
    saving = std::max(saving, (rows.empty() ? saving : 0) - instance.costs[column]);
  }
  savings = std::accumulate(row_savings.begin(), row_savings.end(), savings);
  const double affordable = 2 * (std::abs(solution_cost) + savings);  // Twice, to be clear of rounding errors.
  if (std::ranges::none_of(instance.costs, [&](double cost) { return cost > kWorthwhileFactor * affordable; })) {
    return false;
  }
  ReducedPartition kept{{.row_count = instance.row_count}, {}};
  for (int column = 0; column < instance.column_count(); ++column) {
    if (instance.costs[column] <= affordable) {
      kept.instance.costs.push_back(instance.costs[column]);
      std::ranges::copy(instance.rows(column), std::back_inserter(kept.instance.entries));
      kept.instance.starts.push_back(kept.instance.entries.size());
      kept.originals.push_back(originals[column]);
    }
  }
  reduced = std::move(kept);
  return true;
}

}  // namespace

PartitionResult solve_partition(const PartitionInstance& whole, const PartitionOptions& options,
                                const branching::Budget& budget) {
  options.strategy.check();
  ReducedPartition reduced = without_dominated_rows(whole);
  PartitionResult best;
  for (bool again = true; again;) {
    ScaledCosts scaled = scale_costs(reduced.instance.costs);
    std::vector<double> given = std::exchange(reduced.instance.costs, std::move(scaled.costs));
    PartitionResult result =
        search_scaled(reduced.instance, given, scaled.unit, in_given_costs(options, scaled.unit, best.cost), budget);
    reduced.instance.costs = std::move(given);
    for (int& column : result.columns) {
      column = reduced.originals[column];
    }
    again = !scaled.exact && result.cost && drop_dear_columns(reduced, *result.cost);
    result.nodes += best.nodes;
    if (best.cost && (!result.cost || *result.cost > *best.cost)) {
      result.cost = best.cost;
      result.columns = std::move(best.columns);
      result.lower_bound = result.proved ? result.cost : std::min(result.lower_bound, result.cost);
    }
    best = std::move(result);
  }
  return best;
}

}  // namespace irops
