#pragma once

#include <cstdint>

#include "instances/network.hpp"

namespace irops {

inline constexpr int kPointToPointConnectingPercent = 20;
inline constexpr int kHubConnectingPercent = 60;

/// Made-up passengers for any network that has its airports, aircraft, flights and rules. They fit the seats, and
/// their connections hold. At most `connecting_percent` of a flight's passengers go on to another flight, and at most
/// as many come from one. Where airports have positions, nobody travels far out of their way.
void add_itineraries(Network& network, std::uint64_t seed, int connecting_percent = kPointToPointConnectingPercent);

}  // namespace irops
