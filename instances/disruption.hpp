#pragma once

#include <optional>
#include <vector>

#include "instances/network.hpp"

namespace irops {

struct FlightDisruption {
  Minutes delay{0};  ///< The independent delay, which may be negative.
  std::optional<Time> earliest_departure;
  bool cancelled = false;

  bool operator==(const FlightDisruption&) const = default;
};

/// The most movements in [from, to). Windows may overlap.
struct Capacity {
  AirportId airport;
  Time from;
  Time to;
  std::optional<int> departures;
  std::optional<int> arrivals;

  bool operator==(const Capacity&) const = default;
};

struct Outage {
  AircraftId tail;
  Time from;
  Time to;

  bool operator==(const Outage&) const = default;
};

/// A crew that is absent only for a time. An open end is the distant past or future.
struct Absence {
  CrewId crew;
  Time from;
  Time to;

  bool operator==(const Absence&) const = default;
};

/// What a flight has really done.
struct Movement {
  FlightId flight;
  Time departed;
  std::optional<Time> arrived = {};
  AirportId landed_at = {};  ///< Not valid if it is not recorded.
  bool onward = false;       ///< The times are those of the leg that went on after the flight's diversion.

  bool operator==(const Movement&) const = default;
};

/// What went wrong with a network. Its tables have a row for each of the network's ids.
struct Disruption {
  Table<FlightId, FlightDisruption> flights;
  std::vector<Capacity> capacities;
  std::vector<Outage> outages;
  Table<CrewId, bool> absent;                        ///< For the whole horizon.
  Table<AircraftId, std::optional<Legs>> rotations;  ///< Only the tails that rotations.csv lists.
  std::vector<Absence> absences = {};
  std::vector<Movement> movements = {};

  bool operator==(const Disruption&) const = default;
};

/// The disruption in which nothing goes wrong.
[[nodiscard]] Disruption no_disruption(const Network& network);

/// The crew problem's aircraft plan: the listed rotations, and for other tails what is left of their planned ones.
[[nodiscard]] Table<AircraftId, Legs> given_rotations(const Network& network, const Disruption& disruption);

}  // namespace irops
