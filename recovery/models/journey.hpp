#pragma once

#include <vector>

#include "rulebook/crew_state.hpp"

namespace irops {

/// Flights that someone means to take in turn, an itinerary or a duty, and what delaying or breaking it costs.
struct Journey {
  Legs legs;
  std::vector<Minutes> connections;  ///< The least time after each leg but the last.
  Time start = kDistantPast;         ///< For the first departure.
  Time deadline = kDistantFuture;    ///< For the last arrival.
  DelayCost delay;                   ///< Of the last flight.
  double break_cost = 0;
  bool pays_delay_if_broken = false;
  bool broken_anyway = false;

  [[nodiscard]] bool works(const Timetable& timetable) const;
  [[nodiscard]] double cost(const Day& day, const Timetable& timetable) const;
};

[[nodiscard]] Journey itinerary_journey(const Day& day, const Legs& legs, int passengers);
/// Each duty's connections, deadline and delay cost. One that follows a rest begins with the flight before the rest.
/// The timetable says where the rests are; by default the schedule does. The caller prices a break.
[[nodiscard]] std::vector<Journey> duty_journeys(const Day& day, CrewId crew, const Legs& legs,
                                                 const Table<FlightId, FlightId>& next_on_aircraft,
                                                 const Timetable& timetable = {});

/// Where the day prices risk, each step of it is a journey whose connection or deadline is tighter by the step's
/// buffer. This adds those of `itineraries`, whose own break costs fall by as much, since a broken one pays for the
/// steps too.
void add_passenger_risks(const Day& day, const Timetable& timetable, std::vector<Journey>& itineraries);
[[nodiscard]] std::vector<Journey> duty_risks(const Day& day, const Timetable& timetable, const Journey& duty,
                                              const Table<FlightId, FlightId>& next_on_aircraft);

}  // namespace irops
