#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// Lets delays run on the day's standing plan. Flights keep their tails and crews their duties. A flight waits for its
/// aircraft, its crews and its slots, and is cancelled only if it cannot fly. A crew misses a leg only if it cannot
/// legally take it. The moves are those of the standing plan that make sense as trips, and have yet to be seated.
/// A flight that the standing plan cancels, but the crew problem has to fly, leaves after `now` if it can.
/// With `speeds_chosen`, the standing plan is more than the schedule, and may land on time by a faster cruise.
[[nodiscard]] Plan let_delays_run(const Day& day, Time now, bool speeds_chosen);

}  // namespace irops
