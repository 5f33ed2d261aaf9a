#pragma once

#include <vector>

#include "pricing/timing_slack.hpp"
#include "recovery/models/journey_rows.hpp"

namespace irops {

/// The crew model's times. An aircraft's column is a departure for each flight of its rotation, so propagation along
/// rotations, (2.5), (2.7) and (2.9) in the thesis, needs no rows.
class RotationColumns final : public Block {
 public:
  /// `timed` lists the scope's rotations one after another.
  RotationColumns(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                  const JourneyRows& journeys);

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  /// Gives each aircraft the times of its largest column.
  void round(const branching::FractionalSolution& solution, Plan& plan) const override;
  [[nodiscard]] double cost(const Plan& plan) const override;

  /// By timed flight, as of the last pricing. Empty if the scope has no crews to charge.
  [[nodiscard]] std::span<const TimingSlack> slacks() const { return slacks_; }

 private:
  struct Rotation {
    AircraftId tail;
    int first = 0;  ///< Among the timed flights.
    int count = 0;
  };

  /// The flight's cost less its duals. With `column`, it is also added to that.
  double leg_value(int position, Time departure, const branching::Prices* prices, branching::Column* column) const;
  [[nodiscard]] branching::Column make_column(int rotation, const std::vector<Time>& departures,
                                              const branching::Prices* prices) const;

  /// A flight that waits for its aircraft beyond the rotation's own earliest times counts as held too.
  [[nodiscard]] double hold_price(int position, Time departure) const {
    return day_.objective().hold(timed_.flights[position], departure, timed_.windows[position].earliest);
  }

  const Day& day_;
  const TimedFlights& timed_;
  const JourneyRows& journeys_;
  std::vector<Rotation> rotations_;
  Subproblems subproblems_;
  std::vector<TimingSlack> slacks_;
};

}  // namespace irops
