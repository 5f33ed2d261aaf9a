#include "rulebook/changes.hpp"

#include "rulebook/crew_state.hpp"
#include "rulebook/kept_commitments.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

double expected_passenger_loss(const Day& day, const Plan& plan) {
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  double total = 0;
  for (const auto& [id, passengers, trip, flown, cabins] : plan.moves) {
    moved[id] += passengers;
    total += passengers * day.objective().expected_loss(plan.flights, trip);
  }
  for (const ItineraryId id : itineraries.ids()) {
    if (const Legs& trip = itineraries[id].flights; day.trip_works(plan.flights, trip)) {
      total += (itineraries[id].passengers - moved[id]) * day.objective().expected_loss(plan.flights, trip);
    }
  }
  return total;
}

double expected_crew_loss(const Day& day, const Plan& plan) {
  const Table<FlightId, FlightId> next = aircraft_successors(rotations_of(day, plan.flights), plan.flights.size());
  double total = 0;
  for (const CrewId crew : plan.duties.ids()) {
    total += FlownDuty(day, plan.flights, next, crew, plan.duties[crew]).state.expected_loss(day);
  }
  return total;
}

}  // namespace

bool is_retimed_or_moved(const Day& day, FlightId id, const FlightPlan& flight) {
  const FlightPlan& was = day.standing().flights[id];
  if (!was.operated || !flight.operated) {
    return was.operated != flight.operated;
  }
  return flight.departure != was.departure || flight.arrival != was.arrival || flight.tail != was.tail;
}

bool is_touched(const Day& day, FlightId id, const FlightPlan& flight) {
  const FlightPlan& was = day.standing().flights[id];
  return is_retimed_or_moved(day, id, flight) || (flight.operated && was.crew.valid() && !flight.crew.valid());
}

Changes count_changes(const Day& day, const Plan& plan) {
  Changes changes;
  for (const FlightId id : day.flyable()) {
    const FlightPlan& was = day.standing().flights[id];
    const FlightPlan& now = plan.flights[id];
    changes.cancellations += was.operated != now.operated ? 1 : 0;
    changes.tails += was.operated && now.operated && was.tail != now.tail ? 1 : 0;
  }
  const Table<AircraftId, Legs> rotations = rotations_of(day, plan.flights);
  for (const AircraftId tail : rotations.ids()) {
    RotationState state(day, tail);
    for (const FlightId id : rotations[tail]) {
      const FlightPlan& flight = plan.flights[id];
      changes.holds += day.is_hold(id, flight.departure, state.ready()) ? 1 : 0;
      changes.turns += day.open(id) && day.is_new_turn(state.last(), id) ? 1 : 0;
      state.extend(day, id, flight.departure, flight.arrival);
    }
  }
  for (const CrewId crew : plan.duties.ids()) {
    changes.duties += !day.disruption().absent[crew] && plan.duties[crew] != day.standing().duties[crew] ? 1 : 0;
  }
  return changes;
}

double steering_cost(const Day& day, const Plan& plan) {
  double total = day.objective().penalty() * broken_commitments(day, plan);
  if (day.steering().prices_changes()) {
    const ChangePrices& prices = day.steering().prices;
    const Changes changes = count_changes(day, plan);
    total += prices.cancellation * changes.cancellations + prices.hold * changes.holds + prices.tail * changes.tails +
             prices.turn * changes.turns + prices.duty * changes.duties;
  }
  return total +
         (day.steering().prices_risk() ? expected_passenger_loss(day, plan) + expected_crew_loss(day, plan) : 0);
}

}  // namespace irops
