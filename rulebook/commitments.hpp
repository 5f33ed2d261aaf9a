#pragma once

#include <optional>
#include <vector>

#include "instances/pins.hpp"
#include "rulebook/steering.hpp"

namespace irops {

/// The passengers of one itinerary who have taken the same flights so far.
struct Party {
  Legs flown;
  int passengers = 0;
};

/// What binds a search beyond the rules. An empty table binds nothing.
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
  /// Each flight's next one on its aircraft in that plan. Only a part of a day needs it: a whole day finds its own.
  Table<FlightId, FlightId> standing_successors;
  /// The aircraft and crews that are left alone: they fly what they do in the standing plan, and nothing else.
  Table<AircraftId, bool> kept_aircraft;
  Table<CrewId, bool> kept_crews;
  Steering steering;
  std::optional<bool> crews_modelled;  ///< Only for a part of a day, which may have none of its crews.
  /// The flights that have left may have broken the rules, or kept other times than the rules give.
  bool irregular_past = false;
  Time told_at = kDistantPast;  ///< When crews learn of changes. Their notice runs from then.
  /// When a call-out could leave on each flight. Only a part of a day needs it: a whole day finds its own.
  Table<FlightId, Time> callouts_from;
  /// The position that a part of a day decides. Its call-outs are that position's.
  PositionId position = kFirstPosition;
  /// In a part of a day, what the leader of each crew's team flies.
  Table<CrewId, std::optional<Legs>> team_duties = {};
};

}  // namespace irops
