#include "cli/parameters/parameter.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <cstdint>

namespace irops::cli {
namespace {

template <typename Number>
Number parse_number(const std::string& value, Number least, Number most) {
  Number parsed{};
  const char* const end = value.data() + value.size();
  const auto [stop, error] = std::from_chars(value.data(), end, parsed);
  const bool in_range = parsed >= least && parsed <= most;  // False for NaN.
  if (error != std::errc() || stop != end || !in_range) {
    throw UsageError(fmt::format("\"{}\" is not a {} from {} to {}", value,
                                 std::is_integral_v<Number> ? "whole number" : "number", least, most));
  }
  return parsed;
}

/// An unset shell variable gives an empty path, which must not come to mean the current folder.
std::filesystem::path parse_path(const std::string& value) {
  if (value.empty()) {
    throw UsageError("is empty; give a path");
  }
  return value;
}

std::vector<std::string> split_at_commas(const std::string& value) {
  std::vector<std::string> items(1);
  for (const char letter : value) {
    if (letter == ',') {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  for (const std::string& item : items) {
    if (item.empty() || std::ranges::count(items, item) > 1) {
      throw UsageError(fmt::format("\"{}\" has an empty or repeated item; write it as a,b,c", value));
    }
  }
  return items;
}

}  // namespace

Parameter required(Parameter parameter) {
  parameter.required = true;
  return parameter;
}

void require_values(const std::vector<Parameter>& parameters, const std::vector<std::string>& words) {
  const auto end = std::ranges::find(words, "--");
  for (const Parameter& parameter : parameters) {
    const std::string name = parameter.spelling.substr(0, parameter.spelling.find(' '));
    if (parameter.values == Parameter::Values::none || !name.starts_with("--")) {
      continue;
    }
    for (auto word = words.begin(); word != end; ++word) {
      const auto next = std::next(word);
      if (*word == name + "=") {
        throw UsageError(fmt::format("{} has no value; write {}", *word, parameter.spelling));
      }
      if (*word == name && next != words.end() && next->starts_with("--")) {
        throw UsageError(fmt::format("{0} has no value before {1}; write {2}, or {0}={1} if that is the value", name,
                                     *next, parameter.spelling));
      }
    }
  }
}

Parameter flag(std::string spelling, std::string help, bool& target) {
  return {std::move(spelling), std::move(help), [&target](const std::string&) { target = true; },
          Parameter::Values::none};
}

Parameter text(std::string spelling, std::string help, std::string& target) {
  return {std::move(spelling), std::move(help), [&target](const std::string& value) { target = value; },
          Parameter::Values::one, target};
}

Parameter path(std::string spelling, std::string help, std::filesystem::path& target) {
  return {std::move(spelling), std::move(help), [&target](const std::string& value) { target = parse_path(value); }};
}

Parameter paths(std::string spelling, std::string help, std::vector<std::filesystem::path>& target) {
  return {std::move(spelling), std::move(help),
          [&target](const std::string& value) { target.push_back(parse_path(value)); }, Parameter::Values::many};
}

template <typename Number>
Parameter number(std::string spelling, std::string help, Number& target, std::type_identity_t<Number> least,
                 std::type_identity_t<Number> most) {
  return {std::move(spelling), std::move(help),
          [&target, least, most](const std::string& value) { target = parse_number(value, least, most); },
          Parameter::Values::one, fmt::format("{}", target)};
}

template <typename Number>
Parameter number(std::string spelling, std::string help, std::optional<Number>& target,
                 std::type_identity_t<Number> least, std::type_identity_t<Number> most) {
  return {std::move(spelling), std::move(help),
          [&target, least, most](const std::string& value) { target = parse_number(value, least, most); }};
}

template Parameter number(std::string, std::string, int&, int, int);
template Parameter number(std::string, std::string, std::uint64_t&, std::uint64_t, std::uint64_t);
template Parameter number(std::string, std::string, double&, double, double);
template Parameter number(std::string, std::string, std::optional<int>&, int, int);
template Parameter number(std::string, std::string, std::optional<double>&, double, double);

std::vector<Parameter> joined(const std::vector<std::vector<Parameter>>& lists) {
  std::vector<Parameter> all;
  for (const std::vector<Parameter>& list : lists) {
    all.insert(all.end(), list.begin(), list.end());
  }
  return all;
}

Parameter words(std::string spelling, std::string help, std::vector<std::string>& target) {
  return {std::move(spelling), std::move(help),
          [&target](const std::string& value) { target = split_at_commas(value); }};
}

Parameter numbers(std::string spelling, std::string help, std::vector<double>& target, double least, double most) {
  return {std::move(spelling), std::move(help),
          [&target, least, most](const std::string& value) {
            target.clear();
            for (const std::string& word : split_at_commas(value)) {
              target.push_back(parse_number(word, least, most));
            }
          },
          Parameter::Values::one, fmt::format("{}", fmt::join(target, ","))};
}

Parameter seed_parameter(std::string help, std::uint64_t& target) {
  return number("--seed N", std::move(help), target, 0, UINT64_MAX);
}

Parameter choice_by_position(std::string spelling, const std::string& help, const std::vector<std::string>& names,
                             std::function<void(std::size_t)> choose) {
  const std::string listed = fmt::format("{}", fmt::join(names, ", "));
  return {std::move(spelling), help + ": " + listed,
          [names, listed, choose = std::move(choose)](const std::string& value) {
            const auto found = std::find(names.begin(), names.end(), value);
            if (found == names.end()) {
              throw UsageError(fmt::format("\"{}\" is unknown; choose from {}", value, listed));
            }
            choose(static_cast<std::size_t>(found - names.begin()));
          }};
}

Parameter choice(std::string spelling, const std::string& help, std::string& target,
                 const std::vector<std::string>& names) {
  Parameter parameter = choice_by_position(std::move(spelling), help, names,
                                           [&target, names](std::size_t position) { target = names[position]; });
  parameter.default_value = names.at(0);
  return parameter;
}

}  // namespace irops::cli
