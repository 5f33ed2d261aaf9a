#pragma once

#include <vector>

#include "recovery/plan/capacity_ledger.hpp"

namespace irops {

/// A plan whose flights are legal, indexed for building models on parts of it.
struct IndexedPlan {
  IndexedPlan(const Day& day, Plan base, PositionId decided = kFirstPosition);

  PositionId position;  ///< The one that crew models decide.
  Plan plan;            ///< Its flights name the crews of that position.
  Table<AircraftId, Legs> rotations;
  Table<FlightId, FlightId> next_on_aircraft;
  Table<FlightId, std::vector<CrewId>> aboard;
  CapacityLedger capacity;  ///< What its flights leave.
};

}  // namespace irops
