#pragma once

#include <vector>

#include "recovery/plan/capacity_ledger.hpp"

namespace irops {

/// A plan whose flights are legal, indexed for building models on parts of it.
struct IndexedPlan {
  IndexedPlan(const Day& day, Plan base);

  Plan plan;
  Table<AircraftId, Legs> rotations;
  Table<FlightId, FlightId> next_on_aircraft;
  Table<FlightId, std::vector<CrewId>> aboard;
  CapacityLedger capacity;  ///< What its flights leave.
};

}  // namespace irops
