#pragma once

#include <span>
#include <vector>

#include "branching/buckets.hpp"
#include "branching/budget.hpp"
#include "branching/column.hpp"
#include "branching/decisions.hpp"
#include "lp/linear_program.hpp"

namespace irops::branching {

using lp::kInfinity;

struct ConvexityRow {
  double total = 1;
  /// If false, the subproblem's columns add up to `total`. If true they may add up to less, and the rows or the costs
  /// must keep them from adding up to more.
  bool optional = false;
};

/// What the engine has to know of a model before the search starts.
struct Formulation {
  std::vector<ConvexityRow> subproblems;
  int task_count = 0;
  int resource_count = 0;
  int clock_count = 0;           ///< Timing decisions apply to the resources below this number.
  bool tasks_have_order = true;  ///< If not, the search branches on `Together` alone.
  double constant = 0;
  double penalty = 0;    ///< For missing a row by one. The search raises it if that proves too cheap.
  double cost_step = 0;  ///< If positive, the costs of any two solutions differ by a multiple of it.
  /// An idle column whose reduced cost is under this stays in the pool. Without such stand-ins at hand, duals
  /// overshoot after every decision.
  double near_miss = 300;
  /// Dual stabilisation. At a first-order root, a row that the pool cannot meet leaps to its penalty, and every
  /// subproblem's pricer chases the same few rows. Duals that rise step by step bring more varied columns, in half the
  /// rounds.
  bool stabilise_duals = false;
  std::vector<Row> rows;
  std::vector<Column> columns;
  std::vector<Task> clock_tasks;  ///< By clock, the task that it times, for branching rules. It may be empty.
  /// A tree settles each node by the first-order method before the simplex method, if there are many rows. That pays
  /// where the program is degenerate, so that a corner's duals lead the pricers astray.
  bool first_order_nodes = false;
};

struct ColumnValue {
  const Column* column = nullptr;
  double value = 0;
};

struct Mass {
  Tick time = 0;
  float amount = 0;
  Agent agent = Agent::any;
};

/// The relaxation's answer. Its pointers last until the master next changes.
struct FractionalSolution {
  std::vector<ColumnValue> columns;  ///< Those above zero, by subproblem.
  Buckets<Resource, Mass> usage;     ///< Each resource's uses times their columns' values, by time.
  double tolerance = 0;              ///< Smaller violations and fractions are noise.
};

/// A row's dual value times a coefficient. A use of amount one within [from, to] lowers a column's reduced cost by
/// `credit`.
struct Credit {
  Tick from = 0;
  Tick to = 0;
  Agent agent = Agent::any;
  double credit = 0;
};

/// The master's dual values. A column's pricing cost is its cost less the duals of its uses, and its reduced cost is
/// that less its subproblem's convexity dual.
struct Prices {
  Buckets<Resource, Credit> credits;
  /// By subproblem, the convexity dual: the least pricing cost among the pool's admitted columns.
  std::vector<double> to_beat;

  /// The same as `dual`.
  [[nodiscard]] double credit(Resource resource, Tick time, Agent agent = Agent::any) const {
    return dual(resource, time, agent);
  }
  /// The sum of the dual values of the rows that count this use, each times its coefficient.
  [[nodiscard]] double dual(Resource resource, Tick time, Agent agent = Agent::any) const {
    double sum = 0;
    for (const Credit& each : credits[resource]) {
      if (each.from <= time && time <= each.to && (each.agent == Agent::any || each.agent == agent)) {
        sum += each.credit;
      }
    }
    return sum;
  }
};

struct PricingRequest {
  const Prices& prices;
  const Decisions& decisions;
  const FractionalSolution& solution;
  const Budget& budget;
  /// By how much a column has to beat the pool to be worth adding. If negative, the many columns that come that close
  /// are wanted, as far as the pricer can list them.
  double margin = 0;
  bool exact = false;  ///< Whether a bound is wanted; otherwise the pricer may cut corners.
  int threads = 1;
};

struct PricingResult {
  std::vector<Column> columns;
  /// By subproblem, no admitted column has a lower pricing cost. It starts as `Prices::to_beat`.
  std::vector<double> least_costs;
  bool bounds_hold = true;  ///< False if the pricer cut corners, which voids `least_costs`.
};

/// A problem for the engine: it offers columns and rows on demand, and keeps the best solution in its own terms.
class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual Formulation formulate() = 0;
  /// Adds columns that the decisions admit. A subproblem with none in the pool has to get one if any exists.
  virtual void price(const PricingRequest& request, PricingResult& result) = 0;
  /// Rows that hold for every solution, and that this one violates.
  [[nodiscard]] virtual std::vector<Row> separate(const FractionalSolution& solution) = 0;
  /// Makes what true solution it can from a fractional one, and keeps it if it is the best so far.
  virtual void round(const FractionalSolution& solution) = 0;
  /// The true cost of the best solution so far, or infinity.
  [[nodiscard]] virtual double best_cost() const = 0;
};

}  // namespace irops::branching
