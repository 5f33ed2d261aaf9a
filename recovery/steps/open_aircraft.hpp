#pragma once

#include "recovery/steps/step.hpp"

namespace irops {

/// Branch-and-price on the draft's times, cancellations and tails. It opens the aircraft that are touched, and then
/// those that reduced costs ask for.
[[nodiscard]] Step open_aircraft();

}  // namespace irops
