#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "cli/process/usage_error.hpp"

namespace irops::cli {

/// Over 100 days: as good as no limit, yet safe to add to a clock.
inline constexpr double kLongestLimit = 1e7;
inline constexpr int kMostThreads = 1024;

/// Calls into the library, whose std::invalid_argument is then the command line's fault.
template <typename Call>
auto blaming_usage(const Call& call) {
  try {
    return call();
  } catch (const std::invalid_argument& error) {
    throw UsageError(error.what());
  }
}

/// An argument or option, declared once: parsing, checks and help all derive from it.
/// Make one with the functions below. Their `target` must outlive it.
struct Parameter {
  enum class Values { none, one, many };

  /// "NETWORK" is an argument, which is always required. "--seed N" is an option with the name of its value.
  std::string spelling;
  std::string help;
  std::function<void(const std::string&)> store;  ///< Throws UsageError with what is wrong with the value.
  Values values = Values::one;
  std::string default_value{};  ///< For help; empty where there is none.
  bool required = false;
};

[[nodiscard]] Parameter required(Parameter parameter);

[[nodiscard]] std::vector<Parameter> joined(const std::vector<std::vector<Parameter>>& lists);

/// Throws UsageError for an option whose value is missing, so that it would swallow the next option, as it does when
/// a shell variable is unset.
void require_values(const std::vector<Parameter>& parameters, const std::vector<std::string>& words);

[[nodiscard]] Parameter flag(std::string spelling, std::string help, bool& target);
[[nodiscard]] Parameter text(std::string spelling, std::string help, std::string& target);
[[nodiscard]] Parameter path(std::string spelling, std::string help, std::filesystem::path& target);
[[nodiscard]] Parameter paths(std::string spelling, std::string help, std::vector<std::filesystem::path>& target);

/// A number from `least` to `most`. Number is int, std::uint64_t or double.
template <typename Number>
[[nodiscard]] Parameter number(std::string spelling, std::string help, Number& target,
                               std::type_identity_t<Number> least, std::type_identity_t<Number> most);
template <typename Number>
[[nodiscard]] Parameter number(std::string spelling, std::string help, std::optional<Number>& target,
                               std::type_identity_t<Number> least, std::type_identity_t<Number> most);

/// Words with commas between.
[[nodiscard]] Parameter words(std::string spelling, std::string help, std::vector<std::string>& target);
/// Numbers with commas between.
[[nodiscard]] Parameter numbers(std::string spelling, std::string help, std::vector<double>& target, double least,
                                double most);
[[nodiscard]] Parameter seed_parameter(std::string help, std::uint64_t& target);

/// One of `names`; `choose` is given its position.
[[nodiscard]] Parameter choice_by_position(std::string spelling, const std::string& help,
                                           const std::vector<std::string>& names,
                                           std::function<void(std::size_t)> choose);

/// One of `names`, of which the first is the default.
[[nodiscard]] Parameter choice(std::string spelling, const std::string& help, std::string& target,
                               const std::vector<std::string>& names);

/// One of some named values: choice("--shape NAME", "...", shape_, {{"hub", Shape::hub}, ...}).
template <typename Value>
[[nodiscard]] Parameter choice(std::string spelling, const std::string& help, Value& target,
                               const std::vector<std::pair<std::string, std::type_identity_t<Value>>>& values) {
  std::vector<std::string> names;
  std::string default_name;
  for (const auto& [name, value] : values) {
    names.push_back(name);
    if (value == target) {
      default_name = name;
    }
  }
  Parameter parameter = choice_by_position(
      std::move(spelling), help, names, [&target, values](std::size_t position) { target = values[position].second; });
  parameter.default_value = default_name;
  return parameter;
}

}  // namespace irops::cli
