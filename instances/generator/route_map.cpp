#include "instances/generator/route_map.hpp"

#include <algorithm>
#include <cmath>

namespace irops::generator {
namespace {

/// Nearer than this, people drive.
constexpr int kShortestRouteKm = 250;

/// How many of each thing an airline has. The ratios follow US carriers of 250 to 3,500 flights a day.
struct Scale {
  std::size_t stations;
  std::size_t hubs;
  std::size_t maintenance_bases;
  std::size_t routes_per_station;  ///< Chosen by each station; a large one is also chosen by many others.
};

Scale scale_of(const GeneratorOptions& options) {
  const auto root = static_cast<std::size_t>(std::sqrt(options.flights));
  const auto flights = static_cast<std::size_t>(options.flights);
  const bool hub = options.shape == AirlineShape::hub;
  const std::size_t stations = std::max<std::size_t>(2, hub ? std::min(2 * root, 1 + flights / 4) : 1 + root * 11 / 10);
  const std::size_t hubs = hub ? 1 + root / 16 : 0;
  return {stations, hubs, hub ? hubs : 1 + stations / 8, hub ? 1 + hubs / 3 : 2 + root / 12};
}

/// A gravity model: travel between two cities grows with their sizes and fades with distance.
std::uint64_t demand(const City& from, const City& to) {
  constexpr std::uint64_t kResolution = 1'000'000'000;
  constexpr std::uint64_t kFadeKm = 700;
  const auto distance = static_cast<std::uint64_t>(distance_km(from.airport, to.airport).value_or(0));
  return distance < kShortestRouteKm
             ? 1
             : kResolution * from.size * to.size / ((kFadeKm + distance) * (kFadeKm + distance));
}

/// The positions of the `count` highest scores, highest first.
std::vector<std::size_t> highest(const std::vector<std::uint64_t>& scores, std::size_t count) {
  std::vector<std::size_t> positions;
  for (std::size_t position = 0; position < scores.size(); ++position) {
    if (scores[position] > 0) {
      positions.push_back(position);
    }
  }
  std::stable_sort(positions.begin(), positions.end(),
                   [&](std::size_t left, std::size_t right) { return scores[left] > scores[right]; });
  positions.resize(std::min(count, positions.size()));
  return positions;
}

/// The home comes first, then the other stations by size.
RouteMap choose_stations(const Scale& scale, Random& random) {
  constexpr int kPossibleHomes = 5;
  const std::vector<City> known = cities(scale.stations, random);
  const auto home = static_cast<std::size_t>(random.between(0, kPossibleHomes - 1));
  std::vector<std::uint64_t> appeal(known.size());
  for (std::size_t position = 0; position < known.size(); ++position) {
    appeal[position] = position == home ? 0 : demand(known[home], known[position]) * random.between(1, 3);
  }
  std::vector<std::size_t> chosen = highest(appeal, scale.stations - 1);
  std::sort(chosen.begin(), chosen.end());
  chosen.insert(chosen.begin(), home);

  RouteMap map;
  for (const std::size_t position : chosen) {
    map.add({known[position], map.size() < scale.hubs, map.size() < scale.maintenance_bases, {}, {}});
  }
  return map;
}

void open_route(Station& from, AirportId destination, const City& to) {
  if (std::none_of(from.routes.begin(), from.routes.end(),
                   [&](const Route& route) { return route.destination == destination; })) {
    from.routes.push_back({destination, distance_km(from.city.airport, to.airport).value_or(0)});
    // The root evens traffic out: a route that is opened at all gets a few flights a day.
    const auto share = static_cast<std::uint64_t>(std::sqrt(static_cast<double>(demand(from.city, to))));
    from.traffic.push_back(share + (from.traffic.empty() ? 0 : from.traffic.back()));
  }
}

}  // namespace

RouteMap draw_route_map(const GeneratorOptions& options) {
  Random random(options.seed, Stream::route_map);
  const Scale scale = scale_of(options);
  RouteMap map = choose_stations(scale, random);
  for (const AirportId origin : map.ids()) {
    std::vector<std::uint64_t> appeal;
    for (const AirportId other : map.ids()) {
      const bool allowed = other != origin && (scale.hubs == 0 || map[other].hub);
      appeal.push_back(allowed ? demand(map[origin].city, map[other].city) * random.between(1, 3) : 0);
    }
    for (const std::size_t position : highest(appeal, map[origin].hub ? scale.hubs : scale.routes_per_station)) {
      const AirportId destination(position);
      open_route(map[origin], destination, map[destination].city);
      open_route(map[destination], origin, map[origin].city);
    }
  }
  return map;
}

}  // namespace irops::generator
