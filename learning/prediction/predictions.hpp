#pragma once

#include <vector>

#include "instances/network.hpp"

// Public: what a predictor says of a day. A confidence runs from 0 to 1.

namespace irops {

/// The crew that operates `first` operates `second` next.
struct PredictedFollowOn {
  FlightId first;
  FlightId second;
  double confidence = 0;
};

/// The flight leaves within `limit` of its earliest departure, or is cancelled.
struct PredictedLimit {
  FlightId flight;
  Minutes limit{0};
  double confidence = 0;
};

/// The crew problem takes the follow-ons, and the integrated one the limits.
struct Predictions {
  std::vector<PredictedFollowOn> follow_ons;
  std::vector<PredictedLimit> limits;

  [[nodiscard]] std::size_t size() const { return follow_ons.size() + limits.size(); }
};

/// Factors on what the schedule stage expects a broken itinerary and a broken duty to cost (thesis 3.5.3).
struct BreakWeights {
  double itinerary = 1;
  double duty = 1;

  bool operator==(const BreakWeights&) const = default;
};

}  // namespace irops
