#include "recovery/steps/bounds.hpp"

#include "recovery/models/crew/fastest_cruise.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/integrated_relaxation.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

using branching::Budget;

/// `outside` is the least that all which the model leaves out can cost.
void raise_bound_by(SearchState& state, BlockModel& model, branching::SearchOptions options, double outside,
                    const Budget& budget, std::function<double()> judge = nullptr) {
  const Context& context = state.context;
  Incumbent& incumbent = context.incumbent;
  model.only_bound(incumbent.verdict().cost - outside, std::move(judge));
  options.gap = outside == 0 ? context.options.gap : 0;
  options.on_progress = [&](double bound) {
    incumbent.raise_bound(bound + outside);
    incumbent.report();
  };
  incumbent.raise_bound(search(model, options, budget).bound + outside);
}

/// Calls bound(day, plan, cost, constant) for a day at fixed cruise speeds. Its optimum plus the constant is no higher
/// than that of the real day, and the plan is legal on it, at that cost.
template <typename Bound>
void at_fixed_speeds(const Context& context, const Bound& bound) {
  if (context.fixings.binding) {
    return;
  }
  if (!context.day.speed_may_change()) {
    bound(context.day, context.incumbent.plan(), context.incumbent.verdict().cost, 0.0);
    return;
  }
  const FastestCruise fastest(context.day);
  const Day& day = fastest.day();
  const Plan plan = earliest_crew_plan(day);
  if (const Verdict verdict = check_plan(day.problem(), day.network(), day.disruption(), plan); verdict.legal()) {
    bound(day, plan, verdict.cost, fastest.least_extra_cost());
  }
}

/// The relaxation's timetable can be flown, and its duties can as far as they leave time to change aircraft.
void offer_rounded(SearchState& state, const BlockModel& model, const Budget& budget) {
  const Context& context = state.context;
  Plan plan = context.incumbent.plan();
  plan.moves.clear();
  model.apply(plan);
  cut_back_duties(context.day, plan);
  if (state.first_sight_of(plan)) {
    rebook_passengers(context, plan, budget);
    state.offer(std::move(plan));
  }
}

Step bound_integrated_cost(IntegratedRelaxation::Crews crews) {
  return {
      "bound", [crews](SearchState& state, const Budget& budget) {
        const Context& context = state.context;
        if (crews == IntegratedRelaxation::Crews::with_duties && !IntegratedRelaxation::may_have_duties(context.day)) {
          return;
        }
        const bool small = context.fits_a_tree();
        IntegratedRelaxation relaxation(context.day, context.incumbent.plan(),
                                        small ? Grouping::exact : Grouping::relaxation, crews);
        branching::SearchOptions options =
            small ? context.search_options(branching::LpMethod::simplex) : context.root_options();
        // Its tasks and agents are not those that a user's rule or trace expects.
        options.strategy = {.rule = "follow-on"};
        options.trace = {};
        const auto judge = [&] {
          offer_rounded(state, relaxation.model(), budget);
          return context.incumbent.verdict().cost;
        };
        raise_bound_by(state, relaxation.model(), options, 0, budget, small ? std::function<double()>(judge) : nullptr);
      }};
}

}  // namespace

Step bound_passengers() {
  return {"bound", [](SearchState& state, const Budget& budget) {
            at_fixed_speeds(state.context, [&](const Day& day, const Plan& plan, double /*cost*/, double constant) {
              const IndexedPlan base = indexed_timetable(day, plan.flights);
              const auto model =
                  timing_model(day, base, {.aircraft = all_aircraft(day.network()), .steered = false}, 0);
              raise_bound_by(state, *model, state.context.root_options(), constant, budget);
            });
          }};
}

Step bound_jointly() {
  return {"bound", [](SearchState& state, const Budget& budget) {
            at_fixed_speeds(state.context, [&](const Day& day, const Plan& plan, double cost, double constant) {
              if (broken_pins(day, plan) > 0 || !day.crew_bounds_hold()) {
                return;
              }
              const IndexedPlan base(day, plan);
              Scope scope = all_crews(day, base);
              scope.aircraft = all_open_aircraft(day, base);
              scope.steered = false;
              const auto model = joint_relaxation({day, base, nullptr, {}, state.relaxed}, std::move(scope));
              // What the model leaves out of the plan is past, and can cost no less than it does.
              const double outside = cost - model->best_cost() + constant;
              raise_bound_by(state, *model, state.context.root_options(), outside, budget);
            });
          }};
}

Step bound_each_flight() {
  return {"",
          [](SearchState& state, const Budget& /*budget*/) {
            state.context.incumbent.raise_bound(least_cost_by_flight(state.context.day));
          },
          Step::Runs::always};
}

Step bound_without_crews() {
  return bound_integrated_cost(IntegratedRelaxation::Crews::free);
}

Step bound_with_crews() {
  return bound_integrated_cost(IntegratedRelaxation::Crews::with_duties);
}

}  // namespace irops
