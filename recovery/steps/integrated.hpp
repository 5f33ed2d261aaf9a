#pragma once

#include "pricing/trip_search.hpp"
#include "recovery/models/schedule/estimate.hpp"
#include "recovery/steps/crew_search.hpp"

namespace irops {

/// The plan with this timetable in which crews fly what they can, and passengers take the seats left.
[[nodiscard]] Plan completed(const Day& day, const RouteMap& routes, Timetable timetable);

/// The integrated problem's first plan, in which delays run.
[[nodiscard]] Plan first_integrated_plan(const Day& day);

/// The methods for the integrated problem. Each improves the incumbent.
class IntegratedSearch {
 public:
  explicit IntegratedSearch(const Context& context);

  /// The thesis's pipeline: schedule, aircraft, crews and passengers, each taking the schedule as given.
  void run_staged(const branching::Budget& budget);
  /// The same stages, with the schedule solved on fed-back prices and then annealed on its true cost.
  void run_refined(const branching::Budget& budget);
  /// Mends a standing plan, and with time to spare tries `run_refined` too.
  void run_replan(const branching::Budget& budget);
  /// The schedule and aircraft stages alone.
  [[nodiscard]] Timetable route_aircraft(const branching::Budget& budget);

 private:
  /// Returns whether the timetable is proved optimal for the estimate.
  bool solve_schedule(Timetable& timetable, branching::LpMethod method, const branching::Budget& budget);
  void bound_without_outages(const Timetable& timetable, const branching::Budget& budget);
  /// Anneals against the planned duties, legal or not, at what repairing them is expected to cost.
  [[nodiscard]] Plan anneal_before_crews(Timetable timetable, bool keep_times, const branching::Budget& budget);
  [[nodiscard]] Plan anneal_with_crews(Plan plan, double repair_share, double temperature,
                                       const branching::Budget& budget);
  /// Anneals, rebooks and chooses crews: first from `timetable`, then again and again from the best plan.
  void run_passes(Timetable timetable, const branching::Budget& budget);
  /// A pass that is cool enough to keep what is good in `plan`.
  void mend(Plan plan, const branching::Budget& budget);
  /// The passenger and crew stages. Returns whether the duties are proved optimal for the plan's times.
  bool finish(Plan plan, const branching::Budget& budget);

  const Context& context_;
  const Day& day_;
  RouteMap routes_;
  Estimate estimate_;
  CrewSearch crews_;
  Random random_;
  bool schedule_proved_ = false;
};

}  // namespace irops
