#include "branching/master_program.hpp"

#include <algorithm>
#include <initializer_list>
#include <utility>

#include "lp/linear_program.hpp"

namespace irops::branching {
namespace {

void add_slack(NodeProgram& program, double cost, double value, std::initializer_list<std::pair<int, double>> entries) {
  double reduced_cost = cost;
  for (const auto& [row, coefficient] : entries) {
    program.edges.push_back({row, static_cast<int>(program.columns.size()), coefficient});
    reduced_cost -= coefficient * program.rows[row].dual;
  }
  program.columns.push_back({cost, value, reduced_cost, true});
}

void add_slacks(NodeProgram& program, const lp::LinearProgram& built, const std::vector<double>& activities,
                Equalities equalities) {
  double carried = 0;
  for (int row = 0; row < built.row_count(); ++row) {
    const lp::Row& own = built.rows()[row];
    const double surplus = activities[row] + std::exchange(carried, 0) - own.bound;
    if (own.kind == lp::RowKind::exactly && equalities == Equalities::hard) {
      continue;
    }
    add_slack(program, own.penalty, std::max(0.0, -surplus), {{row, 1}});
    if (own.kind == lp::RowKind::exactly) {
      add_slack(program, own.penalty, std::max(0.0, surplus), {{row, -1}});
    }
    if (own.kind == lp::RowKind::carries_surplus) {
      carried = std::max(0.0, surplus);
      add_slack(program, 0, carried, {{row, -1}, {row + 1, 1}});
    }
  }
}

}  // namespace

NodeProgram program_of(Master master, std::span<const Candidate> candidates, Equalities equalities) {
  lp::LinearProgram built;
  lp::Point point;
  master.build(built, point);
  NodeProgram program{.constant = master.objective_offset()};
  for (int row = 0; row < built.row_count(); ++row) {
    const lp::Row& own = built.rows()[row];
    program.rows.push_back({own.bound, point.duals[row], own.kind != lp::RowKind::at_least});
  }
  std::vector<double> activities(built.row_count(), 0);
  for (int column = 0; column < built.column_count(); ++column) {
    double reduced_cost = built.cost(column);
    for (const auto& [row, coefficient] : built.entries(column)) {
      program.edges.push_back({row, column, coefficient});
      reduced_cost -= coefficient * point.duals[row];
      activities[row] += coefficient * point.values[column];
    }
    program.columns.push_back({built.cost(column), point.values[column], reduced_cost});
  }
  for (const auto& [begin, end, total] : built.groups()) {
    const std::span<NodeProgram::Variable> own = std::span(program.columns).subspan(begin, end - begin);
    const double dual = std::ranges::min(own, {}, &NodeProgram::Variable::reduced_cost).reduced_cost;
    for (int column = begin; column < end; ++column) {
      program.edges.push_back({static_cast<int>(program.rows.size()), column, 1});
      program.columns[column].reduced_cost -= dual;
    }
    program.rows.push_back({total, dual, true});
  }
  add_slacks(program, built, activities, equalities);
  std::ranges::stable_sort(program.edges, {}, &NodeProgram::Edge::column);
  for (const Candidate& candidate : candidates) {
    program.candidate_columns.push_back(master.ruled_out_by(opposite(candidate.decision)).value_or(std::vector<int>{}));
  }
  return program;
}

}  // namespace irops::branching
