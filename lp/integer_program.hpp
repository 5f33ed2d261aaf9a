#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace irops::lp {

enum class Variable : int {};
enum class Constraint : int {};

/// A named mixed-integer program, to be minimised by another solver.
class IntegerProgram {
 public:
  enum class Domain : std::uint8_t { real, integer };
  enum class Relation : char { at_least = 'G', at_most = 'L', equal = 'E' };

  /// Names are unique, and have no blanks, and no colons, at which Gurobi drops them all.
  Variable add_variable(std::string name, Domain domain, double lower, double upper, double cost = 0);
  Variable add_binary(std::string name, double cost = 0) {
    return add_variable(std::move(name), Domain::integer, 0, 1, cost);
  }
  Constraint add_constraint(std::string name, Relation relation, double bound);
  /// Terms of one variable and constraint add up.
  void add_term(Constraint constraint, Variable variable, double coefficient);
  void add_cost(Variable variable, double cost) { variables_[static_cast<int>(variable)].cost += cost; }

  [[nodiscard]] int variable_count() const { return static_cast<int>(variables_.size()); }
  [[nodiscard]] int constraint_count() const { return static_cast<int>(constraints_.size()); }
  [[nodiscard]] const std::string& name(Variable variable) const { return variables_[static_cast<int>(variable)].name; }
  [[nodiscard]] bool is_integer(Variable variable) const;
  [[nodiscard]] bool is_binary(Variable variable) const;

  /// The name of a variable whose bounds the values miss by more than `tolerance`, or else of such a constraint.
  [[nodiscard]] std::optional<std::string> first_violated(const std::vector<double>& values, double tolerance) const;

  /// Free-format MPS, with every bound written out and numbers that read back to the bit. `notes` become comments.
  void write_mps(std::ostream& out, const std::vector<std::string>& notes) const;

 private:
  struct VariableData {
    std::string name;
    Domain domain;
    double lower;
    double upper;
    double cost;
    std::vector<std::pair<Constraint, double>> terms;
  };

  struct ConstraintData {
    std::string name;
    Relation relation;
    double bound;
  };

  std::vector<VariableData> variables_;
  std::vector<ConstraintData> constraints_;
};

}  // namespace irops::lp
