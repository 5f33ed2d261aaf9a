#include "recovery/models/crew/scope.hpp"

#include "recovery/plan/plans.hpp"

namespace irops {

CrewBase::CrewBase(const Day& day, Plan base)
    : plan(std::move(base)),
      rotations(rotations_of(day, plan.flights)),
      next_on_aircraft(aircraft_successors(rotations, plan.flights.size())),
      aboard(plan.flights.size()) {
  for (const CrewId crew : plan.duties.ids()) {
    for (const FlightId flight : plan.duties[crew]) {
      aboard[flight].push_back(crew);
    }
  }
}

CrewScope whole_scope(const Day& day, const CrewBase& base, bool retime) {
  CrewScope scope;
  for (const CrewId crew : day.network().crews.ids()) {
    if (!day.disruption().absent[crew]) {
      scope.crews.push_back(crew);
    }
  }
  for (const AircraftId tail : base.rotations.ids()) {
    if (retime && !base.rotations[tail].empty()) {
      scope.aircraft.push_back(tail);
    }
  }
  for (const FlightId flight : base.plan.flights.ids()) {
    if (base.plan.flights[flight].operated && !base.plan.flights[flight].crew.valid()) {
      scope.callouts.push_back(flight);
    }
  }
  return scope;
}

}  // namespace irops
