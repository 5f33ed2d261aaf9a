#pragma once

#include <vector>

#include "learning/prediction/predictions.hpp"
#include "recovery/models/journeys.hpp"
#include "recovery/models/schedule/displacement.hpp"
#include "recovery/plan/fleets.hpp"

namespace irops {

/// What the schedule stage expects delays and breaks to cost, as journeys.
class Estimate {
 public:
  /// The itineraries and planned duties at the rules' prices: the terms of thesis (3.1) and of `schedule_objective`.
  explicit Estimate(const Day& day, BreakWeights weights = {});
  /// Each flight's own passengers, with no connections and no crews: that of the sequential method (thesis B.2).
  /// It cannot `follow`.
  [[nodiscard]] static Estimate by_flight(const Day& day, BreakWeights weights);

  /// Turns it into an estimate of the true cost. The passengers' prices move by `weight` of the way to those that a
  /// rebooking has shown, duties break at what repairs cost, and swaps pay for spill and for crews of another family.
  void follow(const DisplacementCosts& costs, double weight);

  /// What flying the flight in `fleet` costs passengers and crews. Nothing until the first `follow`.
  [[nodiscard]] double swap_penalty(FlightId flight, const Fleet& fleet) const;

  [[nodiscard]] std::vector<Journey> journeys_on(const Legs& flights) const;
  [[nodiscard]] const std::vector<Journey>& journeys() const { return journeys_; }
  /// The mean and the most that cancelling one flight breaks. They give the model's prices their scale.
  [[nodiscard]] std::pair<double, double> cancellation_costs() const;

 private:
  struct Cabin {
    int booked = 0;
    double spill_cost = 0;  ///< For each booked passenger who does not fit.
    double seat_value = 0;  ///< For each spare seat.
  };

  const Day& day_;
  Table<FlightId, Cabin> cabins_;
  /// The itineraries, the duties, and after the first `follow` each flight's spare seats.
  std::vector<Journey> journeys_;
  int first_duty_;
  int end_of_duties_;
  Table<FlightId, std::vector<int>> on_flight_;
};

}  // namespace irops
