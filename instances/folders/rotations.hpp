#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/folders/readers.hpp"

namespace irops {

/// Something that keeps the given rotations from being flown, however late.
struct RotationFault {
  AircraftId tail;
  FlightId flight;
  std::string text;
};

[[nodiscard]] std::vector<RotationFault> rotation_faults(const Network& network, const Disruption& disruption);

/// Gives each fault the file and line that cause it.
[[nodiscard]] std::vector<InputError> locate_rotation_faults(const std::vector<RotationFault>& faults,
                                                             const NetworkReading& network,
                                                             const DisruptionReading& disruption);

}  // namespace irops
