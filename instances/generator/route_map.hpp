#pragma once

#include <vector>

#include "instances/generator/generator.hpp"
#include "instances/generator/geography.hpp"

namespace irops::generator {

struct Route {
  AirportId destination;
  int distance_km = 0;
};

struct Station {
  City city;
  bool hub = false;
  bool maintenance_base = false;
  std::vector<Route> routes;           ///< Never empty. Every route is flown both ways.
  std::vector<std::uint64_t> traffic;  ///< Running totals of the routes' shares of the departures.
};

using RouteMap = Table<AirportId, Station>;

/// Where an airline of this size and shape flies. A small one keeps to the region around its home.
[[nodiscard]] RouteMap draw_route_map(const GeneratorOptions& options);

}  // namespace irops::generator
