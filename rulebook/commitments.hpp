#pragma once

#include <optional>
#include <vector>

#include "instances/pins.hpp"

namespace irops {

/// What the search pays for a broken pin, or for a passenger who is not where the past has put them. It exceeds what
/// any one decision saves, so a search can start from a plan that breaks pins and still end with one that does not.
inline constexpr double kCommitmentPenalty = 1e6;

/// The passengers of one itinerary who have taken the same flights so far.
struct Party {
  Legs flown;
  int passengers = 0;
};

/// What binds a re-plan beyond the rules. An empty table binds nothing.
struct Commitments {
  Time now = kDistantPast;  ///< Flights that are not settled leave after it.
  /// The flights that have left, and those that it is too late to restore.
  Table<FlightId, std::optional<FlightPlan>> settled;
  Table<FlightId, std::optional<Pin>> pins;
  /// The duties that searches start from. Each begins with the legs that its crew has flown, and has no other that
  /// left.
  Table<CrewId, Legs> duties;
  /// The passengers who can still travel. The others are stranded for good.
  Table<ItineraryId, std::vector<Party>> parties;
  /// The plan that is in force, legal or not. By default it is the schedule.
  std::optional<Plan> standing;
  double action_cost = 0;  ///< For each time, tail, cancellation and duty that differs from the standing plan's.
};

}  // namespace irops
