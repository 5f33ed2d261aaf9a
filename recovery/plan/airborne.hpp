#pragma once

#include <vector>

#include "recovery/plan/past.hpp"

namespace irops {

/// Gives the flights in the air the first landing slots, in the order that they are due. One that would hold for longer
/// than the rules allow goes to the first listed alternate with a slot, or else to the nearest airport with one. If no
/// airport has, it holds on. Sets the arrivals of those that hold, and returns the diversions of the others.
[[nodiscard]] std::vector<Diversion> land_airborne_flights(const Day& day, Time now, Departed& departed);

}  // namespace irops
