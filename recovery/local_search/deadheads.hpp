#pragma once

#include "pricing/trip_search.hpp"
#include "recovery/plan/reduction.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {

/// Up to `most` flights that could bring the scope's crews to its flights, or home from them. It looks only at the
/// routes that they need, so its time does not grow with the day.
[[nodiscard]] Legs useful_deadheads(const Day& day, const RouteMap& routes, const IndexedPlan& plan, const Scope& scope,
                                    int most, Random& random);

}  // namespace irops
