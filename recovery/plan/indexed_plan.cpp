#include "recovery/plan/indexed_plan.hpp"

namespace irops {

IndexedPlan::IndexedPlan(const Day& day, Plan base, PositionId decided)
    : position(decided),
      plan(std::move(base)),
      rotations(rotations_of(day, plan.flights)),
      next_on_aircraft(aircraft_successors(rotations, plan.flights.size())),
      aboard(plan.flights.size()),
      capacity(day) {
  for (const CrewId crew : plan.duties.ids()) {
    for (const FlightId flight : plan.duties[crew]) {
      aboard[flight].push_back(crew);
    }
  }
  for (const FlightId flight : plan.flights.ids()) {
    capacity.book(flight, plan.flights[flight]);
  }
  if (position != kFirstPosition) {
    const Table<FlightId, CrewId> operators = operators_of(day.network(), plan, position);
    for (const FlightId flight : plan.flights.ids()) {
      plan.flights[flight].crew = operators[flight];
    }
  }
}

}  // namespace irops
