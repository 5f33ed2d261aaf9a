#pragma once

#include "branching/budget.hpp"
#include "recovery/plan/context.hpp"
#include "recovery/plan/indexed_plan.hpp"

namespace irops {

/// Undoes each decision that saves nothing, or less than its price. Nothing if there is none.
[[nodiscard]] std::optional<Plan> without_idle_changes(const Context& context, const IndexedPlan& waiting,
                                                       const Plan& plan, const branching::Budget& budget);

/// Undoes the decisions that save least until at most `most` changes are left, or no more can be undone.
[[nodiscard]] Plan within_cap(const Context& context, const IndexedPlan& waiting, Plan plan, int most);

}  // namespace irops
