#include "branching/partitioning/partition.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "branching/partitioning/cost_scale.hpp"
#include "branching/partitioning/presolve.hpp"
#include "branching/partitioning/scaled_search.hpp"

namespace irops {
namespace {

/// The options, for an instance whose costs count `unit`s: what they are told is in the user's own costs.
PartitionOptions in_given_costs(const PartitionOptions& options, double unit, std::optional<double> to_beat) {
  PartitionOptions own = options;
  own.cutoff /= unit;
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
      record.program = branching::with_costs_times(record.program, unit);
      options.trace.on_node(record);
    };
  }
  return own;
}

/// The result has the costs, and the column numbers, of `whole`.
PartitionResult search_reduced(const PartitionInstance& whole, const ReducedPartition& reduced, ScaledCosts scaled,
                               const PartitionOptions& options, const branching::Budget& budget) {
  const auto cost_of = [&](const std::vector<int>& columns) {
    return static_cast<double>(std::accumulate(columns.begin(), columns.end(), 0.0L,
                                               [&](long double sum, int column) { return sum + whole.costs[column]; }));
  };
  PartitionInstance instance = reduced.instance;
  instance.costs = std::move(scaled.costs);
  PartitionResult result = search_scaled(instance, cost_of(reduced.taken) / scaled.unit, options, budget);
  for (std::optional<double>* bound : {&result.lower_bound, &result.root_bound}) {
    *bound = *bound ? std::optional(**bound * scaled.unit) : std::nullopt;
  }
  if (result.cost) {
    std::ranges::for_each(result.columns, [&](int& column) { column = reduced.originals[column]; });
    result.columns.insert(result.columns.end(), reduced.taken.begin(), reduced.taken.end());
    std::ranges::sort(result.columns);
    result.cost = cost_of(result.columns);
    if (result.proved || result.lower_bound > result.cost) {
      result.lower_bound = result.cost;
    }
  }
  return result;
}

/// Leaves out the columns that cost more than a whole solution, if that makes the dearest much cheaper, and says
/// whether it did. Such a column, a penalty perhaps, sets a unit too coarse to tell the others apart.
bool drop_dear_columns(const PartitionInstance& whole, ReducedPartition& reduced, double solution_cost) {
  constexpr double kWorthwhileFactor = 10;
  const PartitionInstance& instance = reduced.instance;
  // The other columns of a solution save at most this.
  std::vector<double> row_savings(instance.row_count, 0);
  for (int column = 0; column < instance.column_count(); ++column) {
    double& saving = row_savings[instance.rows(column).front()];
    saving = std::max(saving, -instance.costs[column]);
  }
  double savings = std::accumulate(row_savings.begin(), row_savings.end(), 0.0);
  std::ranges::for_each(reduced.taken, [&](int column) { savings -= whole.costs[column]; });
  const double affordable = 2 * (std::abs(solution_cost) + savings);  // Twice, to be clear of rounding errors.
  if (std::ranges::none_of(instance.costs, [&](double cost) { return cost > kWorthwhileFactor * affordable; })) {
    return false;
  }
  std::vector<int> kept(instance.column_count());
  std::iota(kept.begin(), kept.end(), 0);
  std::erase_if(kept, [&](int column) { return instance.costs[column] > affordable; });
  reduced = with_columns(reduced, kept);
  return true;
}

/// Columns of one length are kept together, which makes the loops over their rows predictable.
ReducedPartition in_search_order(const ReducedPartition& reduced, std::uint64_t seed) {
  std::vector<int> order(reduced.instance.column_count());
  std::iota(order.begin(), order.end(), 0);
  if (seed != 0) {
    branching::Random random(seed);
    shuffle(order, random);
  }
  std::ranges::stable_sort(order, {}, [&](int column) { return reduced.instance.rows(column).size(); });
  return with_columns(reduced, order);
}

}  // namespace

PartitionResult solve_partition(const PartitionInstance& whole, const PartitionOptions& options,
                                const branching::Budget& budget) {
  options.strategy.check();
  ReducedPartition reduced = in_search_order(presolved(whole), options.seed);
  if (whole.covering && !options.heuristics && reduced.instance.row_count > options.most_dense_rows) {
    throw std::invalid_argument("the tree for covering takes at most " + std::to_string(options.most_dense_rows) +
                                " rows, and this instance has " + std::to_string(reduced.instance.row_count) +
                                "; use the default method");
  }
  PartitionResult best;
  for (bool again = true; again;) {
    const ScaledCosts scaled = scale_costs(reduced.instance.costs);
    PartitionResult result =
        search_reduced(whole, reduced, scaled, in_given_costs(options, scaled.unit, best.cost), budget);
    again = !scaled.exact && result.cost && drop_dear_columns(whole, reduced, *result.cost);
    result.nodes += best.nodes;
    result.branched += best.branched;
    result.lp_iterations += best.lp_iterations;
    result.pricing_rounds += best.pricing_rounds;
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
