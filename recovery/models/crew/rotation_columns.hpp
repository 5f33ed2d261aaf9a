#pragma once

#include <vector>

#include "pricing/timing_slack.hpp"
#include "recovery/models/crew/scope.hpp"
#include "recovery/models/journeys.hpp"

namespace irops {

/// The crew model's times. An aircraft's column is a departure for each flight of its rotation, so propagation along
/// rotations, (2.5), (2.7) and (2.9) in the thesis, needs no rows.
class RotationColumns {
 public:
  /// `timed` lists the scope's rotations one after another, and `windows` follows it.
  RotationColumns(const Day& day, const CrewBase& base, const CrewScope& scope, const TimedFlights& timed,
                  const std::vector<Window>& windows, const JourneyRows& journeys, branching::Formulation& formulation);

  void price(const branching::PricingRequest& request, branching::PricingResult& result);
  /// By timed flight, as of the last pricing. Empty if the scope has no crews to charge.
  [[nodiscard]] const std::vector<TimingSlack>& slacks() const { return slacks_; }
  /// Gives each aircraft the times of its largest column.
  void round(const branching::FractionalSolution& solution, Timetable& timetable) const;

 private:
  struct Rotation {
    AircraftId tail;
    int first = 0;  ///< Among the timed flights.
    int count = 0;
  };

  /// The flight's cost less credits. With `column`, it is also added to that.
  double leg_value(int position, Time departure, const branching::Prices* prices, branching::Column* column) const;
  [[nodiscard]] branching::Column make_column(int rotation, const std::vector<Time>& departures,
                                              const branching::Prices* prices) const;

  const Day& day_;
  const TimedFlights& timed_;
  const std::vector<Window>& windows_;
  const JourneyRows& journeys_;
  std::vector<Rotation> rotations_;
  Subproblems subproblems_;
  std::vector<TimingSlack> slacks_;
};

}  // namespace irops
