#pragma once

#include <cstdint>

#include "instances/disruption.hpp"
#include "instances/network.hpp"
#include "instances/plan.hpp"

// Made-up airlines. All is drawn in whole numbers from a generator of our own, so a seed gives one result everywhere.

namespace irops {

enum class AirlineShape : std::uint8_t { point_to_point, hub };

struct GeneratorOptions {
  int flights = 0;
  std::uint64_t seed = 0;
  AirlineShape shape = AirlineShape::point_to_point;
  int days = 1;  ///< With more than one, crews fly pairings.
};

/// Exactly `flights` flights on each day, with crews and passengers. It is legal, and costs nothing as planned.
/// Throws std::invalid_argument for fewer than one flight or day.
[[nodiscard]] Network generate_network(const GeneratorOptions& options);

/// A storm over the busiest airport, on top of an ordinary day's troubles. It suits any network with flights.
/// Crew problem: delays, cancelled round trips, absences, and rotations that have no gaps if the planned ones have
/// none. Integrated problem: a closure, capacities, delays, earliest departures, cancellations, outages and absences.
[[nodiscard]] Disruption sample_disruption(Problem problem, const Network& network, std::uint64_t seed);

inline constexpr int kMostDifficulty = 10;

/// The same storm at difficulty 0. Each level makes more flights late all over the network, and more crews absent,
/// which leaves more duties in doubt. Throws std::invalid_argument for a difficulty outside 0 to `kMostDifficulty`.
[[nodiscard]] Disruption harder_disruption(Problem problem, const Network& network, std::uint64_t seed, int difficulty);

}  // namespace irops
