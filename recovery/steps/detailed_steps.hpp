#pragma once

#include <memory>

#include "recovery/routing/annealing.hpp"
#include "recovery/steps/step.hpp"

// The steps for a day that has details: see instances/features.hpp.

namespace irops {

using SharedSetting = std::shared_ptr<const routing::Setting>;

/// Makes the draft from what `steps` find for the same day without its details.
[[nodiscard]] Step solve_outline(SharedSetting setting, Step (*steps)(const Context&));
/// Anneals the draft's aircraft, times, added flights and passengers. The seed and threads are the solve's.
[[nodiscard]] Step reroute(SharedSetting setting, routing::AnnealingOptions options);
/// New duties for the draft, added flights included, at its times.
[[nodiscard]] Step choose_duties_in_detail(SharedSetting setting);
[[nodiscard]] Step bound_in_detail(SharedSetting setting);

}  // namespace irops
