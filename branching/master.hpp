#pragma once

#include <cstdint>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "branching/candidates.hpp"
#include "lp/linear_program.hpp"

namespace irops::branching {

/// The fingerprints of the basic columns and of the rows that are not, in order.
using Basis = std::vector<std::uint64_t>;

/// The pools of columns and rows, with their last values and duals. Every round makes a new linear program of the
/// part that the decisions admit, so columns that are ruled out cost the LP solver nothing.
class Master {
 public:
  explicit Master(Formulation formulation, int threads = 1);

  /// Both return how many were new.
  int add(std::vector<Column> columns, const Decisions& decisions);
  int add(std::vector<Row> rows);
  void admit(const Decisions& decisions);
  /// Forgets the columns and rows that have been of no use for more than `rounds` rounds.
  void drop_idle(int rounds);
  /// While on, and if the formulation asks for it, duals rise only a little in each round.
  void stabilise_duals(bool on) { stabilised_ = on && wants_stabilisation_; }
  void raise_penalty(double factor) { penalty_factor_ *= factor; }

  /// The linear program and its warm start. `store` takes the answer back.
  void build(lp::LinearProgram& program, lp::Point& point, bool for_simplex = false);
  void store(const lp::LinearProgram& program, const lp::Point& point);

  [[nodiscard]] Basis basis() const;
  void restore(const Basis& basis);
  /// The columns of the last program that the decision rules out. Nothing if it rules out one that a subproblem cannot
  /// do without.
  [[nodiscard]] std::optional<std::vector<int>> ruled_out_by(const Decision& decision) const;

  [[nodiscard]] FractionalSolution solution(double tolerance) const;
  /// Also counts a round towards the age of idle columns.
  [[nodiscard]] Prices prices();
  /// The Lagrangian bound of the stored duals, given each subproblem's least pricing cost.
  [[nodiscard]] double bound(const std::vector<double>& least) const;
  /// The rows that have a dual, with that as their first one.
  [[nodiscard]] std::vector<Row> rows_with_duals() const;
  [[nodiscard]] bool every_subproblem_has_a_column() const;

  [[nodiscard]] Decisions no_decisions() const { return {task_count_, clock_count_}; }
  [[nodiscard]] double penalty() const { return penalty_; }
  [[nodiscard]] double cost_step() const { return cost_step_; }
  [[nodiscard]] std::vector<Candidate> candidates(const FractionalSolution& solution) const {
    return tasks_have_order_ ? find_candidates(solution, clock_count_) : find_pairs(solution);
  }
  [[nodiscard]] int column_count() const { return static_cast<int>(columns_.size()); }
  [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }
  /// What the last program's objective leaves out: the constant, and the columns that have no rival.
  [[nodiscard]] double objective_offset() const { return objective_offset_; }
  /// The cost of the stored values, without penalties.
  [[nodiscard]] double objective() const { return objective_; }
  /// What they pay for the rows that they miss at the full penalty.
  [[nodiscard]] double penalties() const { return penalties_; }
  /// The sum over the rows of what the stored values miss them by.
  [[nodiscard]] double shortfall() const { return shortfall_; }
  /// The part of that on rows whose dual is still short of the penalty, and so still on the move.
  [[nodiscard]] double unsettled() const { return unsettled_; }

 private:
  struct PooledColumn {
    Column column;
    std::uint64_t fingerprint = 0;
    double value = 0;
    double pricing_cost = 0;  ///< The reduced cost plus the convexity dual, at the last duals.
    int idle_rounds = 0;
    int position = -1;  ///< In the last program.
    bool admitted = true;
    bool basic = false;
  };
  struct PooledRow {
    Row row;
    std::uint64_t fingerprint = 0;
    double dual = 0;
    int idle_rounds = 0;
    int position = -1;
    bool basic = true;
  };
  struct PlacedTerm {
    Term term;
    int position = 0;
    bool running = false;
  };

  [[nodiscard]] Buckets<Resource, PlacedTerm> build_rows(lp::LinearProgram& program, lp::Point& point);
  [[nodiscard]] Buckets<Subproblem, int> admitted_by_subproblem(bool and_basic = false) const;
  static void find_entries(const Column& column, const Buckets<Resource, PlacedTerm>& terms,
                           std::vector<lp::Entry>& entries);

  int threads_;
  std::vector<ConvexityRow> subproblems_;
  int task_count_;
  int resource_count_;
  int clock_count_;
  bool tasks_have_order_;
  double constant_;
  double penalty_;
  double cost_step_;
  double near_miss_;
  bool wants_stabilisation_;
  bool stabilised_ = false;
  double penalty_factor_ = 1;
  std::vector<PooledColumn> columns_;
  /// By resource, the columns that are of no use until a row counts it. Most never are, and would slow every round.
  std::unordered_multimap<Resource, Column> dormant_;
  std::vector<PooledRow> rows_;
  std::unordered_set<std::uint64_t> fingerprints_;
  double objective_offset_ = 0;
  double objective_ = 0;
  double penalties_ = 0;
  double shortfall_ = 0;
  double unsettled_ = 0;
};

}  // namespace irops::branching
