#pragma once

#include "recovery/models/schedule/schedule_model.hpp"

namespace irops {

/// A relaxation of the whole integrated problem: the schedule model, with the passengers' new trips and the seats that
/// they take. Its duties, if it has them, change aircraft in no time and may fly any family. Otherwise crews are free.
class IntegratedRelaxation {
 public:
  enum class Crews { free, with_duties };

  /// `plan` gives the first columns. Duties need a day that `may_have_duties`.
  IntegratedRelaxation(const Day& day, const Plan& plan, Grouping grouping, Crews crews);

  /// Duties keep the planned cruise speed, and are those of one position with no rests.
  [[nodiscard]] static bool may_have_duties(const Day& day) {
    return day.crews_modelled() && !day.speed_may_change() && day.crew_bounds_hold() && !day.shortest_rest_connection();
  }
  [[nodiscard]] BlockModel& model() { return *model_; }

 private:
  Network network_;
  Day day_;
  Estimate fees_;
  std::unique_ptr<BlockModel> model_;
};

/// A far weaker bound, in which each flight takes the cheapest aircraft at once, or is cancelled.
[[nodiscard]] double least_cost_by_flight(const Day& day);

}  // namespace irops
