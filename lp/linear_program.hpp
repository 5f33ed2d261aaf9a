#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace irops::lp {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

enum class RowKind : std::uint8_t {
  at_least,
  exactly,
  /// At least, and the surplus is carried into the next row: a run of these is a running sum that stays above its
  /// running bound. The run ends with the first `at_least` row.
  carries_surplus,
};

struct Row {
  RowKind kind = RowKind::at_least;
  double bound = 0;
  /// The cost of missing the bound by one, hence the cap on the row's dual. It keeps every program feasible.
  double penalty = 0;
  /// The size that the row's dual is likely to reach. It sets the first-order method's steps.
  double scale = 1;
};

struct Entry {
  int row = 0;
  float coefficient = 0;
};

/// Consecutive columns whose values add up to `total`.
struct Group {
  int begin = 0;
  int end = 0;
  double total = 1;
};

/// Minimise the cost of non-negative columns, subject to elastic rows and to groups.
class LinearProgram {
 public:
  /// Keeps its memory for the next program.
  void clear();
  int add_row(const Row& row);
  /// `entries` names each row at most once. `scale` is how far the value is likely to move, relative to the others.
  int add_column(double cost, std::span<const Entry> entries, float scale = 1);
  /// Makes a group of the columns from `begin` to the last one added.
  void close_group(int begin, double total);
  /// Holds a column at zero, for the simplex method only. Leaving a basic column out would ruin the warm start.
  void bar(int column) { barred_.push_back(column); }
  void shift_bound(int row, double change) { rows_[row].bound += change; }

  [[nodiscard]] int row_count() const { return static_cast<int>(rows_.size()); }
  [[nodiscard]] int column_count() const { return static_cast<int>(costs_.size()); }
  [[nodiscard]] int entry_count() const { return static_cast<int>(entries_.size()); }
  [[nodiscard]] const std::vector<Row>& rows() const { return rows_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] const std::vector<int>& barred() const { return barred_; }
  [[nodiscard]] double cost(int column) const { return costs_[column]; }
  [[nodiscard]] float scale(int column) const { return scales_[column]; }
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }
  [[nodiscard]] std::span<const Entry> entries(int column) const {
    return {entries_.data() + starts_[column], entries_.data() + starts_[column + 1]};
  }

  /// By how much `values` miss each row. A shortfall in a running sum counts once, where it arises.
  [[nodiscard]] std::vector<double> shortfalls(std::span<const double> values) const;

 private:
  std::vector<Row> rows_;
  std::vector<Group> groups_;
  std::vector<int> barred_;
  std::vector<double> costs_;
  std::vector<float> scales_;
  std::vector<int> starts_{0};
  std::vector<Entry> entries_;
};

/// Values and duals. Both solvers start from one and leave their answer in it; missing parts start at zero.
struct Point {
  std::vector<double> values;
  std::vector<double> duals;
  std::vector<bool> basic_columns;  ///< The simplex method's warm start.
  std::vector<bool> basic_rows;
};

}  // namespace irops::lp
