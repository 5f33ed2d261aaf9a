#include <fmt/core.h>

#include <algorithm>

#include "instances/checker.hpp"
#include "instances/diversions.hpp"
#include "instances/time_zone.hpp"

namespace irops {

std::vector<Violation> check_notice(const Network& network, const Plan& start, Time now, const Plan& plan) {
  const Rules& rules = network.rules;
  const FlownNetwork flown(network, plan.diversions);
  const Plan before = with_diversions(network, start, plan.diversions);
  std::vector<Violation> found;
  const auto require = [&](const char* rule, const std::string& who, FlightId id, std::optional<Minutes> notice,
                           bool briefs) {
    const Time departure = plan.flights[id].departure;
    const Time ready = notice ? now + *notice + (briefs ? rules.briefing_minutes : Minutes{0}) : now;
    if (plan.flights[id].operated && departure > now && departure < ready) {
      found.push_back(
          {rule, fmt::format("{} is told at {} and can leave at {}, but {} leaves at {}", who, format_time(now),
                             format_time(ready), flown.network().flights[id].name, format_time(departure))});
    }
  };
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    for (const FlightId leg : plan.duties[id]) {
      const bool first = leg == plan.duties[id].front();
      if (std::ranges::count(before.duties[id], leg) > 0) {
        continue;
      }
      if (first && crew.kind == CrewKind::reserve) {
        require("reserve_notice", crew.name, leg, rules.reserve_notice_minutes, true);
      } else {
        require("duty_change_notice", crew.name, leg, rules.duty_change_notice_minutes, first);
      }
    }
  }
  for (const FlightId id : plan.flights.ids()) {
    const bool called_already = before.flights[id].operated && !before.flights[id].crew.valid();
    if (!network.crews.empty() && !plan.flights[id].crew.valid() && !called_already) {
      require("callout_notice", "a call-out", id, rules.callout_notice_minutes, true);
    }
  }
  return found;
}

}  // namespace irops
