#pragma once

#include "recovery/steps/step.hpp"

// The steps on the draft's times, cancellations, tails and passengers.

namespace irops {

/// Makes the estimate that the later schedule steps minimise.
using EstimateMaker = Estimate (*)(const Context&);

/// Starts the draft from flights that take any aircraft of their family, where the day has no plan in force to keep.
[[nodiscard]] Step dispatch_first();
/// The schedule stage on an estimate, by a tree or a dive. With `bounds`, the estimate is the rules' own, and the bound
/// on it goes to the incumbent.
[[nodiscard]] Step solve_schedule(EstimateMaker make, branching::LpMethod method, bool bounds);
/// Solves the relaxation on the fixed delay limits, and releases those that reduced costs speak against.
[[nodiscard]] Step release_limits(EstimateMaker make);
/// Branch-and-price on neighbourhoods of aircraft, on the last estimate.
[[nodiscard]] Step schedule_neighbourhoods();
/// The schedule stage on what breaks really cost: see `solve_schedule_on_true_costs`.
[[nodiscard]] Step feed_back_costs();
/// Chooses tails by annealing, at the draft's times.
[[nodiscard]] Step choose_tails();
/// Has the incumbent take the draft if its schedule is proved optimal, even if that costs more.
[[nodiscard]] Step adopt_proved_schedule();

struct Annealing {
  double temperature = 0;  ///< In hours of delay to one passenger.
  double repair_share = 1;
  /// Anneals against the duties of the plan in force, legal or not, in place of the draft's.
  bool first_duties = false;
  bool focused = false;  ///< Only around what differs from the plan in force.
};

[[nodiscard]] Step anneal_draft(Annealing annealing);
/// The passenger stage.
[[nodiscard]] Step rebook();
/// Gives the incumbent's stranded passengers any seats that have come free. It is quick, and runs even if time is up.
[[nodiscard]] Step fill_free_seats();
/// Undoes the incumbent's decisions that save nothing.
[[nodiscard]] Step undo_idle_changes();

/// The plan with this timetable in which crews fly what they can, and passengers take the seats left.
[[nodiscard]] Plan completed(const Day& day, const RouteMap& routes, Timetable timetable);

}  // namespace irops
