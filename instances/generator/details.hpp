#pragma once

#include <cstdint>

#include "instances/network.hpp"

namespace irops {

/// A generated network with made-up details: ranges, cabins and fares, maintenance, a through flight, curfews, delay
/// compensation and ferries. It is still legal as planned, and costs nothing.
[[nodiscard]] Network with_made_up_details(Network network, std::uint64_t seed);

}  // namespace irops
