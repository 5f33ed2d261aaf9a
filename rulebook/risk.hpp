#pragma once

#include <array>
#include <optional>

#include "rulebook/day.hpp"

namespace irops {

/// The chance that an error in the forecast breaks a connection or a duty limit. It falls in steps with the minutes to
/// spare, so that a model can price each step as one more connection.
struct Risk {
  struct Step {
    Minutes buffer{0};
    double chance = 0;  ///< Counts with less than `buffer` to spare.
  };

  std::array<Step, 3> steps{};  ///< By growing buffer.

  [[nodiscard]] double chance(Minutes spare) const {
    double sum = 0;
    for (const Step& step : steps) {
      sum += spare < step.buffer ? step.chance : 0;
    }
    return sum;
  }
};

/// Of `inbound`, leaving at `departure`, landing too late for `outbound` on another aircraft. With no `outbound`, it is
/// of landing too late for a fixed time. The day has to price risk.
[[nodiscard]] Risk risk_of_missing(const Day& day, FlightId inbound, Time departure, FlightId outbound = {});

/// The standard deviation of each flight's independent delay is `minutes` plus `share` of that delay.
struct ForecastError {
  double minutes = 0;
  double share = 0;
};

/// Carries the errors along these rotations, at the times in `timetable`.
[[nodiscard]] Table<FlightId, FlightError> propagate_errors(const Day& day, const Timetable& timetable,
                                                            const Table<AircraftId, Legs>& rotations,
                                                            ForecastError error);

}  // namespace irops
