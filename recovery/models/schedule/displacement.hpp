#pragma once

#include "recovery/plan/context.hpp"

namespace irops {

/// What the schedule's breaks really cost passengers, at the margin of one timetable.
struct DisplacementCosts {
  Table<ItineraryId, double> of_breaking;
  /// What cancelling a flight costs beyond its own itineraries: its seats are lost to the displaced of others.
  Table<FlightId, double> of_losing_seats;
  Table<FlightId, double> of_one_seat;  ///< To the displaced.
};

/// `seat_duals` are the rebooking stage's, for this plan.
[[nodiscard]] DisplacementCosts price_displacement(const Context& context, const Plan& plan,
                                                   const Table<FlightId, double>& seat_duals);

}  // namespace irops
