#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>

#include "instances/time.hpp"

namespace irops {

/// The time zone of one of the world's larger airports, by its IATA code.
[[nodiscard]] std::optional<std::string> known_airport_zone(std::string_view code);

/// Instants, each with how far an airport's clocks were then ahead of UTC.
using ObservedOffsets = std::set<std::pair<Time, Minutes>>;

/// A zone whose clocks show all these offsets: the airport's own if that does, or a fixed offset, or any other.
[[nodiscard]] std::optional<std::string> zone_with_offsets(std::string_view code, const ObservedOffsets& offsets);

}  // namespace irops
