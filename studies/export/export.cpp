#include "studies/export/export.hpp"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <unordered_map>

#include "branching/random.hpp"
#include "instances/tables/archive.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "studies/export/formulations.hpp"

namespace irops {
namespace {

/// The value of an XML attribute, as CPLEX writes them; empty if the line has none.
std::string_view xml_attribute(std::string_view line, std::string_view name_and_quote) {
  const std::size_t start = line.find(name_and_quote);
  if (start == std::string_view::npos) {
    return {};
  }
  line.remove_prefix(start + name_and_quote.size());
  return line.substr(0, line.find('"'));
}

/// The other solvers write a name and then its value, among words and numbers of their own.
std::pair<std::string_view, std::string_view> name_and_value(std::string_view line) {
  if (line.find("<variable ") != std::string_view::npos) {
    return {xml_attribute(line, " name=\""), xml_attribute(line, " value=\"")};
  }
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    if (word.ends_with(')')) {
      return {word, take_word(line)};
    }
  }
  return {};
}

}  // namespace

void ExportedModel::add_constant(double constant) {
  std::uint64_t checksum = 0;
  for (int variable = 0; variable < program_.variable_count(); ++variable) {
    for (const char letter : program_.name(lp::Variable{variable})) {
      checksum = branching::Random(checksum + static_cast<unsigned char>(letter))();
    }
  }
  program_.add_variable(fmt::format("constant({:08x})", checksum >> 32U), lp::IntegerProgram::Domain::real, 1, 1,
                        constant);
}

Plan ExportedModel::read_solution(const std::filesystem::path& file) const {
  std::unordered_map<std::string_view, int> unread;
  for (int variable = 0; variable < program_.variable_count(); ++variable) {
    unread.emplace(program_.name(lp::Variable{variable}), variable);
  }
  std::vector<double> values(program_.variable_count(), 0);
  const Diagnostics diagnostics({});
  LineReader lines(unpack_table(file), diagnostics);
  while (const std::optional<std::string_view> line = lines.next()) {
    if (line->starts_with("Infeasible") || line->find("no integer solution") != std::string_view::npos) {
      throw InputError(file, lines.line(), quote(*line) + " says that the solver found no solution",
                       "give it more time");
    }
    const auto [name, text] = name_and_value(*line);
    // A name's first value counts: HiGHS lists the names again, with their reduced costs.
    if (const auto entry = unread.extract(name)) {
      double& value = values[entry.mapped()];
      const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
      if (error != std::errc{} || end != text.data() + text.size() ||
          !(std::abs(value) < std::numeric_limits<int>::max() / 2.0)) {
        throw InputError(file, lines.line(), fmt::format("{} is not a value for {}", quote(text), name),
                         "write a name and a number on each line");
      }
    }
  }
  if (std::round(values.back()) != 1) {
    throw InputError(file, 0,
                     fmt::format("is no solution of this model, as it lacks {} = 1",
                                 program_.name(lp::Variable{program_.variable_count() - 1})),
                     "give the same network, disruption and options as to irops export");
  }
  return plan_of(values);
}

std::unique_ptr<ExportedModel> export_model(Problem problem, const Day& day, const ExportOptions& options) {
  return problem == Problem::crew ? export_crew_model(day, options) : export_schedule_model(day, options);
}

}  // namespace irops
