#pragma once

#include "instances/folders/horizon.hpp"
#include "instances/folders/readers.hpp"

namespace irops {

/// Adds movements.csv to a disruption whose cancellations have been read. A flight that has left is not cancelled.
void read_movements(const InputFolder& folder, const Network& network, const NetworkNames& names, Horizon& horizon,
                    DisruptionReading& reading);

}  // namespace irops
