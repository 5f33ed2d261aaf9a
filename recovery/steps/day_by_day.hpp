#pragma once

#include "recovery/steps/step.hpp"

namespace irops {

/// Whether the horizon has so many days and flights that one model of all its pairings would not settle in time.
[[nodiscard]] bool goes_day_by_day(const Context& context);

/// New pairings for the draft on a rolling horizon, one day at a time. In the crew
/// problem they hold the flights that they need to.
void choose_duties_day_by_day(SearchState& state, const branching::SearchOptions& options,
                              const branching::Budget& budget);

}  // namespace irops
