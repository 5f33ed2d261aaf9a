#pragma once

#include "instances/folders/input_folder.hpp"
#include "instances/network.hpp"

namespace irops {

/// The airports that a schedule names, for a network with no airports.csv. Their zones come from the options, the list
/// of known airports, the offsets of the schedule's times, or else a neighbour. A warning names them.
[[nodiscard]] Table<AirportId, Airport> derive_airports(const InputFolder& folder, const Diagnostics& diagnostics);

}  // namespace irops
