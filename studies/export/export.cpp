#include "studies/export/export.hpp"

#include <fmt/format.h>

#include "branching/random.hpp"
#include "instances/tables/text.hpp"
#include "studies/export/formulations.hpp"
#include "studies/export/solution_values.hpp"

namespace irops {

void ExportedModel::add_constant(double constant) {
  std::uint64_t checksum = 0;
  for (int variable = 0; variable < program_.variable_count(); ++variable) {
    char before = 0;
    for (const char letter : program_.name(lp::Variable{variable})) {
      // irops 0.1.0 wrote group:1 for group@1. Summing that spelling keeps the solutions of its exports valid.
      const char summed = letter == '@' && is_letter(before) ? ':' : letter;
      checksum = branching::Random(checksum + static_cast<unsigned char>(summed))();
      before = letter;
    }
  }
  program_.add_variable(fmt::format("constant({:08x})", checksum >> 32U), lp::IntegerProgram::Domain::real, 1, 1,
                        constant);
}

Plan ExportedModel::read_solution(const std::filesystem::path& file) const {
  return plan_of(read_solution_values(file, program_));
}

std::unique_ptr<ExportedModel> export_model(Problem problem, const Day& day, const ExportOptions& options) {
  if (problem == Problem::crew && (day.shortest_rest_connection() || day.network().positions.size() > 1)) {
    throw NotExportable(
        "the crew model has one duty for each crew and one crew for each flight; export a network without "
        "min_rest_minutes and positions");
  }
  return problem == Problem::crew ? export_crew_model(day, options) : export_schedule_model(day, options);
}

}  // namespace irops
