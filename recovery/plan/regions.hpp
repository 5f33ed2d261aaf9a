#pragma once

#include "recovery/plan/reduction.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {

/// Cuts the scope's crews and call-outs into `count` scopes that share none. Airports are grown into regions of about
/// equal traffic from random seeds, and a crew goes to the region that its flights touch most.
[[nodiscard]] std::vector<Scope> cut_into_regions(const Day& day, const IndexedPlan& plan, const Scope& whole,
                                                  int count, Random& random);

}  // namespace irops
