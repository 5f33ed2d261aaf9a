#include "studies/export/duty_enumeration.hpp"

#include "recovery/plan/sampling.hpp"

namespace irops {

DutyEnumeration::DutyEnumeration(const Day& day, const Table<AircraftId, Legs>& rotations,
                                 const Table<FlightId, Window>& windows, const ExportOptions& options)
    : day_(day),
      windows_(windows),
      max_changes_(options.max_changes.value_or(day.rules().max_duty_legs)),
      limits_(options.target_connections ? adaptive_connection_limits(day, *options.target_connections)
                                         : ConnectionLimits{}),
      next_on_aircraft_(aircraft_successors(rotations, windows.size())),
      departures_(day.network().airports.size()) {
  for (const Legs& legs : rotations) {
    for (const FlightId flight : legs) {
      departures_[day.flight(flight).origin].push_back(flight);
    }
  }
}

std::vector<DutyEnumeration::Partial> DutyEnumeration::extensions(CrewId crew, const Partial& duty) const {
  const Crew& own = day_.network().crews[crew];
  const Rules& rules = day_.rules();
  std::vector<Partial> result;
  if (std::ssize(duty.legs) >= rules.max_duty_legs) {
    return result;
  }
  const FlightId last = duty.legs.empty() ? FlightId{} : duty.legs.back();
  const auto planned_next =
      last.valid() ? std::find(own.flights.begin(), own.flights.end(), last) - own.flights.begin() + 1 : 0;
  for (const FlightId next : departures_[last.valid() ? day_.flight(last).destination : own.start_airport]) {
    const bool planned = planned_next < std::ssize(own.flights) && own.flights[planned_next] == next;
    const bool same_aircraft = last.valid() && next_on_aircraft_[last] == next;
    const int changes = duty.changes + (planned || same_aircraft ? 0 : 1);
    const Time ready = last.valid() ? duty.landed + day_.crew_connection(same_aircraft)
                                    : day_.report(crew, next) + rules.briefing_minutes;
    if (changes > max_changes_ || ready > windows_[next].latest) {
      continue;
    }
    if (const Minutes sit = last.valid() ? day_.flight(next).departure - day_.flight(last).arrival : Minutes{0};
        sit > rules.max_sit_minutes ||
        (last.valid() && !planned && !limits_.empty() && sit > std::max(limits_[last], limits_[next]))) {
      continue;
    }
    const FlightId first = last.valid() ? duty.legs.front() : next;
    const Time landed = day_.soonest_arrival(next, std::max(ready, windows_[next].earliest));
    const Minutes flight_time = duty.flight_time + day_.flight(next).block();
    if (landed <= day_.duty_deadline(crew, first, static_cast<int>(duty.legs.size()) + 1) &&
        flight_time <= day_.flight_time_limit(crew, first) &&
        std::find(duty.legs.begin(), duty.legs.end(), next) == duty.legs.end()) {
      result.push_back({duty.legs, landed, flight_time, changes});
      result.back().legs.push_back(next);
    }
  }
  return result;
}

bool DutyEnumeration::descend(CrewId crew, const Partial& duty, const std::function<bool(const Legs&)>& visit) const {
  const std::vector<Partial> longer = extensions(crew, duty);
  return std::all_of(longer.begin(), longer.end(),
                     [&](const Partial& each) { return visit(each.legs) && descend(crew, each, visit); });
}

bool DutyEnumeration::for_each(CrewId crew, const std::function<bool(const Legs&)>& visit) const {
  return descend(crew, {}, visit);
}

double DutyEnumeration::estimate_count(CrewId crew) const {
  constexpr int kDescents = 20;  // The errors of many crews cancel.
  Random random(crew.index());
  double total = 0;
  for (int descent = 0; descent < kDescents; ++descent) {
    double weight = 1;
    for (std::vector<Partial> level = extensions(crew, {}); !level.empty();
         level = extensions(crew, draw_from(random, level))) {
      weight *= static_cast<double>(level.size());
      total += weight;
    }
  }
  return total / kDescents;
}

}  // namespace irops
