#pragma once

#include <string>
#include <vector>

#include "instances/network.hpp"

namespace irops {

enum class Problem { crew, integrated };

/// What becomes of one flight. The other fields of a cancelled flight mean nothing.
struct FlightPlan {
  bool operated = false;
  Time departure;
  Time arrival;
  AircraftId tail;
  CrewId crew;  ///< Who operates it; not valid for a call-out.

  bool operator==(const FlightPlan&) const = default;
};

/// Passengers who leave their itinerary.
struct Move {
  ItineraryId itinerary;
  int passengers = 0;
  Legs flights;  ///< Empty for stranded passengers.

  bool operator==(const Move&) const = default;
};

struct Plan {
  Table<FlightId, FlightPlan> flights;
  Table<CrewId, Legs> duties;  ///< One for each crew, deadheads included; empty where it stays put.
  std::vector<Move> moves;
  /// Where the files of a plan that was read name what the network lacks, or leave a flight out. Any makes it illegal.
  std::vector<std::string> mismatches = {};

  bool operator==(const Plan&) const = default;
};

}  // namespace irops
