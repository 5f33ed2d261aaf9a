#include "lp/linear_program.hpp"

#include <algorithm>
#include <cmath>

namespace irops::lp {

void LinearProgram::clear() {
  rows_.clear();
  groups_.clear();
  barred_.clear();
  costs_.clear();
  scales_.clear();
  starts_.resize(1);
  entries_.clear();
}

int LinearProgram::add_row(const Row& row) {
  rows_.push_back(row);
  return row_count() - 1;
}

int LinearProgram::add_column(double cost, std::span<const Entry> entries, float scale) {
  costs_.push_back(cost);
  scales_.push_back(scale);
  entries_.insert(entries_.end(), entries.begin(), entries.end());
  starts_.push_back(entry_count());
  return column_count() - 1;
}

void LinearProgram::close_group(int begin, double total) {
  groups_.push_back({begin, column_count(), total});
}

std::vector<double> LinearProgram::shortfalls(std::span<const double> values) const {
  std::vector<double> result(rows_.size(), 0);
  for (int column = 0; column < column_count(); ++column) {
    if (values[column] != 0) {
      for (const Entry& entry : entries(column)) {
        result[entry.row] += entry.coefficient * values[column];
      }
    }
  }
  double carried = 0;
  for (int row = 0; row < row_count(); ++row) {
    const double surplus = carried + result[row] - rows_[row].bound;
    result[row] = rows_[row].kind == RowKind::exactly ? std::abs(surplus) : std::max(0.0, -surplus);
    carried = rows_[row].kind == RowKind::carries_surplus ? std::max(0.0, surplus) : 0;
  }
  return result;
}

}  // namespace irops::lp
