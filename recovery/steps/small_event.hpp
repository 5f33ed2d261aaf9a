#pragma once

#include "recovery/steps/step.hpp"

// A small event gets a small problem: only what it touches is open at first, and reduced costs say what else to open.

namespace irops {

/// Whether letting delays run changes so little of the plan in force that the rest can be taken as fixed.
[[nodiscard]] bool is_small_event(const Context& context);

/// Trees on the open crews and aircraft, and local search around the event until that stops gaining.
[[nodiscard]] Step solve_small_event(const Context& context);

}  // namespace irops
