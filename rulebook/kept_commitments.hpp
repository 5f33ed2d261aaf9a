#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// Whether a legal plan leaves settled flights alone, and has every crew and passenger go on from where they are.
[[nodiscard]] bool true_to_the_past(const Day& day, const Plan& plan);

[[nodiscard]] int broken_pins(const Day& day, const Plan& plan);

[[nodiscard]] bool leaves_alone_what_is_kept(const Day& day, const Plan& plan);

}  // namespace irops
