#include "instances/folders/settings_file.hpp"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <type_traits>

#include "instances/limits.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops {
namespace {

toml::table parse_toml(const Source& source, std::string_view noun, const Diagnostics& diagnostics) {
  std::string text;
  LineReader lines(source, diagnostics);
  while (const std::optional<std::string_view> line = lines.next()) {
    text.append(*line) += '\n';
    if (text.size() > kMaxRulesBytes) {
      throw InputError(source.name, lines.line(), "is longer than the limit of 32 kB",
                       fmt::format("keep only the {}s in it", noun));
    }
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(source.name, error.source().begin.line, "is not TOML: " + std::string(error.description()),
                     fmt::format("write one {} a line, as in name = 1.25 or name = true", noun));
  }
}

std::string shown_value(const toml::node& node) {
  if (node.is_boolean()) {
    return node.value_or(false) ? "true" : "false";
  }
  if (node.is_number()) {
    return node.is_integer() ? std::to_string(node.value_or<std::int64_t>(0)) : fmt::format("{}", node.value_or(0.0));
  }
  return node.is_string() ? quote(node.value_or(std::string_view())) : "a table, list or date";
}

/// Sets the value, or else says what it should be.
template <typename Value>
std::optional<std::string> set_value(Value& target, const SettingKey& key, const toml::node& node) {
  if constexpr (std::is_same_v<Value, bool>) {
    const std::optional<bool> value = parse_yes_no(node.value_or(shown_value(node)));
    target = value.value_or(target);
    return value ? std::nullopt : std::optional<std::string>("write true or false");
  } else {
    constexpr bool kWhole = !std::is_same_v<Value, double>;
    const double value = node.is_number() ? node.value_or(-1.0) : -1.0;
    if (std::isnan(value) || value < key.least || value > key.most || (kWhole && value != std::floor(value))) {
      return fmt::format("give a {}number from {} to {}, without quotation marks", kWhole ? "whole " : "", key.least,
                         key.most);
    }
    if constexpr (std::is_arithmetic_v<Value>) {
      target = static_cast<Value>(value);
    } else if constexpr (std::is_same_v<Value, std::optional<int>>) {
      target = static_cast<int>(value);
    } else {
      target = Minutes{static_cast<int>(value)};
    }
    return std::nullopt;
  }
}

std::optional<std::string> set_value(std::vector<std::string>& target, const SettingKey& /*key*/,
                                     const toml::node& node) {
  const toml::array* const names = node.as_array();
  if (names == nullptr || names->empty() || !names->is_homogeneous(toml::node_type::string)) {
    return R"(give one name or more, as in ["DEN", "ORD"], or leave the key out)";
  }
  for (const toml::node& name : *names) {
    target.push_back(name.value_or(std::string()));
  }
  return std::nullopt;
}

std::string format_value(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    text += text.empty() ? "[\"" : ", \"";
    for (const char letter : name) {
      text.append(letter == '"' || letter == '\\' ? 1 : 0, '\\') += letter;
    }
    text += '"';
  }
  return text.empty() ? text : text + "]";
}

template <typename Value>
std::string format_value(const Value& value) {
  if constexpr (std::is_arithmetic_v<Value>) {
    return fmt::format("{}", value);
  } else if constexpr (std::is_same_v<Value, std::optional<int>>) {
    return value ? std::to_string(*value) : "";
  } else {
    const std::optional<Minutes> minutes = value;
    return minutes ? std::to_string(minutes->count()) : "";
  }
}

}  // namespace

void read_settings(const Source& source, std::span<const SettingKey> keys, std::string_view noun,
                   Diagnostics& diagnostics) {
  const toml::table table = parse_toml(source, noun, diagnostics);
  for (const auto& entry : table) {
    const std::string_view name = entry.first.str();
    const toml::node& node = entry.second;
    const std::size_t line = node.source().begin.line;
    const auto key = std::ranges::find(keys, name, &SettingKey::name);
    if (key == keys.end()) {
      Nearest nearest(name);
      for (const SettingKey& known : keys) {
        nearest.consider(known.name);
      }
      diagnostics.error({source.name, line, fmt::format("{} is not a {}", quote(name), noun),
                         node.is_table() ? fmt::format("write the {}s at the top of the file, under no [section]", noun)
                                         : fmt::format("did you mean {}?", nearest.best())});
    } else if (const auto remedy = std::visit([&](auto* value) { return set_value(*value, *key, node); }, key->value)) {
      diagnostics.error({source.name, line, fmt::format("{} cannot be {}", name, shown_value(node)), *remedy});
    }
  }
}

std::string format_setting(const SettingKey& key) {
  const std::string value = std::visit([](const auto* each) { return format_value(*each); }, key.value);
  return value.empty() ? "" : fmt::format("{} = {}\n", key.name, value);
}

}  // namespace irops
