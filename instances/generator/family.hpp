#pragma once

#include <vector>

#include "instances/disruption.hpp"
#include "instances/network.hpp"

namespace irops {

/// Days of the crew problem on one network, for experiments on trees. No storm is in both sets.
struct InstanceFamily {
  Network network;
  std::vector<Disruption> training;
  std::vector<Disruption> test;
};

/// The family `three-regions`. One small airline's relaxation is nearly integral, so its day joins three that share
/// nothing, each under a storm that needs branching. Their trees multiply.
[[nodiscard]] InstanceFamily three_regions_family();

}  // namespace irops
