#include "recovery/steps/crew_steps.hpp"

#include "recovery/models/crew/duty_columns.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/by_region.hpp"
#include "recovery/steps/day_by_day.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::LpMethod;

/// Perturbation needs duties that are about this much pay dearer than the best, to find its way out of conflicts.
constexpr Minutes kPoolDepthInPay{110};
/// The first frees nearly every crew that the relaxation is unsure of, and the last only those that it contradicts.
constexpr std::array kAgreements{0.98, 0.3, 0.03};
/// With less time than this, the root and the perturbation need all of it.
constexpr double kLeastTurnsForDive = 0.7;
constexpr double kRootShareBeforeDive = 0.8;
constexpr double kDiveShare = 0.5;

Scope every_crew_and_aircraft(const Day& day, const IndexedPlan& plan) {
  Scope scope = all_crews(day, plan);
  scope.aircraft = all_open_aircraft(day, plan);
  return scope;
}

void retime_plan(const Day& day, Plan& plan, double duty_break_cost, const branching::SearchOptions& options,
                 const Budget& budget) {
  const IndexedPlan base(day, plan);
  const auto model = timing_model(day, base, {.aircraft = all_open_aircraft(day, base)}, duty_break_cost);
  search(*model, options, budget);
  model->apply(plan);
}

void retime_draft(SearchState& state, const Budget& budget) {
  const Context& context = state.context;
  retime_plan(context.day, state.draft, crew_penalty(context.day), context.search_options(LpMethod::first_order),
              budget);
}

void choose_draft_duties(SearchState& state, const HoldCosts* holds, const IndexedPlan& base, const Budget& budget) {
  Context& context = state.context;
  if (!context.fixings.binding && !state.fixings_spent) {
    unfreeze_broken_duties(context.day, base.plan, context.fixings);
  }
  branching::SearchOptions options = context.search_options(context.whole_model_method());
  options.seed = state.random();
  options.root_share = context.tuning.duties_root_share;
  options.want_bound = options.method == LpMethod::simplex && context.fixings.empty();
  options.pool_depth = duty_pool_depth(context.day);
  if (goes_day_by_day(context)) {
    options.want_bound = false;
    choose_duties_day_by_day(state, options, budget);
    return;
  }
  if (const int regions = region_count(context); regions > 1) {
    choose_duties_by_region(state, regions, base, holds, options, budget);
    return;
  }
  if (budget.left() >= kLeastTurnsForDive * state.turn && options.method == LpMethod::first_order) {
    options.root_share *= kRootShareBeforeDive;
    options.dive_share = kDiveShare;
  }
  const auto model =
      duty_model(state.crew_setting(base, state.fixings_for_duties()), all_crews(context.day, base), holds);
  if (options.method == LpMethod::first_order) {
    keep_relaxed_duties(state, *model, options);
  }
  search(*model, options, budget);
  model->apply(state.draft);
  if (context.fixings.binding && context.day.network().positions.size() <= 1) {
    name_operators(context.day, state.draft);
    call_out_of_uncovered_chains(state.draft, context.fixings);
  }
}

/// A model's bound is on its own part, and the rest of the incumbent can cost no less than it does.
double cost_outside(const SearchState& state, const BlockModel& model) {
  return state.context.incumbent.verdict().cost - model.best_cost();
}

void dive_where_relaxation_differs(SearchState& state, double agreement, const Budget& budget) {
  const Context& context = state.context;
  Plan plan = context.incumbent.plan();
  const IndexedPlan base = state.indexed(plan);
  Scope scope = every_crew_and_aircraft(context.day, base);
  std::erase_if(scope.crews, [&](CrewId crew) {
    double weight = 0;
    for (const auto& [legs, share] : state.relaxed.duties[crew]) {
      weight += std::ranges::equal(legs, plan.duties[crew], {}, &DutyLeg::flight) ? share : 0;
    }
    return weight >= agreement;
  });
  const auto model = joint_model(state.crew_setting(base, context.binding_fixings()), std::move(scope));
  branching::SearchOptions options = context.search_options(LpMethod::first_order);
  options.want_bound = false;
  search(*model, options, budget);
  model->apply(plan);
  cut_back_duties(context.day, plan);
  state.offer(std::move(plan));
}

}  // namespace

void keep_relaxed_duties(SearchState& state, const BlockModel& model, branching::SearchOptions& options) {
  options.on_root = [&](const branching::Root& root) {
    state.relaxed = model.block<DutyColumns>().relaxed(root.solution, root.prices);
  };
}

