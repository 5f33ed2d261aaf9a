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
  std::vector<Partial> result;
  if (!duty.state.may_go_on(day_)) {
    return result;
  }
  const FlightId last = duty.legs.empty() ? FlightId{} : duty.legs.back();
  const auto planned_next =
      last.valid() ? std::find(own.flights.begin(), own.flights.end(), last) - own.flights.begin() + 1 : 0;
  for (const FlightId next : departures_[duty.state.airport(day_)]) {
    const bool planned = planned_next < std::ssize(own.flights) && own.flights[planned_next] == next;
    const bool same_aircraft = last.valid() && next_on_aircraft_[last] == next;
    const int changes = duty.changes + (planned || same_aircraft ? 0 : 1);
    const Time departure = std::max(duty.state.ready(day_, next, same_aircraft), windows_[next].earliest);
    const bool too_long_a_sit =
        last.valid() && !planned && !limits_.empty() &&
        day_.flight(next).departure - day_.flight(last).arrival > std::max(limits_[last], limits_[next]);
    CrewState state = duty.state;
    if (changes <= max_changes_ && departure <= windows_[next].latest && !too_long_a_sit &&
        state.extend(day_, {next, departure, day_.soonest_arrival(next, departure), same_aircraft}) &&
        std::ranges::count(duty.legs, next) == 0) {
      result.push_back({duty.legs, state, changes});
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
  return descend(crew, {.state = CrewState(crew)}, visit);
}

double DutyEnumeration::estimate_count(CrewId crew) const {
  constexpr int kDescents = 20;  // The errors of many crews cancel.
  Random random(crew.index());
  double total = 0;
  for (int descent = 0; descent < kDescents; ++descent) {
    double weight = 1;
    for (std::vector<Partial> level = extensions(crew, {.state = CrewState(crew)}); !level.empty();
         level = extensions(crew, draw_from(random, level))) {
      weight *= static_cast<double>(level.size());
      total += weight;
    }
  }
  return total / kDescents;
}

}  // namespace irops
