#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"

// Rules of thumb (thesis chapter 4).

namespace irops::learning {

enum class Comparison : std::uint8_t { under, at_most, equal, at_least, over };

struct Condition {
  std::size_t feature = 0;  ///< A position in `rule_feature_names`.
  Comparison comparison = Comparison::equal;
  double threshold = 0;

  [[nodiscard]] bool holds(double value) const;
  bool operator==(const Condition&) const = default;
};

enum class Advice : std::uint8_t { prefer, avoid, limit };

struct RuleOfThumb {
  Advice advice = Advice::prefer;
  Minutes limit{0};
  std::vector<Condition> conditions;
  std::string remark;  ///< Such as its support and precision. It has no effect.

  [[nodiscard]] bool applies(const std::vector<double>& row) const;
  bool operator==(const RuleOfThumb&) const = default;
};

struct Ruleset {
  Problem problem = Problem::crew;
  std::vector<RuleOfThumb> rules;
  /// Other values for the numeric thresholds, in the order of the file.
  std::vector<std::vector<double>> variations;

  bool operator==(const Ruleset&) const = default;
};

/// The aggregate features, and for follow-ons then the quarter of the day.
[[nodiscard]] std::vector<std::string> rule_feature_names(Problem problem);

/// Whether a variation may change the threshold: it is not that of the aircraft plan or the quarter.
[[nodiscard]] bool is_numeric(Problem problem, const Condition& condition);
[[nodiscard]] std::vector<Condition> numeric_conditions(const Ruleset& ruleset);

/// The ruleset and then its variations. Without any, every threshold is a fifth lower, and then a fifth higher.
[[nodiscard]] std::vector<Ruleset> versions_of(const Ruleset& ruleset);

/// For each planned duty, its follow-ons that a rule prefers less those that one avoids.
[[nodiscard]] Table<CrewId, int> duty_conformity(const Ruleset& ruleset, const Network& network,
                                                 const Disruption& disruption);
/// For each planned rotation, its flights whose delay a rule limits.
[[nodiscard]] Table<AircraftId, int> rotation_conformity(const Ruleset& ruleset, const Network& network,
                                                         const Disruption& disruption);

}  // namespace irops::learning
