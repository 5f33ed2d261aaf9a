#pragma once

#include "instances/generator/route_map.hpp"

namespace irops::generator {

/// Airports, aircraft and flights: aircraft are added, each for a day on the routes, until there are enough flights.
[[nodiscard]] Network fly_routes(const RouteMap& map, const GeneratorOptions& options);

}  // namespace irops::generator
