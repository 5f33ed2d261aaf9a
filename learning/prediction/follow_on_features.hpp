#pragma once

#include <utility>

#include "learning/prediction/features.hpp"

namespace irops::learning {

using FlightPair = std::pair<FlightId, FlightId>;

/// The features that name no flight. The thesis's 15 (Table 4.1) come first.
[[nodiscard]] const FeatureNames& follow_on_feature_names();
inline constexpr std::size_t kAggregateFollowOnFeatures = 15;
inline constexpr std::size_t kInAircraftPlan = 14;
/// Parts of the day with equal numbers of arrivals.
inline constexpr int kQuarters = 4;

/// What a follow-on's own classifiers see before the delays in its neighbourhood.
[[nodiscard]] const FeatureNames& leading_feature_names();

/// Describes the follow-ons of one day. Its arguments have to outlive it.
class FollowOnFeatures {
 public:
  FollowOnFeatures(const Network& network, const Disruption& disruption);

  /// The pairs that follow each other on an aircraft or in a planned duty, and are both flown.
  [[nodiscard]] std::vector<FlightPair> candidates() const;
  [[nodiscard]] bool flown(FlightPair pair) const {
    return !disruption_.flights[pair.first].cancelled && !disruption_.flights[pair.second].cancelled;
  }

  [[nodiscard]] std::vector<double> general(FlightPair pair) const;
  /// The leading features, and then the neighbours' delays. That of one that is cancelled, or not valid, is missing.
  [[nodiscard]] std::vector<double> own(FlightPair pair, const Legs& neighbours) const;
  /// From 1, by the first flight's arrival.
  [[nodiscard]] int quarter(FlightPair pair) const;

 private:
  /// The flights that one can connect from, or to.
  struct Connections {
    int count = 0;
    double mean_delay = 0;
  };

  /// A planned duty, as it would run.
  struct RunningDuty {
    double margin = 0;
    int first_break = 0;  ///< The first leg that the crew would miss, or the number of legs.
  };

  void count_connections();
  [[nodiscard]] RunningDuty run_duty(CrewId crew) const;
  [[nodiscard]] Minutes running_slack(FlightPair pair) const;

  const Network& network_;
  const Disruption& disruption_;
  Time midnight_;
  RunningDay running_;
  Table<FlightId, PlannedLeg> planned_;
  Table<FlightId, Connections> inbound_;
  Table<FlightId, Connections> outbound_;
  Table<CrewId, RunningDuty> duties_;
  std::vector<Time> arrivals_;  ///< Sorted.
};

}  // namespace irops::learning
