#pragma once

#include <optional>
#include <vector>

#include "instances/generator/random.hpp"
#include "instances/network.hpp"

namespace irops::generator {

struct City {
  Airport airport;
  Minutes utc_offset{0};  ///< In January.
  int size = 0;           ///< Its share of the demand for travel, from 1 to 100.
};

/// Real airports of the United States, largest first, then as many made-up small ones as it takes to reach `count`.
[[nodiscard]] std::vector<City> cities(std::size_t count, Random& random);

/// Good to a few percent across a continent. Nothing where an airport has no position.
[[nodiscard]] std::optional<int> distance_km(const Airport& from, const Airport& to);

/// The flights that leave each airport, in order of departure.
[[nodiscard]] Table<AirportId, Legs> departures_by_airport(const Network& network);

/// All flights in order of departure.
[[nodiscard]] Legs flights_by_departure(const Network& network);

}  // namespace irops::generator
