#include "studies/export/solution_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <unordered_map>

#include "instances/input_error.hpp"
#include "instances/tables/text.hpp"
#include "studies/export/solution_file.hpp"

namespace irops {
namespace {

/// Ten times the loosest default of the five solvers.
constexpr double kIntegerTolerance = 1e-4;
/// For a row, whose coefficients multiply the errors of its variables.
constexpr double kRowTolerance = 1e-2;
constexpr const char* kSameInputs = "give the same network, disruption and options as to irops export";

double checked_value(const std::filesystem::path& file, const ListedValue& listed, const lp::IntegerProgram& program,
                     lp::Variable variable) {
  const std::string& text = listed.value;
  const std::string& name = program.name(variable);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() ||
      !(std::abs(value) < std::numeric_limits<int>::max() / 2.0)) {
    throw InputError(file, listed.line, fmt::format("{} is not a value for {}", quote(text), name),
                     "write a name and a number on each line");
  }
  if (program.is_integer(variable) && std::abs(value - std::round(value)) > kIntegerTolerance) {
    throw InputError(
        file, listed.line,
        fmt::format("{} is {}, where a plan needs a whole number, so the solution is fractional", name, text),
        "solve the integer program, not its relaxation");
  }
  if (program.is_binary(variable) && std::round(value) != 0 && std::round(value) != 1) {
    throw InputError(file, listed.line, fmt::format("{} is {}, where a plan needs 0 or 1", name, text), kSameInputs);
  }
  return value;
}

/// With no names to tell the model by, the values have to satisfy it.
std::vector<double> values_by_position(const std::filesystem::path& file, const std::vector<ListedValue>& listed,
                                       const lp::IntegerProgram& program) {
  if (std::ssize(listed) != program.variable_count()) {
    throw InputError(file, 0,
                     fmt::format("is no solution of this model, as it lists {} values for {} variables", listed.size(),
                                 program.variable_count()),
                     kSameInputs);
  }
  std::vector<double> values;
  values.reserve(listed.size());
  for (int variable = 0; variable < program.variable_count(); ++variable) {
    values.push_back(checked_value(file, listed[variable], program, lp::Variable{variable}));
  }
  if (const std::optional<std::string> broken = program.first_violated(values, kRowTolerance)) {
    throw InputError(file, 0, "is no solution of this model, as it violates " + *broken, kSameInputs);
  }
  return values;
}

std::vector<double> values_by_name(const std::filesystem::path& file, const std::vector<ListedValue>& listed,
                                   const lp::IntegerProgram& program) {
  std::unordered_map<std::string_view, lp::Variable> unread;
  for (int variable = 0; variable < program.variable_count(); ++variable) {
    unread.emplace(program.name(lp::Variable{variable}), lp::Variable{variable});
  }
  std::vector<double> values(program.variable_count(), 0);
  bool all_known = true;
  for (const ListedValue& each : listed) {
    std::string name = each.name;
    std::ranges::replace(name, ':', '@');  // As irops 0.1.0 spelt groups and gains.
    if (const auto entry = unread.extract(name)) {
      values[static_cast<int>(entry.mapped())] = checked_value(file, each, program, entry.mapped());
    } else {
      all_known = false;  // A row, or a variable of another model.
    }
  }
  // A start file leaves out the real variables, and so the constant, but it names each integer one.
  const bool whole_start =
      all_known && std::ranges::none_of(unread, [&](const auto& entry) { return program.is_integer(entry.second); });
  if (std::round(values.back()) == 1 || whole_start) {
    return values;
  }
  const std::string& constant = program.name(lp::Variable{program.variable_count() - 1});
  if (std::ranges::none_of(listed, [](const ListedValue& each) { return each.name.starts_with("constant("); })) {
    throw InputError(file, 0, fmt::format("lacks {}, so it is cut short, or its layout leaves out variables", constant),
                     "have the solver write the real variables too, as its usual solution file does");
  }
  throw InputError(file, 0, fmt::format("is no solution of this model, as it lacks {} = 1", constant), kSameInputs);
}

}  // namespace

std::vector<double> read_solution_values(const std::filesystem::path& file, const lp::IntegerProgram& program) {
  const std::vector<ListedValue> listed = read_solution_file(file);
  return listed.front().name.empty() ? values_by_position(file, listed, program)
                                     : values_by_name(file, listed, program);
}

}  // namespace irops
