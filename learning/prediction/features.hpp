#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rulebook/day.hpp"

// What the features of follow-ons and of flights have in common.

namespace irops::learning {

struct FeatureName {
  std::string name;
  std::string_view group;
};

using FeatureNames = std::vector<FeatureName>;

[[nodiscard]] std::vector<std::string> names_of(std::span<const FeatureName> features);

// The information groups of the thesis's variable importance, and one for what follows from several of them.
inline constexpr std::string_view kScheduleGroup = "schedule";
inline constexpr std::string_view kDisruptionGroup = "disruption";
inline constexpr std::string_view kConnectionsGroup = "connections";
inline constexpr std::string_view kAircraftGroup = "aircraft plan";
inline constexpr std::string_view kCrewGroup = "crews";
inline constexpr std::string_view kPassengerGroup = "passengers";
inline constexpr std::string_view kCapacityGroup = "airport capacity";
inline constexpr std::string_view kPropagationGroup = "propagated delay";

/// The midnight, in UTC, before the network's first departure. Times of day count from it, and so may pass 24:00.
[[nodiscard]] Time first_midnight(const Network& network);

/// Each airport's flights, by scheduled time.
struct Boards {
  explicit Boards(const Network& network);

  Table<AirportId, Legs> departures;
  Table<AirportId, Legs> arrivals;
};

/// The day if delays simply ran along the rotations, each flight leaving no sooner than `not_before`.
struct RunningDay {
  RunningDay(const Network& network, const Disruption& disruption, Table<FlightId, Time> not_before);

  Table<FlightId, Time> departure;
  Table<FlightId, Time> arrival;
  Table<FlightId, FlightId> next_on_aircraft;
  Table<CrewId, Time> planned_deadline;  ///< The last arrival that each crew's planned duty allows.
  Minutes connection_on_aircraft{0};     ///< For a crew.
  Minutes connection_between_aircraft{0};
};

[[nodiscard]] Table<FlightId, Time> earliest_departures(const Network& network, const Disruption& disruption);

/// Where a flight is in the planned duties. The crew is not valid if it is in none.
struct PlannedLeg {
  CrewId crew;
  int position = 0;
  FlightId next;
};

[[nodiscard]] Table<FlightId, PlannedLeg> planned_legs(const Network& network);

[[nodiscard]] inline double as_feature(Minutes minutes) {
  return minutes.count();
}

}  // namespace irops::learning
