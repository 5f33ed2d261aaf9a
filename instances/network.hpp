#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "instances/details.hpp"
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
  bool added = false;   ///< A plan adds it, as a ferry or an extra flight. Likewise.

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
  std::optional<Minutes> range = {};    ///< The longest block time that it may fly.
  std::optional<Minutes> turn = {};     ///< In place of the rule. An airport's own holds if it is longer.
  std::optional<Minutes> transit = {};  ///< Its turn within a through flight.
  int business_seats = 0;               ///< Among `seats`.
  int first_seats = 0;
  bool surface = false;  ///< A coach or a train, which runs its timetable and needs no slot and no crew.

  [[nodiscard]] Layout layout() const { return {seats, business_seats, first_seats}; }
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
  Legs flights;                    ///< Never empty.
  std::vector<Cabin> cabins = {};  ///< One for each flight, or none if they are all in economy.
  // For each passenger. What is not given is as the rules have it.
  double fare = 0;  ///< Refunded to one who is stranded.
  std::optional<double> delay_cost_per_hour = {};
  std::string delay_scale = {};  ///< Picks the delay steps.
  std::optional<double> stranded_cost = {};
  std::optional<double> abandoned_cost = {};  ///< In place of that, for one who is stranded on the way.
  std::optional<Minutes> max_late = {};       ///< Of a trip that has not begun.

  [[nodiscard]] Cabin cabin(std::size_t leg) const { return cabins.empty() ? Cabin::economy : cabins[leg]; }
  bool operator==(const Itinerary&) const = default;

  /// A structured binding names the first three fields, as programs that were written before the others expect.
  template <std::size_t Field>
  [[nodiscard]] const auto& get() const {
    return std::get<Field>(std::tie(name, passengers, flights));
  }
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
  std::vector<Maintenance> maintenance = {};
  std::vector<Restriction> restrictions = {};
  std::vector<ThroughFlight> through_flights = {};
  std::vector<WantedPosition> end_positions = {};  ///< If there are any, they take the place of the aircraft's own.
  std::vector<Route> routes = {};
  std::vector<DailyCapacity> daily_capacities = {};
  std::vector<Slot> slots = {};
  std::optional<RecoveryWindow> window = {};
  std::vector<DelayStep> delay_steps = {};
  std::vector<Downgrade> downgrades = {};

  [[nodiscard]] Minutes turn(AirportId airport) const { return airports[airport].turn.value_or(rules.turn_minutes); }
  bool operator==(const Network&) const = default;
};

/// Each aircraft's planned flights, by scheduled departure.
[[nodiscard]] Table<AircraftId, Legs> planned_rotations(const Network& network);

}  // namespace irops

template <>
struct std::tuple_size<irops::Itinerary> : std::integral_constant<std::size_t, 3> {};

template <std::size_t Field>
struct std::tuple_element<Field, irops::Itinerary>
    : std::tuple_element<Field, const std::tuple<std::string, int, irops::Legs>> {};
