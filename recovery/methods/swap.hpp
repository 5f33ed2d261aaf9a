#pragma once

#include "recovery/options/guidance.hpp"
#include "recovery/plan/fixings.hpp"

// The swap heuristics, thesis Algorithms 3 and 4. In `running`, delays run and no flight waits for a crew.

namespace irops {

/// Freezes the planned duties that still work, but for the few that can trade most with each broken one.
[[nodiscard]] Fixings freeze_duties(const Day& day, const Plan& running, const Guidance& guidance);

/// The same for rotations. The flights of one that is kept may be cancelled, but not delayed (4.3).
[[nodiscard]] Fixings freeze_rotations(const Day& day, const Timetable& running, const Guidance& guidance);

}  // namespace irops
