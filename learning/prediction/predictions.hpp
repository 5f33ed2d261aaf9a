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

/// The crew flies its planned duty.
struct PredictedDuty {
  CrewId crew;
  double confidence = 0;
};

/// The aircraft flies its planned rotation, each flight at its earliest departure.
struct PredictedRotation {
  AircraftId tail;
  double confidence = 0;
};

struct PredictedCancellation {
  FlightId flight;
  double confidence = 0;
};

/// The dual value of the flight's cover row, in minutes of a line crew's pay.
struct PredictedDual {
  FlightId flight;
  double value = 0;
};

/// The default methods take every kind. The others take follow-ons for crews, and limits in the integrated problem.
struct Predictions {
  std::vector<PredictedFollowOn> follow_ons;
  std::vector<PredictedLimit> limits;
  std::vector<PredictedDuty> duties;
  std::vector<PredictedRotation> rotations;          ///< For the integrated problem.
  std::vector<PredictedCancellation> cancellations;  ///< For the integrated problem.
  std::vector<PredictedDual> duals;                  ///< A warm start for the crew problem. They fix nothing.

  /// The number of decisions.
  [[nodiscard]] std::size_t size() const {
    return follow_ons.size() + limits.size() + duties.size() + rotations.size() + cancellations.size();
  }
};

/// Factors on what the schedule stage expects a broken itinerary and a broken duty to cost (thesis 3.5.3).
struct BreakWeights {
  double itinerary = 1;
  double duty = 1;

  bool operator==(const BreakWeights&) const = default;
};

}  // namespace irops
