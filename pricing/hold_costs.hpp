#pragma once

#include <vector>

#include "rulebook/day.hpp"

namespace irops {

/// By flight and minute, what holding that flight alone would cost passengers and other crews, there and downstream.
/// Each list starts at a hold of nothing, never falls, and ends at the longest hold that is worth a look and allowed.
using HoldCosts = Table<FlightId, std::vector<float>>;

[[nodiscard]] HoldCosts price_holds(const Day& day, const Timetable& timetable,
                                    const Table<AircraftId, Legs>& rotations);

}  // namespace irops
