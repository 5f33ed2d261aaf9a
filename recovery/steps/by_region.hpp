#pragma once

#include "recovery/steps/step.hpp"

namespace irops {

/// How many parts a day is cut into. Pricing takes time in proportion to crews times flights, so above one, a model of
/// the whole day would get too few rounds.
[[nodiscard]] int region_count(const Context& context);

/// New duties for the draft, which `base` indexes, with each region's on a thread of its own. `holds` may be null.
void choose_duties_by_region(SearchState& state, int count, const IndexedPlan& base, const HoldCosts* holds,
                             const branching::SearchOptions& options, const branching::Budget& budget);

}  // namespace irops
