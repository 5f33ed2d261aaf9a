#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "instances/ids.hpp"
#include "instances/rules.hpp"
#include "instances/time.hpp"

namespace irops {

/// Flights in the order flown: a rotation, a duty or a trip.
using Legs = std::vector<FlightId>;

struct Airport {
  std::string name;
  std::string time_zone;
  std::optional<Minutes> turn;
  std::optional<double> latitude;
  std::optional<double> longitude;

  bool operator==(const Airport&) const = default;
};

struct Flight {
  std::string name;
  AirportId origin;
  AirportId destination;
  Time departure;  ///< STD
  Time arrival;    ///< STA, always after STD
  AircraftId tail;
  bool onward = false;  ///< It takes a diverted flight on to its destination. No network that is read has one.

  [[nodiscard]] Minutes block() const { return arrival - departure; }
  bool operator==(const Flight&) const = default;
};

struct Aircraft {
  std::string name;
  FamilyId family;
  AircraftTypeId type;  ///< A type belongs to one family.
  int seats = 0;
  double hourly_cost = 0;
  AirportId start_airport;
  Time available_from;
  AirportId end_airport;
  Time due_by;
  bool maintenance = false;

  bool operator==(const Aircraft&) const = default;
};

enum class CrewKind { line, reserve };

/// A seat that every flight has to fill, such as the captain's. What it leaves unset is as in the network's rules.
struct Position {
  std::string name;
  std::optional<double> crew_cost_per_minute = {};
  std::optional<Minutes> briefing_minutes = {};
  std::optional<int> max_duty_legs = {};
  std::optional<Minutes> max_block_minutes = {};
  std::optional<Minutes> min_rest_minutes = {};
  std::optional<bool> part117 = {};

  bool operator==(const Position&) const = default;
};

/// The position of the crew that a `FlightPlan` names.
inline constexpr PositionId kFirstPosition{0};

/// What a crew has worked before it becomes available. It counts against Part 117's cumulative limits.
struct RecentWork {
  Minutes duty_7_days{0};
  Minutes duty_28_days{0};
  Minutes block_28_days{0};
  Minutes block_365_days{0};
  std::optional<Time> long_rest_ended = {};  ///< Its last rest of 30 hours. By default, at its first report.

  bool operator==(const RecentWork&) const = default;
};

struct Crew {
  std::string name;
  FamilyId family;
  CrewKind kind = CrewKind::line;
  AirportId start_airport;
  Time available_from;
  AirportId end_airport;
  Time due_by;
  Minutes max_duty{0};
  Legs flights;  ///< The planned duty, or the planned pairing where the rules have rests.
  PositionId position = kFirstPosition;
  AirportId base = {};  ///< Not valid if it is the end airport.
  RecentWork recent = {};
  Legs deadheads = {};  ///< The flights that it may only ride, and whose block time does not count.

  /// Where it rests without a hotel.
  [[nodiscard]] AirportId home() const { return base.valid() ? base : end_airport; }
  [[nodiscard]] bool only_rides(FlightId flight) const {
    return std::ranges::find(deadheads, flight) != deadheads.end();
  }
  bool operator==(const Crew&) const = default;
};

struct Itinerary {
  std::string name;
  int passengers = 0;
  Legs flights;  ///< Never empty.

  bool operator==(const Itinerary&) const = default;
};

/// Where a flight goes that cannot land at `airport`.
struct Alternate {
  AirportId airport;
  AirportId alternate;
  std::optional<Minutes> block;  ///< Between the two.

  bool operator==(const Alternate&) const = default;
};

/// An airline's plan for the horizon, before any disruption.
struct Network {
  Table<AirportId, Airport> airports;
  Table<FlightId, Flight> flights;
  Table<AircraftId, Aircraft> aircraft;
  Table<FamilyId, std::string> families;
  Table<AircraftTypeId, std::string> types;
  Table<CrewId, Crew> crews;  ///< Empty where crews are not modelled.
  Table<ItineraryId, Itinerary> itineraries;
  Rules rules;
  std::vector<Alternate> alternates = {};      ///< The most wanted first.
  Table<PositionId, Position> positions = {};  ///< Empty if a flight needs just one crew.

  [[nodiscard]] Minutes turn(AirportId airport) const { return airports[airport].turn.value_or(rules.turn_minutes); }
  bool operator==(const Network&) const = default;
};

/// Each aircraft's planned flights, by scheduled departure.
[[nodiscard]] Table<AircraftId, Legs> planned_rotations(const Network& network);

}  // namespace irops
