#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// The day's standing plan with legal times, tails and duties: flights wait as they must, and duties are cut back.
/// Its moves are those that make sense as trips, and have yet to be seated. Without `keep_tails`, which only the
/// integrated problem heeds, a flight may take any aircraft of its family, as when delays simply run.
[[nodiscard]] Plan repaired(Problem problem, const Day& day, bool keep_tails);

}  // namespace irops
