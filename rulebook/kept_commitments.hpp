#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// Whether a legal plan leaves settled flights alone, and has every crew and passenger go on from where they are.
/// Crews also have the notice that is due to them.
[[nodiscard]] bool true_to_the_past(const Day& day, const Plan& plan);

[[nodiscard]] int broken_pins(const Day& day, const Plan& plan);

/// The flights that fly with no crew, where no call-out can be had in time.
[[nodiscard]] Legs missing_crews(const Day& day, const Plan& plan, PositionId position);
/// Those of each position in turn.
[[nodiscard]] Legs missing_crews(const Day& day, const Plan& plan);

/// Those two together: what a search may start with, and has to be rid of by its end.
[[nodiscard]] int broken_commitments(const Day& day, const Plan& plan);

[[nodiscard]] bool leaves_alone_what_is_kept(const Day& day, const Plan& plan);

}  // namespace irops
