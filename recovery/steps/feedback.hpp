#pragma once

#include "pricing/trip_search.hpp"
#include "recovery/steps/context.hpp"

namespace irops {

/// The turns that fit before the dive in `time`, as seconds or work. None if even the dive must ignore connections.
[[nodiscard]] int feedback_turns(const Day& day, const Timetable& timetable, double time);

/// The schedule stage on what breaks really cost, in place of the rules' estimate. Its relaxation and the rebooking
/// stage take turns, each starting from the other's last answer, and then it dives. `timetable` stays legal.
void solve_schedule_on_true_prices(const Context& context, const RouteMap& routes, Timetable& timetable,
                                   const branching::Budget& budget);

}  // namespace irops
