#pragma once

#include "recovery/models/crew/duty_columns.hpp"
#include "recovery/models/crew/rotation_columns.hpp"

namespace irops {

/// The cost of missing a row, or of breaking a duty outside the scope: more than call-outs for a whole duty.
[[nodiscard]] double crew_penalty(const Day& day);

/// The crew problem, thesis (2.1) to (2.14), on any part of a legal plan: duties and departure times together, to the
/// minute. With no aircraft in scope it is the integrated problem's crew stage, (3.21) to (3.25).
/// Its cost is that of the part; for the whole scope of the crew problem, that is the plan's cost.
class CrewModel final : public branching::Model {
 public:
  /// `base` has to last until the search is over.
  CrewModel(const Day& day, const CrewBase& base, CrewScope scope);
  CrewModel(const CrewModel&) = delete;
  CrewModel& operator=(const CrewModel&) = delete;

  branching::Formulation formulate() override { return std::move(formulation_); }
  [[nodiscard]] std::vector<branching::Decision> fixed() const override { return duties_.fixed(); }
  bool release_fixed(const branching::FractionalSolution& solution) override { return duties_.release_fixed(solution); }
  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  std::vector<branching::Row> separate(const branching::FractionalSolution& solution) override;
  void round(const branching::FractionalSolution& solution) override;
  [[nodiscard]] double best_cost() const override { return best_cost_; }

  /// Writes the best times and duties of the scope into `plan`.
  void apply(Plan& plan) const;
  [[nodiscard]] RelaxedDuties guide(const branching::FractionalSolution& solution,
                                    const branching::Prices& prices) const {
    return duties_.guide(solution, prices);
  }

 private:
  [[nodiscard]] double cost(const Timetable& timetable, const std::vector<DutyColumns::Choice>& duties) const;

  const Day& day_;
  CrewScope scope_;
  branching::Formulation formulation_;
  TimedFlights timed_;
  std::vector<Window> windows_;
  JourneyRows journeys_;
  TimeLinks time_links_;
  RotationColumns rotations_;
  DutyColumns duties_;
  Timetable best_timetable_;
  std::vector<DutyColumns::Choice> best_duties_;
  double best_cost_ = 0;
};

}  // namespace irops
