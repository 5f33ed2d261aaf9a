#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/network.hpp"

// Aircraft and rotations for a schedule that comes without them. What is assumed is returned as clauses for a message.

namespace irops {

/// What every name that is not from the user's files starts with.
inline constexpr std::string_view kMadeUp = "madeup-";

/// What a schedule tells of a flight's aircraft. Any part may be unknown.
struct Equipment {
  std::string tail;
  std::string type;
  std::optional<int> seats;
  std::string airline;  ///< Airlines share no rotations.
  FlightId onward;      ///< The aircraft's next flight.
};

/// Lowers the turn and crew connection rules to the shortest turn of 10 minutes or more that the schedule gives an
/// aircraft. Returns nothing if that changes no rule.
std::optional<std::string> fit_turn_to_schedule(Network& network, const Table<FlightId, Equipment>& equipment);

/// Adds the aircraft, and gives each flight one. A flight keeps its tail. Those without are chained by type into
/// rotations that can be flown, along their onward flights where those connect.
std::vector<std::string> derive_aircraft(Network& network, const Table<FlightId, Equipment>& equipment);

/// Has each aircraft ready an hour before its first flight, and due where its last one lands, by 05:00 the next morning
/// and no sooner than 4 hours after landing. Every aircraft must have a flight.
void derive_availability(Network& network);

}  // namespace irops
