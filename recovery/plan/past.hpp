#pragma once

#include <optional>

#include "recovery/options/solve_options.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// The flights that are known to have left.
using Departed = Table<FlightId, std::optional<FlightPlan>>;

/// Those that the disruption records, those before them on their aircraft, and those that the start has leave by `now`.
/// The start is believed unless the disruption says that the flight itself has not left, or its aircraft cannot have
/// been there. Arrivals that are not recorded are as expected, whether or not there is a slot.
/// `day` has the pins and the standing plan, and no freeze.
[[nodiscard]] Departed find_departed(const Day& day, const Replanning& replanning);

/// The standing plan with that past in it.
[[nodiscard]] Plan with_departed(const Day& day, const Replanning& replanning, const Departed& departed);

}  // namespace irops
