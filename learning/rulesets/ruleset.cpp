#include "learning/rulesets/ruleset.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"

namespace irops::learning {
namespace {

constexpr std::array kDefaultVariations{0.8, 1.2};

bool advises(const Ruleset& ruleset, Advice advice, const std::vector<double>& row) {
  return std::ranges::any_of(ruleset.rules,
                             [&](const RuleOfThumb& rule) { return rule.advice == advice && rule.applies(row); });
}

Ruleset with_thresholds(Ruleset ruleset, const std::vector<double>& thresholds) {
  auto threshold = thresholds.begin();
  for (RuleOfThumb& rule : ruleset.rules) {
    for (Condition& condition : rule.conditions) {
      condition.threshold = is_numeric(ruleset.problem, condition) ? *threshold++ : condition.threshold;
    }
  }
  ruleset.variations.clear();
  return ruleset;
}

}  // namespace

bool Condition::holds(double value) const {
  const std::array outcomes{(value < threshold), value <= threshold, value == threshold, value >= threshold,
                            (value > threshold)};
  return outcomes[static_cast<std::size_t>(comparison)];
}

bool RuleOfThumb::applies(const std::vector<double>& row) const {
  return std::ranges::all_of(conditions, [&](const Condition& each) { return each.holds(row[each.feature]); });
}

std::vector<std::string> rule_feature_names(Problem problem) {
  if (problem == Problem::integrated) {
    return names_of(std::span(flight_feature_names()).first(kAggregateFlightFeatures));
  }
  std::vector<std::string> names = names_of(std::span(follow_on_feature_names()).first(kAggregateFollowOnFeatures));
  names.emplace_back("quarter");
  return names;
}

bool is_numeric(Problem problem, const Condition& condition) {
  return problem == Problem::integrated || condition.feature < kInAircraftPlan;
}

std::vector<Condition> numeric_conditions(const Ruleset& ruleset) {
  std::vector<Condition> conditions;
  for (const RuleOfThumb& rule : ruleset.rules) {
    std::ranges::copy_if(rule.conditions, std::back_inserter(conditions),
                         [&](const Condition& condition) { return is_numeric(ruleset.problem, condition); });
  }
  return conditions;
}

std::vector<Ruleset> versions_of(const Ruleset& ruleset) {
  std::vector<Ruleset> versions{ruleset};
  for (const std::vector<double>& thresholds : ruleset.variations) {
    versions.push_back(with_thresholds(ruleset, thresholds));
  }
  for (const double factor : kDefaultVariations) {
    std::vector<double> thresholds;
    for (const Condition& condition : numeric_conditions(ruleset)) {
      thresholds.push_back(std::round(factor * condition.threshold));
    }
    if (ruleset.variations.empty() && !thresholds.empty()) {
      versions.push_back(with_thresholds(ruleset, thresholds));
    }
  }
  return versions;
}

Table<CrewId, int> duty_conformity(const Ruleset& ruleset, const Network& network, const Disruption& disruption) {
  const FollowOnFeatures features(network, disruption);
  Table<CrewId, int> conformity(network.crews.size(), 0);
  for (const CrewId crew : conformity.ids()) {
    const Legs& duty = network.crews[crew].flights;
    for (std::size_t leg = 1; leg < duty.size(); ++leg) {
      std::vector<double> row = features.general({duty[leg - 1], duty[leg]});
      row[kAggregateFollowOnFeatures] = features.quarter({duty[leg - 1], duty[leg]});
      conformity[crew] +=
          (advises(ruleset, Advice::prefer, row) ? 1 : 0) - (advises(ruleset, Advice::avoid, row) ? 1 : 0);
    }
  }
  return conformity;
}

Table<AircraftId, int> rotation_conformity(const Ruleset& ruleset, const Network& network,
                                           const Disruption& disruption) {
  const FlightFeatures features(network, disruption);
  Table<AircraftId, int> conformity(network.aircraft.size(), 0);
  for (const FlightId flight : network.flights.ids()) {
    conformity[network.flights[flight].tail] += advises(ruleset, Advice::limit, features.general(flight)) ? 1 : 0;
  }
  return conformity;
}

}  // namespace irops::learning
