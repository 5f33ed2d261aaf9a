#pragma once

#include <vector>

#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/fleets.hpp"

namespace irops {

/// A flight as it is meant to fly.
struct Intent {
  FlightId flight;
  FleetId fleet;
  Time departure;
  Time arrival;
};

/// One aircraft leaves its fleet at an airport: for another fleet, or for the night if `to` is not valid.
struct Handover {
  FleetId from;
  FleetId to;
  AirportId airport;
  Time time;
};

/// Flies the intents in order of time, and gives each a tail that keeps to the planned rotations where it can.
/// A flight with no aircraft or no slot waits, and is cancelled if the wait is too long, so the result is always legal.
/// `capacity` is what other flights have left. Only the intents' flights change in `timetable`.
void dispatch(const Day& day, const Fleets& fleets, std::vector<Intent> intents, const std::vector<Handover>& handovers,
              CapacityLedger capacity, Timetable& timetable);

/// Every flight leaves as early as it can, on any aircraft of its planned family. The day has no commitments.
[[nodiscard]] Timetable dispatch_by_family(const Day& day);

[[nodiscard]] std::vector<AircraftId> all_aircraft(const Network& network);

}  // namespace irops
