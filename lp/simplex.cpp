#include "lp/simplex.hpp"

#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>

namespace irops::lp {
namespace {

/// The program as CLP takes it: groups are rows, and penalties and carried surpluses are columns.
struct ExplicitForm {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> rows;
  std::vector<double> coefficients;
  std::vector<double> costs;
  std::vector<double> lower;
  std::vector<double> upper;
  std::vector<int> surplus_column;  ///< By row; -1 unless the row carries its surplus.

  void add_entry(int row, double coefficient) {
    rows.push_back(row);
    coefficients.push_back(coefficient);
  }
  int close_column(double cost) {
    starts.push_back(static_cast<CoinBigIndex>(rows.size()));
    costs.push_back(cost);
    return static_cast<int>(costs.size()) - 1;
  }
};

ExplicitForm explicit_form(const LinearProgram& program) {
  ExplicitForm form;
  for (const Row& row : program.rows()) {
    form.lower.push_back(row.bound);
    form.upper.push_back(row.kind == RowKind::at_least ? COIN_DBL_MAX : row.bound);
  }
  std::vector<int> group_row(program.column_count(), -1);
  for (const Group& group : program.groups()) {
    std::fill(group_row.begin() + group.begin, group_row.begin() + group.end, static_cast<int>(form.lower.size()));
    form.lower.push_back(group.total);
    form.upper.push_back(group.total);
  }
  for (int column = 0; column < program.column_count(); ++column) {
    for (const Entry& entry : program.entries(column)) {
      form.add_entry(entry.row, entry.coefficient);
    }
    if (group_row[column] >= 0) {
      form.add_entry(group_row[column], 1);
    }
    form.close_column(program.cost(column));
  }
  form.surplus_column.assign(program.row_count(), -1);
  for (int index = 0; index < program.row_count(); ++index) {
    const Row& row = program.rows()[index];
    form.add_entry(index, 1);
    form.close_column(row.penalty);
    if (row.kind == RowKind::exactly) {
      form.add_entry(index, -1);
      form.close_column(row.penalty);
    } else if (row.kind == RowKind::carries_surplus) {
      form.add_entry(index, -1);
      form.add_entry(index + 1, 1);
      form.surplus_column[index] = form.close_column(0);
    }
  }
  return form;
}

/// The basis need not be square: CLP's factorisation swaps slacks in and out until it is.
void load_basis(ClpSimplex& clp, const LinearProgram& program, const ExplicitForm& form, const Point& point) {
  const auto status = [](bool basic) { return basic ? ClpSimplex::basic : ClpSimplex::atLowerBound; };
  clp.createStatus();
  for (int column = 0; column < program.column_count(); ++column) {
    clp.setColumnStatus(column, status(point.basic_columns[column]));
  }
  for (int row = 0; row < program.row_count(); ++row) {
    const int surplus = form.surplus_column[row];
    clp.setRowStatus(row, status(surplus < 0 && point.basic_rows[row]));
    if (surplus >= 0) {
      clp.setColumnStatus(surplus, status(point.basic_rows[row]));
    }
  }
  int row = program.row_count();
  for (const Group& group : program.groups()) {
    const auto begin = point.basic_columns.begin();
    clp.setRowStatus(row++, status(std::find(begin + group.begin, begin + group.end, true) == begin + group.end));
  }
}

}  // namespace

Simplex::Simplex() = default;
Simplex::Simplex(Simplex&&) noexcept = default;
Simplex& Simplex::operator=(Simplex&&) noexcept = default;
Simplex::~Simplex() = default;

SimplexResult Simplex::solve(const LinearProgram& program, Point& point, Change change, const SimplexLimits& limits) {
  point.values.assign(program.column_count(), 0);
  point.duals.assign(program.row_count(), 0);
  point.basic_columns.resize(program.column_count(), false);
  point.basic_rows.resize(program.row_count(), true);
  if (program.row_count() == 0 && program.groups().empty()) {
    return {.optimal = true};
  }
  if (!clp_) {
    clp_ = std::make_unique<ClpSimplex>();
    clp_->setLogLevel(0);
    clp_->scaling(0);  // Coefficients are small whole numbers.
  }
  ClpSimplex& clp = *clp_;
  const ExplicitForm form = explicit_form(program);
  clp.loadProblem(static_cast<int>(form.costs.size()), static_cast<int>(form.lower.size()), form.starts.data(),
                  form.rows.data(), form.coefficients.data(), nullptr, nullptr, form.costs.data(), form.lower.data(),
                  form.upper.data());
  for (const int column : program.barred()) {
    clp.setColumnUpper(column, 0);
  }
  load_basis(clp, program, form, point);
  clp.setMaximumWallSeconds(std::isfinite(limits.seconds) ? std::max(limits.seconds, 0.0) : -1);
  clp.setMaximumIterations(static_cast<int>(std::min<double>(limits.pivots, std::numeric_limits<int>::max())));
  clp.setDualObjectiveLimit(change == Change::rows && std::isfinite(limits.objective) ? limits.objective
                                                                                      : COIN_DBL_MAX);
  if (change == Change::columns) {
    clp.primal();
  } else {
    clp.dual();
  }

  for (int column = 0; column < program.column_count(); ++column) {
    point.values[column] = std::max(0.0, clp.primalColumnSolution()[column]);
    point.basic_columns[column] = clp.getColumnStatus(column) == ClpSimplex::basic;
  }
  for (int row = 0; row < program.row_count(); ++row) {
    const int surplus = form.surplus_column[row];
    point.duals[row] = clp.dualRowSolution()[row];
    point.basic_rows[row] = clp.getRowStatus(row) == ClpSimplex::basic ||
                            (surplus >= 0 && clp.getColumnStatus(surplus) == ClpSimplex::basic);
  }
  optimum_ = clp.objectiveValue();
  return {.optimal = clp.status() == 0, .pivots = clp.numberIterations()};
}

Simplex::Probe Simplex::probe(std::span<const int> columns, int most_pivots) {
  if (columns.empty()) {
    return {};
  }
  ClpSimplex& clp = *clp_;
  const std::vector<unsigned char> basis(clp.statusArray(), clp.statusArray() + clp.numberRows() + clp.numberColumns());
  for (const int column : columns) {
    clp.setColumnUpper(column, 0);
  }
  clp.setMaximumIterations(most_pivots);
  clp.dual();
  Probe result{std::max(0.0, clp.objectiveValue() - optimum_), clp.numberIterations()};
  if (clp.status() == 1) {
    result.rise = kInfinity;
  }
  for (const int column : columns) {
    clp.setColumnUpper(column, COIN_DBL_MAX);
  }
  clp.copyinStatus(basis.data());
  return result;
}

}  // namespace irops::lp
