#pragma once

#include "rulebook/crew_state.hpp"

// Small operations on plans that several stages need.

namespace irops {

/// Each aircraft's last flight among `flights`; not valid for one that flies none of them.
[[nodiscard]] Table<AircraftId, FlightId> last_flights(const Day& day, const Timetable& timetable, const Legs& flights);

/// The family of the aircraft that flies an operated flight.
[[nodiscard]] inline FamilyId family_of(const Day& day, const FlightPlan& flight) {
  return day.network().aircraft[flight.tail].family;
}

/// Gives each flight a qualified crew of the first position that is aboard, if there is one.
void name_operators(const Day& day, Plan& plan);

/// Leaves each crew the `LegalPart` of its flights, and names the operators.
void cut_back_duties(const Day& day, Plan& plan);

/// The plan with this timetable in which crews fly what they can of their planned duties, or in a re-plan of their
/// standing ones.
[[nodiscard]] Plan with_planned_duties(const Day& day, Timetable timetable);

/// Whether the plan's rotations, slots and duties are legal. Changes to two parts of a plan may clash in any of these.
[[nodiscard]] bool holds_together(const Day& day, const Plan& plan);

}  // namespace irops
