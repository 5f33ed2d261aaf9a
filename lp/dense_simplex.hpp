#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace irops::lp {

/// Columns of zeros and ones, each as its cost and its rows. Each row adds up to one, or if `covering` to one or more.
struct UnitColumns {
  int row_count = 0;
  std::span<const double> costs;
  std::span<const std::size_t> starts;
  std::span<const int> entries;
  bool covering = false;
};

/// The dual simplex method for such a program with few rows. It keeps the inverse of the basis whole, so that a probe
/// or a change of columns needs no factorisation. It has steepest-edge pricing and a bound-flipping ratio test.
class DenseSimplex {
 public:
  /// Beyond this the inverse is slower than a sparse factorisation.
  static constexpr int kMostRows = 1500;

  struct Bounds {
    int column = 0;
    double lower = 0;
    double upper = 1;
  };

  /// What `program` points to has to outlive it. The first basis is of slacks.
  explicit DenseSimplex(const UnitColumns& program);

  /// Row r's slack has the number of columns plus r.
  [[nodiscard]] const std::vector<int>& basis() const { return basis_; }
  /// Pivots to this basis, or as near as is stable. `load` has to follow.
  void move_to(std::span<const int> basis);
  /// The columns to work on. Any other is held at zero.
  void load(std::span<const Bounds> columns);
  /// Stops at the optimum, which it returns true for, or once the objective passes `cutoff`, or after `most_pivots`.
  bool solve(double cutoff, int most_pivots);
  /// How far the objective rises within `most_pivots` if these positions in `loaded` are fixed at `value`. The state is
  /// as before afterwards.
  [[nodiscard]] double probe(std::span<const int> positions, double value, double cutoff, int most_pivots);

  /// By position: the loaded columns, then basic ones that are held at zero, and slacks.
  [[nodiscard]] const std::vector<int>& loaded() const { return variables_; }
  /// The columns above zero.
  [[nodiscard]] std::vector<std::pair<int, double>> values() const;
  /// Those of the last pivot. Where the loaded columns have no solution, they show an objective beyond the cutoff.
  [[nodiscard]] const std::vector<double>& duals() const { return state_.duals; }
  /// Those of the basis under any costs, to nearly full precision.
  [[nodiscard]] std::vector<double> duals_for(std::span<const double> costs) const;
  [[nodiscard]] std::int64_t pivots() const { return pivots_; }
  /// The count of multiplications and additions since the last call, for a measure of work.
  [[nodiscard]] double take_operations() { return std::exchange(operations_, 0); }

 private:
  /// All that a pivot changes, but for the inverse.
  struct State {
    // By position.
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> reduced_costs;
    std::vector<double> resting;    ///< The bound at which a nonbasic variable is; 0 for a basic one.
    std::vector<double> direction;  ///< 1 if it may rise from there, -1 if it may fall, and else 0.
    // By row.
    std::vector<int> basic;  ///< Positions.
    std::vector<double> values;
    std::vector<double> weights;  ///< The squared norms of the inverse's rows.
    std::vector<double> duals;
    double objective = 0;
  };
  struct Breakpoint {
    int position = 0;
    double slope = 0;
    double room = 0;  ///< Of its reduced cost, before that changes sign.
  };

  [[nodiscard]] double* inverse_row(int row) { return inverse_.data() + static_cast<std::size_t>(row) * stride_; }
  [[nodiscard]] const double* inverse_row(int row) const {
    return inverse_.data() + static_cast<std::size_t>(row) * stride_;
  }
  [[nodiscard]] std::span<const int> rows_of(int variable) const;
  void reset_to_slacks();
  void multiply_by_inverse(int variable);
  void exchange(int row, int variable);
  void add_variable(int variable, double lower, double upper);
  /// Returns the largest error in a row.
  double compute_values();
  void shift_resting(int position, double value);
  [[nodiscard]] int choose_leaving_row() const;
  /// The entering position and the dual step. With no position, the program is infeasible from that step on.
  [[nodiscard]] std::pair<int, double> choose_entering(int row, double sign, double& slope);
  void step_duals(int row, double step);

  UnitColumns program_;
  int rows_;
  int stride_;
  double dual_tolerance_;
  std::vector<int> slack_rows_;
  std::vector<double> inverse_;
  std::vector<int> basis_;
  State state_;

  // The loaded variables, packed.
  std::vector<int> variables_;
  std::vector<int> starts_;
  std::vector<std::uint16_t> entries_;

  std::vector<double> column_;  ///< The inverse times the entering column.
  std::vector<double> pivot_row_;
  std::vector<Breakpoint> breakpoints_;
  std::vector<int> flips_;

  // A probe keeps each row of the inverse as it first changes it.
  bool probing_ = false;
  State before_probe_;
  std::vector<bool> row_is_kept_;
  std::vector<int> kept_rows_;
  std::vector<double> kept_inverse_;

  std::int64_t pivots_ = 0;
  double operations_ = 0;
};

}  // namespace irops::lp
