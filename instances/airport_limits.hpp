#pragma once

#include <vector>

#include "instances/disruption.hpp"

namespace irops {

/// The disruption's capacities, and then each hour of the daily ones in which a flight could move. A daily hour gives
/// way to a row of the disruption for just that period. With `capacity_step_minutes`, each is cut into such steps.
[[nodiscard]] std::vector<Capacity> capacities_in_force(const Network& network, const Disruption& disruption);

/// The last time at which any plan can land a flight. An added one has to land by then.
[[nodiscard]] Time horizon_end(const Network& network, const Disruption& disruption);

/// The first time at which an added flight can leave.
[[nodiscard]] Time horizon_start(const Network& network);

}  // namespace irops
