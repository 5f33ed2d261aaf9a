#pragma once

#include "recovery/steps/step.hpp"

// The steps that raise the lower bound on the cost.

namespace irops {

/// The least that passengers cost in the crew problem, if crews are free and always at hand.
[[nodiscard]] Step bound_passengers();
/// The relaxation of the whole crew problem.
[[nodiscard]] Step bound_jointly();
/// The least that each flight and its non-stop passengers cost in the integrated problem. It takes no time.
[[nodiscard]] Step bound_each_flight();
/// The relaxation of the integrated problem in which crews are free. A small day gets a tree.
[[nodiscard]] Step bound_without_crews();
/// The same with duties, which takes several times as long. It does nothing on a day that cannot have them.
[[nodiscard]] Step bound_with_crews();

}  // namespace irops
