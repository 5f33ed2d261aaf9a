#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

#include "branching/candidates.hpp"
#include "branching/fingerprints.hpp"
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
  int add(const std::vector<Row>& rows);
  void admit(const Decisions& decisions);
  /// Forgets the columns and rows that have been of no use for more than `rounds` rounds.
  void drop_idle(int rounds);
  /// While on, and if the formulation asks for it, duals rise only a little in each round.
  void stabilise_duals(bool on) { stabilised_ = on && wants_stabilisation_; }
  [[nodiscard]] bool wants_first_order_nodes() const { return wants_first_order_nodes_; }
  void raise_penalty(double factor) { penalty_factor_ *= factor; }

  /// The linear program and its warm start. `store` takes the answer back.
  void build(lp::LinearProgram& program, lp::Point& point, bool for_simplex = false);
  void store(const lp::LinearProgram& program, const lp::Point& point);

  [[nodiscard]] Basis basis() const;
  /// Makes basic what the first-order method's answer uses. The simplex method mends the rest.
  void guess_basis();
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
  static constexpr int kColumnsPerChunk = 512;

  /// A part of one of the flat arrays.
  struct Range {
    int first = 0;
    int count = 0;

    template <typename Item>
    [[nodiscard]] std::span<const Item> of(const std::vector<Item>& items) const {
      return std::span(items).subspan(first, count);
    }
  };
  /// What every round reads of a column.
  struct PooledColumn {
    double cost = 0;
    double value = 0;
    std::uint64_t fingerprint = 0;
    Subproblem owner{};
    Agent agent = Agent::any;
    Range uses;
    int idle_rounds = 0;
    int position = -1;  ///< In the last program.
    bool permanent = false;
    bool admitted = true;
    bool basic = false;
  };
  struct PooledRow {
    double bound = 0;
    double scale = 0;
    double penalty = 0;
    double dual = 0;
    std::uint64_t fingerprint = 0;
    Range terms;
    int idle_rounds = 0;
    int position = -1;
    RowShape shape = RowShape::at_least;
    bool permanent = false;
    bool basic = true;
  };
  struct PlacedTerm {
    Tick from = 0;
    Tick to = 0;
    float coefficient = 0;
    Agent agent = Agent::any;
    int position = 0;
    bool running = false;
  };
  /// The entries of some consecutive columns of the pool, in the last program's rows.
  struct Chunk {
    std::vector<lp::Entry> entries;
    std::vector<Range> ranges;
  };

  void pool(Column column, std::uint64_t fingerprint);
  [[nodiscard]] std::vector<int> rows_in_order() const;
  void build_rows(const std::vector<int>& order, lp::LinearProgram& program, lp::Point& point);
  [[nodiscard]] Buckets<Resource, PlacedTerm> place_terms(const std::vector<int>& order) const;
  void find_entries(const Buckets<Resource, PlacedTerm>& terms, bool and_basic);
  [[nodiscard]] std::span<const lp::Entry> entries_of(int column) const;
  template <typename Wanted>
  [[nodiscard]] Buckets<Subproblem, int> by_subproblem(const Wanted& wanted) const;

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
  bool wants_first_order_nodes_;
  bool stabilised_ = false;
  double penalty_factor_ = 1;
  std::vector<PooledColumn> columns_;
  std::vector<Column> originals_;  ///< Of `columns_`, for decisions and models to read.
  std::vector<Use> uses_;
  /// By resource, the columns that are of no use until a row counts it. Most never are, and would slow every round.
  std::unordered_multimap<Resource, Column> dormant_;
  std::vector<PooledRow> rows_;
  std::vector<Term> terms_;
  FingerprintSet fingerprints_;
  std::vector<Chunk> chunks_;
  int columns_with_entries_ = 0;  ///< The first of the pool, as far as `chunks_` and `program_duals_` still fit them.
  std::vector<double> program_duals_;
  double objective_offset_ = 0;
  double objective_ = 0;
  double penalties_ = 0;
  double shortfall_ = 0;
  double unsettled_ = 0;
};

template <typename Wanted>
Buckets<Subproblem, int> Master::by_subproblem(const Wanted& wanted) const {
  std::vector<std::pair<Subproblem, int>> found;
  found.reserve(columns_.size());
  for (int column = 0; column < column_count(); ++column) {
    if (wanted(columns_[column])) {
      found.emplace_back(columns_[column].owner, column);
    }
  }
  return {static_cast<int>(subproblems_.size()), found};
}

}  // namespace irops::branching
