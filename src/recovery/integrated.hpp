#pragma once

#include "recovery/crew/crew_recovery.hpp"
#include "recovery/schedule/estimate.hpp"
#include "pricing/trip_search.hpp"

namespace irops {

/// The integrated problem's first plan: delays run, crews fly what they can, and passengers take the seats left.
[[nodiscard]] Plan first_integrated_plan(const Day& day);

/// The methods for the integrated problem. Each improves the incumbent.
class IntegratedSearch {
 public:
  explicit IntegratedSearch(const Context& context);

  /// The thesis's pipeline: schedule, aircraft, crews and passengers, each taking the one before as given.
  void run_staged(const branching::Budget& budget);
  /// The same stages with better estimates, and then rounds that improve the whole plan on its true cost.
  void run_refined(const branching::Budget& budget);
  /// The schedule and aircraft stages alone.
  [[nodiscard]] Timetable route_aircraft(const Estimate& estimate, const branching::Budget& budget);

 private:
  /// Returns whether the timetable is proved optimal for the estimate.
  bool solve_schedule(const Estimate& estimate, bool want_bound, Timetable& timetable, const branching::Budget& budget);
  void improve_schedule(const Estimate& estimate, Timetable& timetable, const branching::Budget& budget);
  void choose_tails(Timetable& timetable, const branching::Budget& budget);
  /// Returns whether the duties are proved optimal for the plan's times.
  bool finish(Plan plan, const branching::Budget& budget);
  /// With the planned duties as they stand, legal or not.
  [[nodiscard]] Plan with_unrepaired_duties(Timetable timetable) const;

  const Context& context_;
  const Day& day_;
  RouteMap routes_;
  CrewSearch crews_;
  Random random_;
};

}  // namespace irops
