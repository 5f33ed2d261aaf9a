#include "recovery/steps/crew_recovery.hpp"

#include "pricing/rotation_timing.hpp"
#include "recovery/models/crew/crew_model.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_search.hpp"

namespace irops {
namespace {

// Each is a share of what is left when its step begins. A step that converges passes the rest on.
constexpr double kExactShare = 0.6;
constexpr double kHoldsShare = 0.12;
constexpr double kFirstPassShare = 0.7;
constexpr double kSecondPassShare = 0.8;
constexpr double kDutiesShareOfPass = 0.85;
constexpr double kPassengerBoundShare = 0.6;
constexpr double kJointBoundShare = 0.7;
constexpr double kStepShare = 0.3;
constexpr double kMendingNeighbourhoodsShare = 0.4;

/// A step gets about this long for each flight, in seconds or work: less leaves it unfinished, and more gains little.
constexpr double kStepPerFlight = 1e-3;
constexpr double kLeastStep = 0.2;
/// The joint bound is worth nothing until it has nearly converged, which takes about this many steps.
constexpr double kStepsForJointBound = 2;
/// Attempts from scratch differ by more than later steps gain, so a long search makes several.
constexpr double kStepsPerAttempt = 4;
constexpr int kMostAttempts = 4;
constexpr double kStepsForNeighbourhoods = 2;
constexpr double kStepsForMending = 2;
/// The first frees nearly every crew that the relaxation is unsure of, and the last only those that it contradicts.
constexpr std::array kAgreements{0.98, 0.3, 0.03};
/// The search ends early after this many cycles in a row with no gain.
constexpr int kMostFruitlessCycles = 8;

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
  scope.fixings = context.binding_fixings();
  CrewModel model(context.day, base, std::move(scope));
  branching::SearchOptions options = context.search_options(branching::LpMethod::simplex);
  options.gap = context.options.gap;
  options.want_bound = context.binding_fixings() == nullptr;
  const double bound = search(model, options, budget).bound;
  model.apply(plan);
  context.incumbent.offer(std::move(plan));
  if (context.connection_limits == nullptr) {
    offer_crew_bound(context, bound);
  }
}

/// New duties, which may count on holds at a price, and then the best times for them.
void choose_duties_then_times(const Context& context, CrewSearch& crews, Plan& plan, const branching::Budget& budget) {
  if (budget.exhausted()) {
    return;
  }
  context.incumbent.begin_phase("crews");
  crews.choose_duties(plan, budget.share(kDutiesShareOfPass));
  hold_for_duties(context.day, plan);
  retime_flights(context, plan, crew_penalty(context.day), budget);
  cut_back_duties(context.day, plan);
  context.incumbent.offer(plan);
}

void dive_jointly(const Context& context, CrewSearch& crews, double step, const branching::Budget& budget) {
  context.incumbent.begin_phase("diving");
  crews.relax_jointly(budget.share(kStepShare, step));
  for (const double agreement : kAgreements) {
    if (context.keep_going()) {
      crews.dive_where_guide_differs(agreement, budget.share(kStepShare, step));
    }
  }
}

void offer_root_bound(const Context& context, const CrewBase& base, CrewScope scope, const branching::Budget& budget) {
  if (context.day.speed_may_change() || budget.exhausted()) {
    return;
  }
  context.incumbent.begin_phase("bound");
  CrewModel model(context.day, base, std::move(scope));
  branching::SearchOptions options = context.bound_options();
  options.gap = context.options.gap;
  options.on_progress = [&](double bound) {
    offer_crew_bound(context, bound);
    context.incumbent.report();
  };
  offer_crew_bound(context, search(model, options, budget).bound);
}

/// The least that passengers cost if crews are free and always at hand.
void bound_passengers(const Context& context, const branching::Budget& budget) {
  const Day& day = context.day;
  const CrewBase base(day, {context.incumbent.plan().flights, Table<CrewId, Legs>(day.network().crews.size()), {}});
  offer_root_bound(context, base, timing_scope(day, base, 0), budget);
}

void bound_jointly(const Context& context, const RelaxedDuties* guide, const branching::Budget& budget) {
  const CrewBase base(context.day, context.incumbent.plan());
  CrewScope scope = whole_scope(context.day, base, true);
  scope.guide = guide;
  scope.relaxed_deadheads = true;
  offer_root_bound(context, base, std::move(scope), budget);
}

double step_length(const Day& day) {
  return kLeastStep + kStepPerFlight * static_cast<double>(day.flyable().size());
}

/// Improves the incumbent in cycles of dives, neighbourhoods and new duties.
void run_cycles(const Context& context, CrewSearch& crews, const branching::Budget& budget) {
  const double step = step_length(context.day);
  for (int fruitless = 0; fruitless < kMostFruitlessCycles && !budget.exhausted() && context.keep_going();) {
    const double before = context.incumbent.objective();
    dive_jointly(context, crews, step, budget);
    context.incumbent.begin_phase("improving");
    crews.improve(budget.share(1, kStepsForNeighbourhoods * step));
    if (context.keep_going() && budget.left() > step) {
      Plan plan = context.incumbent.plan();
      choose_duties_then_times(context, crews, plan, budget.share(1, step));
    }
    fruitless = context.incumbent.objective() < before ? 0 : fruitless + 1;
  }
}

/// Mends a plan that was good until the news came: flights wait for its duties, or those are chosen again.
void mend_crews(const Context& context, CrewSearch& crews, const branching::Budget& budget) {
  context.incumbent.begin_phase("holds");
  Plan plan{context.incumbent.plan().flights, context.day.first_duties(), {}};
  for (Legs& duty : plan.duties) {
    std::erase_if(duty, [&](FlightId flight) { return !plan.flights[flight].operated; });
  }
  hold_for_duties(context.day, plan);
  cut_back_duties(context.day, plan);
  context.incumbent.offer(std::move(plan));
  plan = context.incumbent.plan();
  retime_flights(context, plan, crew_penalty(context.day), budget.share(kHoldsShare));
  cut_back_duties(context.day, plan);
  context.incumbent.offer(std::move(plan));
  context.incumbent.begin_phase("improving");
  crews.improve(budget.share(kMendingNeighbourhoodsShare));
  plan = context.incumbent.plan();
  choose_duties_then_times(context, crews, plan, budget.share(kStepShare));
  context.incumbent.begin_phase("improving");
  crews.improve(budget);
}

/// `held` has the holds that passengers want, and no others.
void improve_crews(const Context& context, const Plan& held, const branching::Budget& budget) {
  const double step = step_length(context.day);
  CrewSearch crews(context, true);
  // Whoever names a gap wants the bound soon.
  const int attempts =
      context.options.gap > 0
          ? 1
          : static_cast<int>(std::clamp<double>(budget.left() / (kStepsPerAttempt * step), 1, kMostAttempts));
  for (int attempt = 0; attempt < attempts && context.keep_going(); ++attempt) {
    // Holds that clash break duties, which the second pass mends.
    Plan plan = held;
    const double share = budget.left() > step ? kFirstPassShare : 1;
    choose_duties_then_times(context, crews, plan, budget.share(share, step));
    choose_duties_then_times(context, crews, plan, budget.share(kSecondPassShare, step));
  }
  if (context.binding_fixings() == nullptr) {
    bound_passengers(context, budget.share(kPassengerBoundShare, step));
    if (context.keep_going() && budget.left() * kJointBoundShare > kStepsForJointBound * step) {
      bound_jointly(context, crews.guide(), budget.share(kJointBoundShare));
    }
  }
  run_cycles(context, crews, budget);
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

  if (context.options.replanning.has_standing_plan()) {
    CrewSearch crews(context, true);
    mend_crews(context, crews, budget.share(1, kStepsForMending * step_length(day)));
    if (day.action_cost() > 0) {
      run_cycles(context, crews, budget);  // A plan from scratch would change too much.
      return;
    }
    if (budget.exhausted()) {
      return;
    }
  }

  // Passengers' holds come first. The planned duties only say what a late flight costs in pay, and break for free.
  incumbent.begin_phase("holds");
  Plan plan = first_crew_plan(day);
  retime_flights(context, plan, 0, budget.share(kHoldsShare));
  plan = with_planned_duties(day, std::move(plan.flights));
  incumbent.offer(plan);
  if (day.crews_modelled()) {
    improve_crews(context, plan, budget);
  }
  if (!budget.exhausted() && context.keep_going() &&
      (!day.crews_modelled() || day.flyable().size() <= Context::kMostFlightsForLastTree)) {
    incumbent.begin_phase("tree");
    solve_crews_exactly(context, budget);
  }
}

}  // namespace irops
