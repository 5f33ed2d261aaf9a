#pragma once

#include "recovery/steps/context.hpp"

namespace irops {

/// The crew problem's first plan: delays run along the given rotations, and crews fly what they can of their duties.
[[nodiscard]] Plan first_crew_plan(const Day& day);

/// Improves the incumbent of the crew problem until the budget ends or the gap is small enough.
void recover_crews(const Context& context, const branching::Budget& budget);

}  // namespace irops
