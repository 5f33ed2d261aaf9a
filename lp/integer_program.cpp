#include "lp/integer_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace irops::lp {

Variable IntegerProgram::add_variable(std::string name, Domain domain, double lower, double upper, double cost) {
  variables_.push_back({std::move(name), domain, lower, upper, cost, {}});
  return Variable{variable_count() - 1};
}

Constraint IntegerProgram::add_constraint(std::string name, Relation relation, double bound) {
  constraints_.push_back({std::move(name), relation, bound});
  return Constraint{constraint_count() - 1};
}

void IntegerProgram::add_term(Constraint constraint, Variable variable, double coefficient) {
  auto& terms = variables_[static_cast<int>(variable)].terms;
  const auto place =
      std::partition_point(terms.begin(), terms.end(), [&](const auto& term) { return term.first < constraint; });
  if (place != terms.end() && place->first == constraint) {
    place->second += coefficient;
  } else {
    terms.emplace(place, constraint, coefficient);
  }
}

bool IntegerProgram::is_integer(Variable variable) const {
  return variables_[static_cast<int>(variable)].domain == Domain::integer;
}

bool IntegerProgram::is_binary(Variable variable) const {
  const VariableData& data = variables_[static_cast<int>(variable)];
  return is_integer(variable) && data.lower == 0 && data.upper == 1;
}

std::optional<std::string> IntegerProgram::first_violated(const std::vector<double>& values, double tolerance) const {
  std::vector<double> activities(constraints_.size(), 0);
  for (std::size_t index = 0; index < variables_.size(); ++index) {
    const VariableData& variable = variables_[index];
    if (values[index] < variable.lower - tolerance || values[index] > variable.upper + tolerance) {
      return variable.name;
    }
    for (const auto& [constraint, coefficient] : variable.terms) {
      activities[static_cast<int>(constraint)] += coefficient * values[index];
    }
  }
  for (std::size_t index = 0; index < constraints_.size(); ++index) {
    const auto& [name, relation, bound] = constraints_[index];
    if ((relation != Relation::at_most && activities[index] < bound - tolerance) ||
        (relation != Relation::at_least && activities[index] > bound + tolerance)) {
      return name;
    }
  }
  return std::nullopt;
}

void IntegerProgram::write_mps(std::ostream& out, const std::vector<std::string>& notes) const {
  for (const std::string& note : notes) {
    out << "* " << note << '\n';
  }
  // The word FREE keeps COIN-OR's reader from taking a line of short names for fixed format.
  out << "NAME irops FREE\nROWS\n N cost\n";
  for (const ConstraintData& constraint : constraints_) {
    out << fmt::format(" {} {}\n", static_cast<char>(constraint.relation), constraint.name);
  }
  out << "COLUMNS\n";
  Domain domain = Domain::real;
  const auto switch_to = [&](Domain next) {
    if (std::exchange(domain, next) != next) {
      out << " MARKER 'MARKER' " << (next == Domain::integer ? "'INTORG'\n" : "'INTEND'\n");
    }
  };
  for (const VariableData& variable : variables_) {
    switch_to(variable.domain);
    out << fmt::format(" {} cost {}\n", variable.name, variable.cost);
    for (const auto& [constraint, coefficient] : variable.terms) {
      if (coefficient != 0) {
        out << fmt::format(" {} {} {}\n", variable.name, constraints_[static_cast<int>(constraint)].name, coefficient);
      }
    }
  }
  switch_to(Domain::real);
  out << "RHS\n";
  for (const ConstraintData& constraint : constraints_) {
    if (constraint.bound != 0) {
      out << fmt::format(" RHS {} {}\n", constraint.name, constraint.bound);
    }
  }
  out << "BOUNDS\n";
  for (const VariableData& variable : variables_) {
    out << (variable.lower == variable.upper
                ? fmt::format(" FX BOUND {} {}\n", variable.name, variable.lower)
                : fmt::format(" LO BOUND {0} {1}\n UP BOUND {0} {2}\n", variable.name, variable.lower, variable.upper));
  }
  out << "ENDATA\n";
}

}  // namespace irops::lp
