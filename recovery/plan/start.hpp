#pragma once

#include "recovery/solve.hpp"
#include "rulebook/day.hpp"

namespace irops {

struct Start {
  Commitments commitments;
  Plan plan;     ///< Legal, and true to the past. It may still break pins.
  Legs revised;  ///< The flights that had left in the standing plan, and cannot have left so under this disruption.
};

/// Repairs the standing plan, and then freezes what has left in it. Throws PinConflict for pins that no search could
/// meet.
[[nodiscard]] Start prepare_start(Problem problem, const Network& network, const Disruption& disruption,
                                  const Replanning& replanning);

}  // namespace irops
