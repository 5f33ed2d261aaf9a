#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <stdexcept>

#include "instances/plan.hpp"
#include "lp/integer_program.hpp"
#include "rulebook/day.hpp"

namespace irops {

struct ExportOptions {
  /// For the crew problem, beyond the times that rotations allow. For the integrated one, in place of the rules' limit.
  std::optional<Minutes> max_delay;
  /// Crew problem: in one duty, the first flights and connections that neither its crew's plan nor an aircraft has.
  std::optional<int> max_changes;
  std::optional<int> target_connections;  ///< Crew problem: adaptive connection times.
  Minutes step{15};                       ///< Integrated problem: between a flight's copies.
  bool pooled = false;                    ///< Integrated problem: no group for an aircraft with maintenance or outages.
  double max_nonzeros = 2e7;              ///< About a gigabyte of MPS.
};

/// Says how large the model would be.
class ExportTooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The day has what the formulation cannot express.
class NotExportable : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// A formulation of the thesis for another solver, and the way back from its solutions to plans.
class ExportedModel {
 public:
  virtual ~ExportedModel() = default;

  [[nodiscard]] const lp::IntegerProgram& program() const { return program_; }
  /// A sentence for each way in which the options make the model differ from the problem.
  [[nodiscard]] const std::vector<std::string>& limits() const { return limits_; }

  /// Reads a solution file of CBC, HiGHS, SCIP, Gurobi or CPLEX. The plan is not checked. Throws InputError.
  [[nodiscard]] Plan read_solution(const std::filesystem::path& file) const;

 protected:
  /// `values` are by variable.
  [[nodiscard]] virtual Plan plan_of(const std::vector<double>& values) const = 0;

  /// The last variable: fixed at 1, as solvers disagree on the sign of a constant in MPS. Its name has a checksum of
  /// the others', so a solution shows which model it is for.
  void add_constant(double constant);

  lp::IntegerProgram program_;
  std::vector<std::string> limits_;
};

/// (2.1) to (2.14) for the crew problem, and (3.1) to (3.14) for the integrated one. `day` has to outlive the model.
/// Throws ExportTooLarge or NotExportable before it builds anything.
[[nodiscard]] std::unique_ptr<ExportedModel> export_model(Problem problem, const Day& day,
                                                          const ExportOptions& options);

}  // namespace irops
