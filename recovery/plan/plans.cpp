#include "recovery/plan/plans.hpp"

#include "recovery/plan/capacity_ledger.hpp"
#include "rulebook/pairings.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {

Table<AircraftId, FlightId> last_flights(const Day& day, const Timetable& timetable, const Legs& flights) {
  Table<AircraftId, FlightId> last(day.network().aircraft.size());
  for (const FlightId flight : flights) {
    if (timetable[flight].operated) {
      FlightId& latest = last[timetable[flight].tail];
      latest = latest.valid() && timetable[latest].departure > timetable[flight].departure ? latest : flight;
    }
  }
  return last;
}

void name_operators(const Day& day, Plan& plan) {
  for (FlightPlan& flight : plan.flights) {
    flight.crew = {};
  }
  for (const CrewId crew : plan.duties.ids()) {
    for (const FlightId leg : plan.duties[crew]) {
      FlightPlan& flight = plan.flights[leg];
      // Where several are aboard, the crew that was to operate the flight still does.
      if (day.position(crew) == kFirstPosition && may_operate(day, crew, leg, family_of(day, flight)) &&
          (!flight.crew.valid() || day.standing().flights[leg].crew == crew)) {
        flight.crew = crew;
      }
    }
  }
}

void cut_back_duties(const Day& day, Plan& plan) {
  const Table<FlightId, FlightId> next = aircraft_successors(rotations_of(day, plan.flights), plan.flights.size());
  for (const CrewId crew : plan.duties.ids()) {
    Legs& duty = plan.duties[crew];
    const LegalPart part(day, plan.flights, next, crew, duty);
    std::size_t kept = 0;
    for (std::size_t leg = 0; leg < duty.size(); ++leg) {
      duty[kept] = duty[leg];
      kept += part.has(leg) ? 1 : 0;
    }
    duty.resize(kept);
  }
  name_operators(day, plan);
}

Plan with_planned_duties(const Day& day, Timetable timetable) {
  Plan plan{std::move(timetable), day.first_duties(), {}};
  cut_back_duties(day, plan);
  return plan;
}

bool holds_together(const Day& day, const Plan& plan) {
  const Table<AircraftId, Legs> rotations = rotations_of(day, plan.flights);
  CapacityLedger capacity(day);
  for (const AircraftId tail : rotations.ids()) {
    RotationState state(day, tail);
    for (const FlightId id : rotations[tail]) {
      const FlightPlan& flight = plan.flights[id];
      if (!state.extend(day, id, flight.departure, flight.arrival) ||
          !capacity.fits(id, flight.departure, flight.arrival)) {
        return false;
      }
      capacity.book(id, flight);
    }
  }
  const Table<FlightId, FlightId> next = aircraft_successors(rotations, plan.flights.size());
  for (const CrewId crew : plan.duties.ids()) {
    if (!FlownDuty(day, plan.flights, next, crew, plan.duties[crew]).legal) {
      return false;
    }
  }
  return true;
}

}  // namespace irops
