#pragma once

#include "recovery/steps/step.hpp"

// A small event gets a small problem: only what it touches is open at first, and reduced costs say what else to open.

namespace irops {

/// Whether letting delays run changes so little of the plan in force that the rest can be taken as fixed.
[[nodiscard]] bool is_small_event(const Context& context);

/// Branch-and-price on the draft's duties and their times.
[[nodiscard]] Step open_crews();
/// Branch-and-price on the draft's times, cancellations and tails.
[[nodiscard]] Step open_aircraft();

/// Those two, local search around the event, and rebooking, until none of them gains.
[[nodiscard]] Step solve_small_event(const Context& context);

}  // namespace irops
