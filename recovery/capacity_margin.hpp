#pragma once

#include "recovery/options/solve_options.hpp"

namespace irops {

/// The disruption with some slots held back, in case capacities fall further than forecast. A window loses `share` of
/// what it is short of normal: of the movements scheduled in it, or of the airport's best rate if that is more.
/// Windows that have begun stay as they are, and flights that have left or are pinned keep their slots.
[[nodiscard]] Disruption with_capacity_margin(const Network& network, const Disruption& disruption,
                                              const Replanning& replanning, double share);

}  // namespace irops
