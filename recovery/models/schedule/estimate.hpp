#pragma once

#include <vector>

#include "learning/prediction/predictions.hpp"
#include "recovery/models/journey.hpp"
#include "recovery/models/schedule/displacement.hpp"
#include "recovery/plan/fleets.hpp"

namespace irops {

/// What the schedule stage expects delays and breaks to cost, as journeys.
class Estimate {
 public:
  /// The itineraries and planned duties at the rules' prices: the terms of thesis (3.1) and of `schedule_objective`.
  explicit Estimate(const Day& day, BreakWeights weights = {});
  /// Each flight's own passengers, with no connections and no crews: that of the sequential method (thesis B.2).
  [[nodiscard]] static Estimate by_flight(const Day& day, BreakWeights weights);

  /// The itineraries alone, each broken at the fee for moving its passengers. `IntegratedRelaxation` adds their trips.
  [[nodiscard]] static Estimate of_fees(const Day& day);
  /// An estimate of the true cost, once it has followed a rebooking. The standing duties break at what repairs cost,
  /// and swaps pay for spill, for crews of another family and for ending the day on another type.
  [[nodiscard]] static Estimate of_true_cost(const Day& day, BreakWeights weights);

  /// Moves the passengers' costs by `weight` of the way to those that a rebooking has shown. Only for `of_true_cost`.
  void follow(const DisplacementCosts& costs, double weight);

  /// What flying the flight in `fleet` costs passengers and crews. Nothing but in `of_true_cost`.
  [[nodiscard]] double swap_penalty(FlightId flight, const Fleet& fleet) const;

  [[nodiscard]] std::vector<Journey> journeys_on(const Legs& flights) const;
  [[nodiscard]] const std::vector<Journey>& journeys() const { return journeys_; }

 private:
  struct Cabin {
    int booked = 0;
    double spill_cost = 0;  ///< For each booked passenger who does not fit.
    double seat_value = 0;  ///< For each spare seat.
  };

  Estimate(const Day& day, std::vector<Journey> journeys);

  const Day& day_;
  Table<FlightId, Cabin> cabins_;
  /// The itineraries, the duties, and in `of_true_cost` each flight's spare seats.
  std::vector<Journey> journeys_;
  Table<FlightId, std::vector<int>> on_flight_;
};

}  // namespace irops
