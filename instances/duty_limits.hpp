#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "instances/network.hpp"

namespace irops {

/// How long one crew may work from one report time.
///
/// A duty is within its limits if its last leg lands, delays included, by `latest_arrival(legs)`, and the scheduled
/// block times of its legs add up to at most `flight_time`. Delays and cruise speed do not count as flight time.
/// A deadhead counts like any other leg, in both limits. That is stricter than Part 117, and it makes a duty's
/// legality depend on its own legs alone.
struct DutyLimit {
  static constexpr std::size_t kLegColumns = 7;  ///< Part 117's Table B ends with "7 or more".
  static constexpr Minutes kUnlimited{100'000'000};

  std::array<Time, kLegColumns> latest_by_legs;  ///< For 1, 2, ... legs; never later for more legs.
  Minutes flight_time = kUnlimited;

  [[nodiscard]] Time latest_arrival(std::size_t legs) const {
    return latest_by_legs[std::clamp<std::size_t>(legs, 1, kLegColumns) - 1];
  }
};

/// `due_by` and `max_duty_minutes` always hold. With `rules.part117`, so do Table B plus the extension, and Table A,
/// both by the local time of `report` at the crew's start airport.
/// That costs a time-zone look-up, so call it once for each crew and first flight. It is safe on any thread.
[[nodiscard]] DutyLimit duty_limit(const Network& network, const Crew& crew, Time report);

/// Part 117's own limits, without the extension, for a report at this local time of day.
[[nodiscard]] Minutes part117_duty_period(Minutes time_of_day, std::size_t legs);
[[nodiscard]] Minutes part117_flight_time(Minutes time_of_day);

}  // namespace irops
