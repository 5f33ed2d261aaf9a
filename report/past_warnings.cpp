#include "report/past_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "instances/features.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

std::string some_flights(const Network& network, const Legs& flights) {
  constexpr std::size_t kMostNamed = 5;
  std::string text;
  for (std::size_t each = 0; each < std::min(kMostNamed, flights.size()); ++each) {
    text += (each == 0 ? "" : ", ") + network.flights[flights[each]].name;
  }
  return text + (flights.size() > kMostNamed ? " and more" : "");
}

Legs left_with_no_movement(const Network& network, const Disruption& disruption, const Plan& plan) {
  Table<FlightId, bool> recorded(network.flights.size(), false);
  for (const Movement& movement : disruption.movements) {
    recorded[movement.flight] = true;
  }
  Legs flights;
  for (const FlightId id : network.flights.ids()) {
    if (!recorded[id] && plan.flights[id].operated && plan.flights[id].departure <= plan.now) {
      flights.push_back(id);
    }
  }
  return flights;
}

}  // namespace

std::vector<std::string> past_warnings(const Network& network, const Disruption& disruption,
                                       const Replanning& replanning, const SolveResult& result) {
  const Plan& plan = result.plan;
  const Rules& rules = network.rules;
  std::vector<std::string> warnings;
  if (!result.revised.empty()) {
    warnings.push_back(fmt::format(
        "{} of the flights up to --now cannot have flown as --start says, and are changed: {}; check the disruption "
        "against what happened, or give their real times in movements.csv",
        result.revised.size(), some_flights(network, result.revised)));
  }
  if (plan.now && replanning.now && *plan.now > *replanning.now) {
    warnings.push_back(fmt::format(
        "movements.csv or --start has flights that left after --now, which is moved on to {}", format_time(*plan.now)));
  }
  if (const Legs presumed = disruption.movements.empty() ? Legs{} : left_with_no_movement(network, disruption, plan);
      plan.now && !presumed.empty()) {
    warnings.push_back(
        fmt::format("{} of the flights up to {} have no row in movements.csv, and are taken to have left: {}; give any "
                    "that has not "
                    "an earliest_departure in delays.csv",
                    presumed.size(), format_time(*plan.now), some_flights(network, presumed)));
  }
  if (!plan.now && !replanning.now &&
      (rules.callout_notice_minutes || rules.reserve_notice_minutes || rules.duty_change_notice_minutes)) {
    warnings.emplace_back("notice runs from --now, so without it every crew is taken to have been told in time");
  }
  if ((rules.max_speedup_percent > 0 || rules.max_slowdown_percent > 0) && result.verdict.schedule_objective &&
      is_detailed(Problem::integrated, network)) {
    warnings.emplace_back(
        "the rules allow other cruise speeds, but a network with details is solved at the planned ones");
  }
  std::vector<Violation> past = result.verdict.past_violations;
  if (const auto unlisted =
          std::erase_if(past, [](const Violation& each) { return each.rule == "unlisted_alternate"; });
      unlisted > 0) {
    warnings.push_back(
        fmt::format("{} of the flights in the air have no listed alternate that is open, and divert to the nearest "
                    "airport that is; "
                    "list alternates in the network's alternates.csv",
                    unlisted));
  }
  if (!past.empty()) {
    warnings.push_back(fmt::format(
        "flights that have left break the rules, and the plan goes on from there: {}{}", past.front().message,
        past.size() > 1 ? fmt::format(", and {} more in summary.json", past.size() - 1) : ""));
  }
  return warnings;
}

}  // namespace irops
