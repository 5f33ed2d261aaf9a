#include "recovery/plan/indexed_plan.hpp"

namespace irops {

IndexedPlan::IndexedPlan(const Day& day, Plan base)
    : plan(std::move(base)),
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
}

}  // namespace irops
