#include "recovery/steps/schedule_steps.hpp"

#include "recovery/local_search/annealing.hpp"
#include "recovery/local_search/fewer_changes.hpp"
#include "recovery/local_search/schedule_neighbourhoods.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/feedback.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::LpMethod;

/// Where pooled fleets give no bound, the relaxation without outages gets this share of the schedule stage.
constexpr double kOutageBoundShare = 0.15;

void set_draft(SearchState& state, Timetable timetable) {
  state.draft = completed(state.context.day, state.context.routes, std::move(timetable));
  state.offer(state.draft);
}

void raise_relaxed_bound(SearchState& state, const Estimate& estimate, const Budget& budget) {
  const Day& day = state.context.day;
  Scope scope = whole_schedule(day);
  scope.steered = false;
  const auto model = schedule_model(day, indexed_timetable(day, state.draft.flights), std::move(scope), estimate,
                                    Grouping::relaxation);
  state.context.incumbent.raise_bound(search(*model, state.context.root_options(), budget).bound);
}

Plan annealed(SearchState& state, Plan plan, const Annealing& annealing, bool keep_times, const Budget& budget) {
  const Context& context = state.context;
  if (annealing.first_duties) {
    plan.duties = context.day.first_duties();
  }
  const double temperature = annealing.temperature * context.day.objective().passenger_delay()(Minutes{60});
  return anneal(context, std::move(plan),
                {keep_times, annealing.repair_share, temperature, state.random(), annealing.focused}, budget);
}

}  // namespace

Plan completed(const Day& day, const RouteMap& routes, Timetable timetable) {
  return with_passengers_seated(day, routes, with_planned_duties(day, std::move(timetable)));
}

Step dispatch_first() {
  return {"dispatch",
          [](SearchState& state, const Budget& /*budget*/) {
            const Replanning& replanning = state.context.options.replanning;
            if (replanning.start || replanning.restricts()) {
              state.draft = state.context.incumbent.plan();
            } else {
              set_draft(state, dispatch_by_family(state.context.day));
            }
          },
          Step::Runs::always};
}

Step solve_schedule(EstimateMaker make, LpMethod method, bool bounds) {
  return {"schedule", [=](SearchState& state, const Budget& budget) {
            if (state.schedule_proved) {
              return;
            }
            const Context& context = state.context;
            const Day& day = context.day;
            const Estimate& estimate = state.estimate.emplace(make(context));
            const bool exact = method == LpMethod::simplex;
            const Fixings* const fixings =
                exact || context.fixings.empty() ? context.binding_fixings() : &context.fixings;
            // Pooled fleets narrow what a grounded aircraft may fly, so their bound holds only on a day with no
            // outages. Only a method that keeps its fixings has its bound labelled as given them.
            const bool own_bound = bounds && (exact || day.disruption().outages.empty()) &&
                                   fixings == context.binding_fixings() && !day.steering().any();
            const auto model = schedule_model(day, indexed_timetable(day, state.draft.flights), whole_schedule(day),
                                              estimate, exact ? Grouping::exact : Grouping::pooled, fixings);
            branching::SearchOptions options = context.search_options(method);
            if (own_bound) {
              options.on_progress = [&](double bound) {
                context.incumbent.raise_bound(bound);
                context.incumbent.report();
              };
            }
            const branching::SearchResult result =
                search(*model, options, budget.share(bounds && !own_bound ? 1 - kOutageBoundShare : 1));
            state.schedule_proved = exact && result.proved;
            if (exact) {
              state.keep_main_tree(result, 0);
            }
            apply_schedule(*model, state.draft.flights);
            set_draft(state, state.draft.flights);
            if (own_bound) {
              context.incumbent.raise_bound(result.bound);
            } else if (bounds && !budget.exhausted()) {
              raise_relaxed_bound(state, estimate, budget);
            }
          }};
}

Step release_limits(EstimateMaker make) {
  return {
      "release", [=](SearchState& state, const Budget& budget) {
        Context& context = state.context;
        const Estimate estimate = make(context);
        const auto model = schedule_model(context.day, indexed_timetable(context.day, state.draft.flights),
                                          whole_schedule(context.day), estimate, Grouping::pooled, &context.fixings);
        branching::SearchOptions options = context.root_options();
        options.want_bound = false;
        options.on_root = [&](const branching::Root& root) { release_refuted_limits(*model, root, context.fixings); };
        search(*model, options, budget);
      }};
}

Step schedule_neighbourhoods() {
  return {"schedule", [](SearchState& state, const Budget& budget) {
            if (state.estimate && !state.schedule_proved) {
              improve_schedule(state.context, *state.estimate, state.draft.flights, budget);
              set_draft(state, state.draft.flights);
            }
          }};
}

Step feed_back_costs() {
  return {"schedule", [](SearchState& state, const Budget& budget) {
            solve_schedule_on_true_costs(state.context, state.draft.flights, budget);
            set_draft(state, state.draft.flights);
          }};
}

Step choose_tails() {
  return {"aircraft", [](SearchState& state, const Budget& budget) {
            const Context& context = state.context;
            const SearchTuning& tuning = context.tuning;
            Timetable retailed =
                annealed(state, state.draft,
                         {tuning.first_temperature, context.weights.duty * tuning.first_repair_share, true}, true,
                         budget)
                    .flights;
            // Better tails may change the estimate, which is not given up once it is proved optimal.
            const auto estimated = [&](const Timetable& each) {
              return schedule_model(context.day, indexed_timetable(context.day, each), whole_schedule(context.day),
                                    *state.estimate, Grouping::exact)
                  ->best_cost();
            };
            if (!state.schedule_proved || estimated(retailed) <= estimated(state.draft.flights)) {
              set_draft(state, std::move(retailed));
            }
          }};
}

Step adopt_proved_schedule() {
  return {"",
          [](SearchState& state, const Budget& /*budget*/) {
            if (state.schedule_proved && !state.context.options.replanning.start) {
              state.context.incumbent.adopt(state.draft);
            }
          },
          Step::Runs::always};
}

Step anneal_draft(Annealing annealing) {
  return {"annealing", [=](SearchState& state, const Budget& budget) {
            state.draft = annealed(state, std::move(state.draft), annealing, false, budget);
            state.offer(state.draft);
          }};
}

Step rebook() {
  return {"passengers", [](SearchState& state, const Budget& budget) {
            rebook_passengers(state.context, state.draft, budget);
            state.offer(state.draft);
          }};
}

Step fill_free_seats() {
  return {"",
          [](SearchState& state, const Budget& /*budget*/) {
            const Context& context = state.context;
            const Plan& plan = context.incumbent.plan();
            if (std::ranges::any_of(plan.moves, [](const Move& move) { return move.flights.empty(); })) {
              state.offer(with_passengers_seated(context.day, context.routes, plan));
            }
          },
          Step::Runs::always};
}

Step undo_idle_changes() {
  return {
      "undoing",
      [](SearchState& state, const Budget& budget) {
        Incumbent& incumbent = state.context.incumbent;
        if (std::optional<Plan> plan = without_idle_changes(state.context, state.waiting, incumbent.plan(), budget)) {
          incumbent.offer_simpler(std::move(*plan));
        }
      },
      Step::Runs::while_in_time};
}

}  // namespace irops
