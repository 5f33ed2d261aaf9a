#pragma once

#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "rulebook/rotation_state.hpp"

namespace irops {

struct RotationLeg {
  FlightId flight;
  Window window;
  std::vector<Time> cheaper_from;  ///< The only times at which leaving later can cost less.
};

struct RotationTiming {
  double cost = std::numeric_limits<double>::infinity();  ///< Infinity if the windows allow no timing.
  std::vector<Time> departures;
};

/// The cheapest departures for one aircraft's flights, exact to the minute. `cost` prices one leg at one departure.
[[nodiscard]] RotationTiming cheapest_timing(const Day& day, AircraftId tail, std::span<const RotationLeg> legs,
                                             const std::function<double(int leg, Time departure)>& cost);

}  // namespace irops
