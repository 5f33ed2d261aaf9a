#pragma once

#include "learning/prediction/recovery_model.hpp"

namespace irops::learning {

[[nodiscard]] Table<FlightId, KnownFlight> known_flights(const Network& network);

/// Which of a network's flights a model knows.
struct Match {
  Match(const RecoveryModel& model, const Network& network);

  /// Whether enough flights are known for the model's own statistics to apply.
  [[nodiscard]] bool same_network() const;

  Table<FlightId, FlightId> in_network;  ///< By the model's id. Not valid for a flight that is gone.
  double share = 0;                      ///< Of the larger schedule's flights.
};

}  // namespace irops::learning