Plan earliest_crew_plan(const Day& day) {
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

Plan with_passenger_holds(const Day& day, const branching::SearchOptions& options, const Budget& budget) {
  // The planned duties only say what a late flight costs in pay, and break for free.
  Plan plan = earliest_crew_plan(day);
  retime_plan(day, plan, 0, options, budget);
  return with_planned_duties(day, std::move(plan.flights));
}

double duty_pool_depth(const Day& day) {
  return std::max(kPoolDepthInPay.count() * day.objective().crew_rate(), day.objective().transfer() / 2);
}

Step from_incumbent() {
  return {"", [](SearchState& state, const Budget& /*budget*/) { state.draft = state.context.incumbent.plan(); },
          Step::Runs::always};
}

Step hold_for_passengers() {
  return {"holds", [](SearchState& state, const Budget& budget) {
            const Context& context = state.context;
            state.held = state.draft =
                with_passenger_holds(context.day, context.search_options(LpMethod::first_order), budget);
            state.offer(state.draft);
          }};
}

Step retime() {
  return {"times", [](SearchState& state, const Budget& budget) {
            retime_draft(state, budget);
            cut_back_duties(state.context.day, state.draft);
            state.offer(state.draft);
          }};
}

Step choose_duties() {
  return by_position({"crews", [](SearchState& state, const Budget& budget) {
                        const Day& day = state.context.day;
                        if (!day.crews_modelled()) {
                          return;
                        }
                        const IndexedPlan base = state.indexed(state.draft);
                        if (day.problem() == Problem::crew) {
                          const HoldCosts holds = price_holds(day, base.plan.flights, base.rotations);
                          choose_draft_duties(state, &holds, base,
                                              budget.share(1 - state.context.tuning.retiming_share));
                          hold_for_duties(day, state.draft);
                          retime_draft(state, budget);
                        } else {
                          choose_draft_duties(state, nullptr, base, budget);
                        }
                        cut_back_duties(day, state.draft);
                        state.offer(state.draft);
                      }});
}

Step dive_jointly() {
  std::vector<ClaimingStep> steps{{{"relaxation", [](SearchState& state, const Budget& budget) {
                                      const Context& context = state.context;
                                      const IndexedPlan base = state.indexed(context.incumbent.plan());
                                      const auto model =
                                          joint_model(state.crew_setting(base, context.binding_fixings()),
                                                      every_crew_and_aircraft(context.day, base));
                                      branching::SearchOptions options = context.root_options();
                                      options.want_bound = false;
                                      keep_relaxed_duties(state, *model, options);
                                      search(*model, options, budget);
                                    }}}};
  for (const double agreement : kAgreements) {
    steps.push_back({{"diving", [agreement](SearchState& state, const Budget& budget) {
                        if (!state.relaxed.empty()) {
                          dive_where_relaxation_differs(state, agreement, budget);
                        }
                      }}});
  }
  return {"", [all = by_position(in_order(std::move(steps)))](SearchState& state, const Budget& budget) {
            if (!goes_day_by_day(state.context)) {
              all.run(state, budget);
            }
          }};
}

Step crew_neighbourhoods(CrewNeighbourhoods::Kind kind) {
  return by_position({kind == CrewNeighbourhoods::Kind::fixed_times ? "improving" : "retiming",
                      [kind](SearchState& state, const Budget& budget) {
                        state.crew_neighbourhoods.improve(kind, state.position, budget);
                      }});
}

Step crew_tree() {
  return by_position({"tree", [](SearchState& state, const Budget& budget) {
                        const Context& context = state.context;
                        Plan plan = context.incumbent.plan();
                        const IndexedPlan base = state.indexed(plan);
                        const auto model = joint_model(state.crew_setting(base, context.binding_fixings()),
                                                       every_crew_and_aircraft(context.day, base));
                        const double outside = cost_outside(state, *model);
                        branching::SearchOptions options = context.search_options(LpMethod::simplex);
                        options.gap = context.options.gap;
                        options.want_bound = !context.fixings.binding;
                        const branching::SearchResult result = search(*model, options, budget);
                        state.keep_main_tree(result, outside);
                        const double bound = result.bound;
                        model->apply(plan);
                        cut_back_duties(context.day, plan);
                        // The models keep the planned cruise speed, so their bounds hold only where the rules do too.
                        const bool bounds = !context.day.speed_may_change() && context.day.crew_bounds_hold() &&
                                            !context.fixings.binding && context.connection_limits.empty() &&
                                            !context.day.steering().any();
                        state.offer(std::move(plan));
                        if (bounds) {
                          context.incumbent.raise_bound(bound + outside);
                        }
                      }});
}

}  // namespace irops
