#pragma once

#include "recovery/guidance.hpp"
#include "recovery/plan/fixings.hpp"

// The swap heuristics, thesis Algorithms 3 and 4. `running` is the plan in which delays run.

namespace irops {

/// Freezes the planned duties that still work, but for the few that can trade most with each broken one.
[[nodiscard]] Fixings freeze_duties(const Day& day, const Plan& running, const Guidance& guidance);

/// The same for rotations. The flights of one that is kept may be cancelled, but not delayed (4.3).
[[nodiscard]] Fixings freeze_rotations(const Day& day, const Plan& running, const Guidance& guidance);

}  // namespace irops
