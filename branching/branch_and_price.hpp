#pragma once

#include <atomic>
#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/trace.hpp"

// Public: branch-and-price for a problem of your own. See docs/own-problem.md.

namespace irops::branch_and_price {

/// A resource, and an amount or a coefficient. It is held to seven digits.
using Amount = std::pair<int, double>;
using TaskPair = std::pair<int, int>;

/// A variable of the master problem, which picks columns of least cost so that each task is in exactly one.
struct Column {
  double cost = 0;
  std::vector<int> tasks;    ///< From 0. In the order done, if the model is `ordered`.
  std::vector<Amount> uses;  ///< What constraints and cuts count.
};

/// The sum over the terms, of a coefficient times the chosen columns' use of a resource, is at least `at_least`.
struct Constraint {
  std::vector<Amount> terms;
  double at_least = 0;
};

struct ColumnValue {
  Column column;
  double value = 0;
};

/// The master problem, less the columns that pricing will find.
struct Master {
  int tasks = 0;
  int resources = 0;
  bool ordered = false;      ///< Branch on follow-ons, as suits paths, and not on pairs that are together or apart.
  bool whole_costs = false;  ///< Every column's cost is a whole number, which prunes sooner.
  std::vector<Constraint> constraints;
  std::vector<Column> columns;  ///< To start from. None is needed.
};

/// The dual values and the branching decisions at a node.
struct Pricing {
  std::vector<double> duals;           ///< By task.
  std::vector<double> resource_duals;  ///< Of all constraints and cuts, for each unit that a column uses.
  std::vector<TaskPair> together;      ///< A column has both tasks or neither.
  std::vector<TaskPair> apart;         ///< No column has both.
  std::vector<TaskPair> follow_ons;    ///< A column has neither, or the second right after the first.
  std::vector<TaskPair> forbidden_follow_ons;

  [[nodiscard]] double reduced_cost(const Column& column) const;
  /// Whether the column obeys every decision.
  [[nodiscard]] bool allows(const Column& column) const;
  /// The tasks, joined by `together`. A column has all of a group or none.
  [[nodiscard]] std::vector<std::vector<int>> groups() const;
};

class Model {
 public:
  virtual ~Model() = default;

  [[nodiscard]] virtual Master master() = 0;
  /// Columns that the decisions allow. If any has a negative reduced cost, at least one such has to be among them, but
  /// it need not be the best. The bound rests on that.
  [[nodiscard]] virtual std::vector<Column> price(const Pricing& pricing) = 0;
  /// Cuts: constraints that this answer of the relaxation breaks, and that no solution does.
  [[nodiscard]] virtual std::vector<Constraint> separate(const std::vector<ColumnValue>& /*relaxed*/) { return {}; }
  /// A solution, or no columns. It is asked at each node, and need not obey the node's decisions.
  [[nodiscard]] virtual std::vector<Column> heuristic(const std::vector<ColumnValue>& /*relaxed*/) { return {}; }
};

struct Options {
  double time_limit = std::numeric_limits<double>::infinity();  ///< In seconds. It is looked at between calls.
  int node_limit = std::numeric_limits<int>::max();
  double gap = 0;
  double cutoff = std::numeric_limits<double>::infinity();  ///< Only cheaper solutions are sought.
  std::uint64_t seed = 0;                                   ///< Any but 0 permutes the rows and columns.
  branching::Strategy strategy;
  branching::Trace trace;
  const std::atomic<bool>* interrupt = nullptr;  ///< Once true, the best solution so far is returned.
};

/// `finished` is a tree that ended with no proof. An infeasible problem ends so, with no solution and a huge bound.
enum class Status : std::uint8_t { optimal, cutoff, gap_reached, time_limit, node_limit, interrupted, finished };

[[nodiscard]] std::string_view name_of(Status status);

struct Result {
  Status status = Status::finished;
  std::optional<double> cost;
  std::vector<Column> columns;
  std::optional<double> lower_bound;
  branching::TreeStatistics tree;
};

/// `optimal` holds to within 0.001. Throws std::invalid_argument, with what is wrong, for a column, constraint or
/// solution of the model's that breaks the above.
[[nodiscard]] Result search(Model& model, const Options& options = {});

}  // namespace irops::branch_and_price
