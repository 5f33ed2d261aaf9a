#pragma once

#include "recovery/steps/step.hpp"

namespace irops {

/// Branch-and-price on the draft's duties and their times. It opens the crews that are touched, and then those that
/// reduced costs ask for. It passes over a plan that it has seen.
[[nodiscard]] Step open_crews();
/// The same with no holds. It is several times as quick, and finds a simple plan that cheap-looking holds can hide.
[[nodiscard]] Step open_crews_at_fixed_times();

/// Tries the cheap swaps of aircraft on flights whose crews are in trouble, each with new duties. Another aircraft may
/// be one that an idle crew can fly, or may spare a crew a change of aircraft.
[[nodiscard]] Step swap_for_crews();

}  // namespace irops
