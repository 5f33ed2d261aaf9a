#pragma once

#include <cstdint>

#include "instances/network.hpp"

// Made-up crews for any network that has its airports, aircraft, flights and rules.

namespace irops {

/// Covers each flight with one line crew, on duties that are legal under the network's rules and cost nothing.
/// Under Part 117, a flight that is too long for two pilots gets none.
void add_line_crews(Network& network, std::uint64_t seed);

/// Adds a reserve for every ten line crews of a family, at that family's busiest airports and through its day.
void add_reserves(Network& network, std::uint64_t seed);

}  // namespace irops
