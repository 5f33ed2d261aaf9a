#pragma once

#include "branching/search.hpp"
#include "recovery/models/block_model.hpp"
#include "recovery/plan/context.hpp"

namespace irops {

/// The rounds of feedback that fit before the dive in `time`, as seconds or work. None if even the dive must ignore
/// connections.
[[nodiscard]] int feedback_rounds(const Context& context, const Timetable& timetable, double time);

/// Releases the delay limits beyond which a schedule model's root finds a copy of negative reduced cost.
void release_refuted_limits(const BlockModel& model, const branching::Root& root, Fixings& fixings);

/// The schedule stage on what breaks really cost, in place of the rules' estimate. Its relaxation and the rebooking
/// stage alternate, each starting from the other's last answer, and then it dives. All of them keep
/// to the context's fixings, less the limits that they release. `timetable` stays legal.
void solve_schedule_on_true_costs(Context& context, Timetable& timetable, const branching::Budget& budget);

}  // namespace irops
