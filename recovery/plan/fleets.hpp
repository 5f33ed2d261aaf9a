#pragma once

#include <vector>

#include "rulebook/day.hpp"

namespace irops {

using FleetId = Id<struct FleetTag>;

/// Aircraft that the schedule stage treats as interchangeable: the thesis's aircraft groups.
struct Fleet {
  std::vector<AircraftId> aircraft;
  FamilyId family;
  double hourly_cost = 0;
  /// It is one aircraft, whose outages and maintenance count.
  bool individual = false;
  /// If valid, the aircraft flies only its planned flights until its outages are over, and then joins this fleet.
  FleetId joins;
  int seats = 0;        ///< The mean over its aircraft.
  AircraftTypeId type;  ///< Valid if they all have the same.
};

using Fleets = Table<FleetId, Fleet>;

/// In each, an aircraft that a pin names is alone.
enum class Grouping {
  alone,       ///< Each aircraft is a fleet, so that a change of tail has its exact price.
  exact,       ///< By family and hourly cost, with each aircraft alone that has an outage or maintenance.
  pooled,      ///< For large schedules: maintenance is left to the tails, and aircraft rejoin after their outages.
  relaxation,  ///< Pooled, and with no outages. Its optimum is no higher than the exact one.
};

[[nodiscard]] Fleets group_fleets(const Day& day, const std::vector<AircraftId>& aircraft, Grouping grouping);

}  // namespace irops
