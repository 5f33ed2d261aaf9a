#pragma once

#include "pricing/trip_search.hpp"

// Where call-outs are limited, the searches still leave flights to them, at a high price. These make such a plan one
// that can be flown.

namespace irops {

/// The open flights that no crew of any family could reach in time, and no call-out can fly. Every plan cancels them.
[[nodiscard]] Legs beyond_any_crew(const Day& day);

/// Each flight with no crew waits for a call-out if one can come, and is otherwise cancelled, with all that depends on
/// it. The crew problem cancels nothing, so there it may stay without.
[[nodiscard]] Plan without_missing_crews(const Day& day, const RouteMap& routes, const Plan& plan);

/// The same, after sending reserves and crews that have finished to as many of those flights as they can reach. A crew
/// may deadhead there, and the flight then waits for it.
[[nodiscard]] Plan with_crews_sent(const Day& day, const RouteMap& routes, Plan plan);

/// The first plan with the flights that it cancels for want of a crew flying after all, without one.
[[nodiscard]] Plan as_if_crews_were_found(const Day& day, const RouteMap& routes, Plan first);

}  // namespace irops
