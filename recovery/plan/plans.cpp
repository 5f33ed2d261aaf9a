#include "recovery/plan/plans.hpp"

namespace irops {

Table<AircraftId, Legs> rotations_of(const Day& day, const Timetable& timetable) {
  Table<AircraftId, Legs> rotations(day.network().aircraft.size());
  for (const FlightId flight : timetable.ids()) {
    if (timetable[flight].operated) {
      rotations[timetable[flight].tail].push_back(flight);
    }
  }
  for (Legs& legs : rotations) {
    std::sort(legs.begin(), legs.end(), [&](FlightId left, FlightId right) {
      return std::pair(timetable[left].departure, left) < std::pair(timetable[right].departure, right);
    });
  }
  return rotations;
}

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

bool trip_works(const Day& day, const Timetable& timetable, const Legs& legs) {
  Time ready = kDistantPast;
  for (const FlightId flight : legs) {
    if (!timetable[flight].operated || timetable[flight].departure < ready) {
      return false;
    }
    ready = timetable[flight].arrival + day.rules().passenger_connection_minutes;
  }
  return true;
}

bool duty_is_legal(const Day& day, const Timetable& timetable, const Table<FlightId, FlightId>& next_on_aircraft,
                   CrewId crew, const Legs& legs) {
  if (legs.empty()) {
    return true;
  }
  const Rules& rules = day.rules();
  if (day.disruption().absent[crew] || std::ssize(legs) > rules.max_duty_legs) {
    return false;
  }
  const Time report = day.report(crew, legs.front());
  AirportId airport = day.network().crews[crew].start_airport;
  FlightId previous;
  Minutes flight_time{0};
  for (const FlightId flight : legs) {
    const Time ready = previous.valid()
                           ? timetable[previous].arrival + day.crew_connection(next_on_aircraft[previous] == flight)
                           : report + rules.briefing_minutes;
    if (!timetable[flight].operated || day.flight(flight).origin != airport || timetable[flight].departure < ready ||
        (previous.valid() && day.flight(flight).departure - day.flight(previous).arrival > rules.max_sit_minutes)) {
      return false;
    }
    airport = day.flight(flight).destination;
    previous = flight;
    flight_time += day.flight(flight).block();
  }
  return timetable[previous].arrival <= day.duty_deadline(crew, legs.front(), static_cast<int>(legs.size())) &&
         flight_time <= day.flight_time_limit(crew, legs.front());
}

double duty_cost(const Day& day, const Timetable& timetable, CrewId crew, const Legs& legs) {
  return day.duty_cost(crew, legs, legs.empty() ? Time{} : timetable[legs.back()].arrival);
}

void name_operators(const Day& day, Plan& plan) {
  for (FlightPlan& flight : plan.flights) {
    flight.crew = {};
  }
  for (const CrewId id : plan.duties.ids()) {
    const Crew& crew = day.network().crews[id];
    for (const FlightId leg : plan.duties[id]) {
      FlightPlan& flight = plan.flights[leg];
      // Where several are aboard, the crew that was planned for the flight keeps it.
      if (day.may_operate(id, leg, family_of(day, flight)) &&
          (!flight.crew.valid() || std::find(crew.flights.begin(), crew.flights.end(), leg) != crew.flights.end())) {
        flight.crew = id;
      }
    }
  }
}

void cut_back_duties(const Day& day, Plan& plan) {
  const Table<FlightId, FlightId> next = aircraft_successors(rotations_of(day, plan.flights), plan.flights.size());
  for (const CrewId crew : plan.duties.ids()) {
    std::erase_if(plan.duties[crew], [&](FlightId flight) { return !plan.flights[flight].operated; });
    while (!duty_is_legal(day, plan.flights, next, crew, plan.duties[crew])) {
      plan.duties[crew].pop_back();
    }
  }
  name_operators(day, plan);
}

Plan with_planned_duties(const Day& day, Timetable timetable) {
  Plan plan{std::move(timetable), day.first_duties(), {}};
  cut_back_duties(day, plan);
  return plan;
}

}  // namespace irops
