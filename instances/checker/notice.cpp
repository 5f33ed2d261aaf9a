#include <fmt/core.h>

#include <algorithm>

#include "instances/added_flights.hpp"
#include "instances/checker.hpp"
#include "instances/diversions.hpp"
#include "instances/positions.hpp"
#include "instances/time_zone.hpp"

namespace irops {

std::vector<Violation> check_notice(const Network& network, const Plan& start, Time now, const Plan& plan) {
  const Rules& rules = network.rules;
  const FlownNetwork flown(network, plan);
  const Plan before = with_added(with_diversions(network, start, plan.diversions), plan.added);
  std::vector<Violation> found;
  const auto require = [&](const char* rule, const std::string& who, FlightId id, std::optional<Minutes> notice,
                           Minutes briefing) {
    const Time departure = plan.flights[id].departure;
    const Time ready = notice ? now + *notice + briefing : now;
    if (plan.flights[id].operated && departure > now && departure < ready) {
      found.push_back(
          {rule, fmt::format("{} is told at {} and can leave at {}, but {} leaves at {}", who, format_time(now),
                             format_time(ready), flown.network().flights[id].name, format_time(departure))});
    }
  };
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    const Minutes briefing = rules_for(network, crew.position).briefing_minutes;
    for (const FlightId leg : plan.duties[id]) {
      const bool first = leg == plan.duties[id].front();
      if (std::ranges::count(before.duties[id], leg) > 0) {
        continue;
      }
      if (first && crew.kind == CrewKind::reserve) {
        require("reserve_notice", crew.name, leg, rules.reserve_notice_minutes, briefing);
      } else {
        require("duty_change_notice", crew.name, leg, rules.duty_change_notice_minutes, first ? briefing : Minutes{0});
      }
    }
  }
  for (const PositionId position : positions_of(network)) {
    const Table<FlightId, CrewId> were = operators_of(network, before, position);
    const Table<FlightId, CrewId> are = operators_of(network, plan, position);
    const Minutes briefing = rules_for(network, position).briefing_minutes;
    for (const FlightId id : plan.flights.ids()) {
      const bool called_already = before.flights[id].operated && !were[id].valid();
      if (!network.crews.empty() && !are[id].valid() && !called_already) {
        require("callout_notice", "a call-out", id, rules.callout_notice_minutes, briefing);
      }
    }
  }
  return found;
}

}  // namespace irops
