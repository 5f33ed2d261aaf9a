#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// For each flight, the longest scheduled gap of the crew connections that are searched. A connection is searched if
/// either of its flights allows it.
using ConnectionLimits = Table<FlightId, Minutes>;

/// Adaptive connection times, thesis Algorithm 5: each flight's limit grows until the flight has `target` connections,
/// in and out together, or until it reaches the rules' longest sit.
[[nodiscard]] ConnectionLimits adaptive_connection_limits(const Day& day, int target);

}  // namespace irops
