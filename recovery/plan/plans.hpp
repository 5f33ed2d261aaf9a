#pragma once

#include "rulebook/day.hpp"

// Small operations on plans that several stages need.

namespace irops {

[[nodiscard]] Table<AircraftId, Legs> rotations_of(const Day& day, const Timetable& timetable);

/// Each aircraft's last flight among `flights`; not valid for one that flies none of them.
[[nodiscard]] Table<AircraftId, FlightId> last_flights(const Day& day, const Timetable& timetable, const Legs& flights);

/// The family of the aircraft that flies an operated flight.
[[nodiscard]] inline FamilyId family_of(const Day& day, const FlightPlan& flight) {
  return day.network().aircraft[flight.tail].family;
}

[[nodiscard]] bool trip_works(const Day& day, const Timetable& timetable, const Legs& legs);

/// `next_on_aircraft` comes from `aircraft_successors`.
[[nodiscard]] bool duty_is_legal(const Day& day, const Timetable& timetable,
                                 const Table<FlightId, FlightId>& next_on_aircraft, CrewId crew, const Legs& legs);

[[nodiscard]] double duty_cost(const Day& day, const Timetable& timetable, CrewId crew, const Legs& legs);

/// Gives each flight a qualified crew that is aboard, if there is one.
void name_operators(const Day& day, Plan& plan);

/// Takes cancelled flights out of the duties, cuts each back until it is legal, and names the operators.
void cut_back_duties(const Day& day, Plan& plan);

/// The plan with this timetable in which crews fly what they can of their planned duties, or in a re-plan of their
/// standing ones.
[[nodiscard]] Plan with_planned_duties(const Day& day, Timetable timetable);

}  // namespace irops
