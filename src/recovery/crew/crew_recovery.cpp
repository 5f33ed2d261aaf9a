#include "recovery/crew/crew_recovery.hpp"

#include "pricing/rotation_timing.hpp"
#include "recovery/crew/crew_model.hpp"
#include "recovery/crew/crew_search.hpp"
#include "recovery/plans.hpp"

namespace irops {
namespace {

// Each is a share of what is left when its step begins. A step that converges passes the rest on.
constexpr double kExactShare = 0.6;
constexpr double kHoldsShare = 0.12;
constexpr double kDutiesShare = 0.8;
constexpr double kRetimingShare = 0.7;
constexpr double kPassengerBoundShare = 0.1;
constexpr double kCrewBoundShare = 0.3;

/// A model of times alone: the plan's duties are kept or broken, but not changed.
CrewScope timing_scope(const Day& day, const CrewBase& base, double duty_break_cost) {
  CrewScope scope = whole_scope(day, base, true);
  scope.crews.clear();
  scope.duty_break_cost = duty_break_cost;
  return scope;
}

void retime_flights(const Context& context, Plan& plan, double duty_break_cost, const branching::Budget& budget) {
  const CrewBase base(context.day, plan);
  CrewModel model(context.day, base, timing_scope(context.day, base, duty_break_cost));
  search(model, context.search_options(branching::LpMethod::first_order), budget);
  model.apply(plan);
}

/// The models keep the planned cruise speed, so their bounds hold only where the rules do too.
void offer_crew_bound(const Context& context, double bound) {
  if (!context.day.speed_may_change()) {
    context.incumbent.raise_bound(bound);
  }
}

/// Branch-and-price on duties and times together.
void solve_crews_exactly(const Context& context, const branching::Budget& budget) {
  Plan plan = context.incumbent.plan();
  const CrewBase base(context.day, plan);
  CrewScope scope = whole_scope(context.day, base, true);
  scope.limits = context.connection_limits;
  CrewModel model(context.day, base, std::move(scope));
  branching::SearchOptions options = context.search_options(branching::LpMethod::simplex);
  options.gap = context.options.gap;
  const double bound = search(model, options, budget).bound;
  model.apply(plan);
  context.incumbent.offer(std::move(plan));
  if (context.connection_limits == nullptr) {
    offer_crew_bound(context, bound);
  }
}

double root_bound(const Context& context, const CrewBase& base, CrewScope scope, const branching::Budget& budget) {
  CrewModel model(context.day, base, std::move(scope));
  return std::max(0.0, search(model, context.bound_options(), budget).bound);
}

/// The least that passengers cost if crews are always at hand, plus the least that crews cost if holds are free.
void bound_passengers_and_crews(const Context& context, const branching::Budget& budget) {
  const Day& day = context.day;
  if (day.speed_may_change() || budget.exhausted()) {
    return;
  }
  const CrewBase earliest(day, first_crew_plan(day));
  const CrewBase uncrewed(day, {earliest.plan.flights, Table<CrewId, Legs>(day.network().crews.size()), {}});
  const double passengers =
      root_bound(context, uncrewed, timing_scope(day, uncrewed, 0), budget.share(kPassengerBoundShare));
  offer_crew_bound(context, passengers);

  HoldCosts free_holds(day.network().flights.size());
  for (const AircraftId tail : earliest.rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, earliest.rotations[tail]);
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      const Time latest = std::min(
          windows[leg].latest, std::max(windows[leg].earliest, day.last_crew_departure(earliest.rotations[tail][leg])));
      free_holds[earliest.rotations[tail][leg]].assign((latest - windows[leg].earliest).count() + 1, 0);
    }
  }
  CrewScope scope = whole_scope(day, earliest, false);
  scope.hold_costs = &free_holds;
  offer_crew_bound(context,
                   passengers + root_bound(context, earliest, std::move(scope), budget.share(kCrewBoundShare)));
}

}  // namespace

Plan first_crew_plan(const Day& day) {
  const Table<AircraftId, Legs> rotations = given_rotations(day.network(), day.disruption());
  Timetable timetable(day.network().flights.size());
  for (const AircraftId tail : rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      const FlightId flight = rotations[tail][leg];
      timetable[flight] = {true, windows[leg].earliest, day.arrival(flight, windows[leg].earliest), tail, {}};
    }
  }
  return with_planned_duties(day, std::move(timetable));
}

void recover_crews(const Context& context, const branching::Budget& budget) {
  Incumbent& incumbent = context.incumbent;
  const Day& day = context.day;
  if (context.whole_model_method() == branching::LpMethod::simplex) {
    incumbent.begin_phase("tree");
    solve_crews_exactly(context, budget.share(kExactShare));
  }
  if (!context.keep_going()) {
    return;
  }

  // Passengers' holds come first. The planned duties only say what a late flight costs in pay, and break for free.
  incumbent.begin_phase("holds");
  Plan plan = first_crew_plan(day);
  retime_flights(context, plan, 0, budget.share(kHoldsShare));
  plan = with_planned_duties(day, std::move(plan.flights));
  incumbent.offer(plan);
  if (!day.crews_modelled()) {
    incumbent.begin_phase("tree");
    solve_crews_exactly(context, budget);
    return;
  }

  incumbent.begin_phase("crews");
  CrewSearch crews(context, true);
  crews.choose_duties(plan, budget.share(kDutiesShare));
  retime_flights(context, plan, crew_penalty(day), budget.share(kRetimingShare));
  cut_back_duties(day, plan);
  incumbent.offer(std::move(plan));

  incumbent.begin_phase("bound");
  bound_passengers_and_crews(context, budget);
  incumbent.begin_phase("improving");
  crews.improve(budget);
}

}  // namespace irops
