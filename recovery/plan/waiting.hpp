#pragma once

#include "rulebook/day.hpp"

namespace irops {

struct WaitingOptions {
  /// A flight that the plan cancels, but the crew problem has to fly, leaves after it if it can. So does an onward leg.
  Time now = kDistantPast;
  /// A flight that the plan has leave by then keeps even an arrival on time, which a faster cruise may have bought.
  Time speeds_stand_until = kDistantPast;
  /// Nothing that the plan has after `now` may move before it, even to be within its latest time.
  bool now_is_real = true;
  bool flies_without_crew = false;  ///< Even where no call-out can be had. Such a plan is not legal.
};

/// Lets delays run on a plan. Flights keep their tails and crews their duties. A flight waits for its aircraft, its
/// crews and its slots, and is cancelled only if it cannot fly. A crew misses a leg only if it cannot legally take it.
/// What the day says has left is as `wanted` has it, with its crews aboard. The moves are those of `wanted` that make
/// sense as trips, and have yet to be seated.
[[nodiscard]] Plan let_delays_run(const Day& day, const Plan& wanted, const WaitingOptions& options);

}  // namespace irops
