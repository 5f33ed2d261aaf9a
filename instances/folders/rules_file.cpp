#include "instances/folders/rules_file.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <variant>

#include "instances/limits.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops {
namespace {

struct RuleKey {
  std::string_view name;
  std::variant<Minutes Rules::*, int Rules::*, double Rules::*, bool Rules::*> member;
  double most = 0;
  double least = 0;
};

constexpr double kMostLegs = 100;
constexpr double kLargestFactor = 100;
constexpr double kLargestShare = 10;  // Above 1 a share is a penalty; 40 is a percentage typed by mistake.
constexpr double kLargestPercent = 50;
constexpr double kLongestExtension = 120;  // 14 CFR 117.19

constexpr std::array<RuleKey, 30> kRuleKeys{{
    {"turn_minutes", &Rules::turn_minutes, kMaxMinutes},
    {"crew_connection_minutes", &Rules::crew_connection_minutes, kMaxMinutes},
    {"aircraft_change_minutes", &Rules::aircraft_change_minutes, kMaxMinutes},
    {"passenger_connection_minutes", &Rules::passenger_connection_minutes, kMaxMinutes},
    {"briefing_minutes", &Rules::briefing_minutes, kMaxMinutes},
    {"max_sit_minutes", &Rules::max_sit_minutes, kMaxMinutes},
    {"max_duty_legs", &Rules::max_duty_legs, kMostLegs, 1},
    {"max_itinerary_legs", &Rules::max_itinerary_legs, kMostLegs, 1},
    {"max_delay_minutes", &Rules::max_delay_minutes, kMaxMinutes},
    {"minimum_paid_minutes", &Rules::minimum_paid_minutes, kMaxMinutes},
    {"crew_cost_per_minute", &Rules::crew_cost_per_minute, kMaxCost},
    {"reserve_pay_factor", &Rules::reserve_pay_factor, kLargestFactor},
    {"callout_pay_factor", &Rules::callout_pay_factor, kLargestFactor},
    {"cancellation_cost", &Rules::cancellation_cost, kMaxCost},
    {"crew_change_cost", &Rules::crew_change_cost, kMaxCost},
    {"crew_transfer_cost", &Rules::crew_transfer_cost, kMaxCost},
    {"passenger_delay_cost_per_hour", &Rules::passenger_delay_cost_per_hour, kMaxCost},
    {"stranded_passenger_cost", &Rules::stranded_passenger_cost, kMaxCost},
    {"rebooked_passenger_cost", &Rules::rebooked_passenger_cost, kMaxCost},
    {"broken_itinerary_share", &Rules::broken_itinerary_share, kLargestShare},
    {"broken_duty_share", &Rules::broken_duty_share, kLargestShare},
    {"out_of_position_cost", &Rules::out_of_position_cost, kMaxCost},
    {"wrong_type_cost", &Rules::wrong_type_cost, kMaxCost},
    {"missed_maintenance_cost", &Rules::missed_maintenance_cost, kMaxCost},
    {"max_speedup_percent", &Rules::max_speedup_percent, kLargestPercent},
    {"max_slowdown_percent", &Rules::max_slowdown_percent, kLargestPercent},
    {"speedup_cost_per_minute", &Rules::speedup_cost_per_minute, kMaxCost},
    {"slowdown_saving_per_minute", &Rules::slowdown_saving_per_minute, kMaxCost},
    {"part117", &Rules::part117},
    {"part117_extension_minutes", &Rules::part117_extension_minutes, kLongestExtension},
}};

toml::table parse_toml(const Source& source, const Diagnostics& diagnostics) {
  std::string text;
  LineReader lines(source, diagnostics);
  while (const std::optional<std::string_view> line = lines.next()) {
    text.append(*line) += '\n';
    if (text.size() > kMaxRulesBytes) {
      throw InputError(source.name, lines.line(), "is longer than the limit of 32 kB", "keep only the rules in it");
    }
  }
  try {
    return toml::parse(text);
  } catch (const toml::parse_error& error) {
    throw InputError(source.name, error.source().begin.line, "is not TOML: " + std::string(error.description()),
                     "write one rule a line, as in reserve_pay_factor = 1.25 or part117 = true");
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

/// Sets the rule, or else says what its value should be.
template <typename Value>
std::optional<std::string> set_rule(Value& rule, const RuleKey& key, const toml::node& node) {
  if constexpr (std::is_same_v<Value, bool>) {
    const std::optional<bool> value = parse_yes_no(node.value_or(shown_value(node)));
    rule = value.value_or(rule);
    return value ? std::nullopt : std::optional<std::string>("write true or false");
  } else {
    constexpr bool kWhole = !std::is_same_v<Value, double>;
    const double value = node.is_number() ? node.value_or(-1.0) : -1.0;
    if (std::isnan(value) || value < key.least || value > key.most || (kWhole && value != std::floor(value))) {
      return fmt::format("give a {}number from {} to {}, without quotation marks", kWhole ? "whole " : "", key.least,
                         key.most);
    }
    rule = Value{static_cast<std::conditional_t<kWhole, int, double>>(value)};
    return std::nullopt;
  }
}

template <typename Value>
std::string format_rule(Value value) {
  if constexpr (std::is_same_v<Value, Minutes>) {
    return std::to_string(value.count());
  } else {
    return fmt::format("{}", value);
  }
}

}  // namespace

Rules read_rules(const Source& source, Diagnostics& diagnostics) {
  Rules rules;
  const toml::table table = parse_toml(source, diagnostics);
  for (const auto& entry : table) {
    const std::string_view name = entry.first.str();
    const toml::node& node = entry.second;
    const std::size_t line = node.source().begin.line;
    const auto* key = std::ranges::find(kRuleKeys, name, &RuleKey::name);
    if (key == kRuleKeys.end()) {
      Nearest nearest(name);
      for (const RuleKey& known : kRuleKeys) {
        nearest.consider(known.name);
      }
      diagnostics.error({source.name, line, quote(name) + " is not a rule",
                         node.is_table() ? "write the rules at the top of the file, under no [section]"
                                         : fmt::format("did you mean {}?", nearest.best())});
    } else if (const auto remedy =
                   std::visit([&](auto member) { return set_rule(rules.*member, *key, node); }, key->member)) {
      diagnostics.error({source.name, line, fmt::format("{} cannot be {}", name, shown_value(node)), *remedy});
    }
  }
  if (!rules.part117 && rules.part117_extension_minutes > Minutes{0}) {
    diagnostics.warning({source.name, 0, "part117_extension_minutes has no effect", "add part117 = true"});
  }
  return rules;
}

std::string format_rules(const Rules& rules) {
  const Rules defaults;
  std::string text(kRulesHeading);
  for (const RuleKey& key : kRuleKeys) {
    std::visit(
        [&](auto member) {
          if (rules.*member != defaults.*member) {
            text += fmt::format("{} = {}\n", key.name, format_rule(rules.*member));
          }
        },
        key.member);
  }
  return text;
}

}  // namespace irops
