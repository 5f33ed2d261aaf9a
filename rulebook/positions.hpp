#pragma once

#include <vector>

#include "rulebook/day.hpp"

// Where aircraft end the day, against where they are wanted.

namespace irops {

struct DayEnd {
  AirportId airport;
  Time time;
};

/// `last` is the aircraft's last flight, and need not be valid if it flies no open one.
[[nodiscard]] DayEnd day_end(const Day& day, const Timetable& timetable, AircraftId tail, FlightId last);

[[nodiscard]] double maintenance_cost(const Day& day, AircraftId tail, DayEnd end);

/// When the aircraft can stand in for one that is wanted there.
[[nodiscard]] inline Time stands_in_from(const Day& day, AircraftId tail, DayEnd end) {
  return std::max(end.time, day.back_in_service(tail));
}

/// Matches as many wants as it can to the aircraft at one airport, and leaves in `due` the wants that stay unmet:
/// the latest that it could leave.
void meet_wants(std::vector<Time>& due, std::vector<Time>& standing_from);

}  // namespace irops
