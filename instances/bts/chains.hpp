#pragma once

#include <string>

#include "instances/network.hpp"

namespace irops::bts {

/// The tail that really flew each flight; empty if not known. The flights must be in order of departure.
using RealTails = Table<FlightId, std::string>;

/// The shortest turn that the airline schedules as a rule, from 10 to 30 minutes.
[[nodiscard]] Minutes usual_shortest_turn(const Network& network, const RealTails& tails);

/// Adds aircraft, with only their names, and gives each flight one, so that every rotation can be flown as scheduled.
/// Tails are recorded as flown, after the day's swaps, so some flights must change theirs. As few aircraft as the
/// timetable allows are made up.
void chain_flights(Network& network, const RealTails& tails);

}  // namespace irops::bts
