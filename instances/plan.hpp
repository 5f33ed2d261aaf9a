#pragma once

#include <optional>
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
  Legs flights;                    ///< Empty for stranded passengers.
  Legs flown = {};                 ///< What stranded passengers have flown, which says where they are.
  std::vector<Cabin> cabins = {};  ///< One for each of `flights`, or none if they are all in economy.

  [[nodiscard]] Cabin cabin(std::size_t leg) const { return cabins.empty() ? Cabin::economy : cabins[leg]; }
  bool operator==(const Move&) const = default;
};

/// A flight that lands elsewhere.
struct Diversion {
  FlightId flight;
  AirportId airport;
  Time departed;
  Time landed;

  bool operator==(const Diversion&) const = default;
};

struct Plan {
  Table<FlightId, FlightPlan> flights;
  Table<CrewId, Legs> duties;  ///< One for each crew, deadheads included; empty where it stays put.
  std::vector<Move> moves;
  /// Where the files of a plan that was read name what the network lacks, or leave a flight out. Any makes it illegal.
  std::vector<std::string> mismatches = {};
  /// The plan takes what has left by then as fact. It is set only where that past is not one that the rules would give.
  std::optional<Time> now = {};
  /// In order of flight. Each adds an onward leg to `flights`, after the network's own: see diversions.hpp.
  std::vector<Diversion> diversions = {};
  /// Ferries and extra flights. They have the last rows of `flights`, after any onward legs: see added_flights.hpp.
  std::vector<Flight> added = {};

  /// The row of the first diversion's onward leg.
  [[nodiscard]] std::size_t first_onward() const { return flights.size() - added.size() - diversions.size(); }
  bool operator==(const Plan&) const = default;
};

}  // namespace irops
