#include "branching/node_program.hpp"

#include "lp/integer_program.hpp"

namespace irops::branching {

void NodeProgram::write_mps(std::ostream& out, const std::vector<std::string>& notes) const {
  using Domain = lp::IntegerProgram::Domain;
  using Relation = lp::IntegerProgram::Relation;
  constexpr double kNoLimit = 1e6;  // Readers spell infinity in different ways.
  lp::IntegerProgram program;
  for (const Constraint& row : rows) {
    program.add_constraint("r" + std::to_string(program.constraint_count() + 1),
                           row.equality ? Relation::equal : Relation::at_least, row.bound);
  }
  for (const Variable& column : columns) {
    program.add_variable((column.slack ? "s" : "x") + std::to_string(program.variable_count() + 1),
                         column.slack ? Domain::real : Domain::integer, 0, kNoLimit, column.cost);
  }
  for (const Edge& edge : edges) {
    program.add_term(lp::Constraint{edge.row}, lp::Variable{edge.column}, edge.coefficient);
  }
  // Solvers disagree on the sign of a constant in the objective row, and not on a column that has to be taken.
  if (constant != 0) {
    program.add_term(program.add_constraint("one", Relation::equal, 1), program.add_binary("constant", constant), 1);
  }
  program.write_mps(out, notes);
}

std::shared_ptr<const NodeProgram> with_costs_times(const std::shared_ptr<const NodeProgram>& program, double factor) {
  if (!program) {
    return program;
  }
  auto scaled = std::make_shared<NodeProgram>(*program);
  scaled->constant *= factor;
  for (NodeProgram::Variable& column : scaled->columns) {
    column.cost *= factor;
    column.reduced_cost *= factor;
  }
  for (NodeProgram::Constraint& row : scaled->rows) {
    row.dual *= factor;
  }
  return scaled;
}

}  // namespace irops::branching
