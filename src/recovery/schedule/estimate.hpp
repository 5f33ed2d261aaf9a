#pragma once

#include <vector>

#include "recovery/journeys.hpp"

namespace irops {

/// What the schedule stage expects delays and breaks to cost, as journeys.
class Estimate {
 public:
  /// The itineraries and planned duties at the rules' prices: the terms of thesis (3.1) and of `schedule_objective`.
  explicit Estimate(const Day& day);

  [[nodiscard]] std::vector<Journey> journeys_on(const Legs& flights) const;
  [[nodiscard]] const std::vector<Journey>& journeys() const { return journeys_; }
  /// The mean and the most that cancelling one flight breaks. They give the model's prices their scale.
  [[nodiscard]] std::pair<double, double> cancellation_costs() const;

 private:
  std::vector<Journey> journeys_;
  Table<FlightId, std::vector<int>> on_flight_;
};

}  // namespace irops
