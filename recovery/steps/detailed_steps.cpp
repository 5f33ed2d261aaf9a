#include "recovery/steps/detailed_steps.hpp"

#include "instances/added_flights.hpp"
#include "instances/diversions.hpp"
#include "instances/features.hpp"
#include "recovery/plan/detailed_plans.hpp"
#include "recovery/plan/start.hpp"
#include "recovery/routing/least_cost.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

using branching::Budget;

/// A search of its own on another day, of which the user sees only that it goes on.
struct InnerSearch {
  InnerSearch(const Context& outer, const Day& day, Plan first)
      : options(inner_options(outer)),
        incumbent(day, options, std::move(first), Bounded::cost),
        context{day, options, incumbent, outer.tuning, {}, outer.weights, {}},
        state(context) {}

  static SolveOptions inner_options(const Context& outer) {
    SolveOptions options = outer.options;
    options.gap = 0;
    options.on_progress = [&outer](const Progress& /*progress*/) { outer.incumbent.report(); };
    return options;
  }

  SolveOptions options;
  Incumbent incumbent;
  Context context;
  SearchState state;
};

/// The day as crews see it once all else is decided: it has the plan's added flights, and no ground links, passengers
/// or limits on aircraft.
struct CrewDay {
  CrewDay(const Day& whole, Plan given)
      : plan(std::move(given)),
        flown(whole.network(), whole.disruption(), plan),
        network(without_details(flown.network())),
        disruption(flown.disruption()),
        commitments(whole.commitments()) {
    network.itineraries = {};
    network.daily_capacities.clear();
    network.rules.turn_minutes = Minutes{0};
    for (Airport& airport : network.airports) {
      airport.turn.reset();
    }
    disruption.capacities.clear();
    disruption.outages.clear();
    commitments.standing = with_added(whole.standing(), plan.added);
    while (commitments.settled.size() < network.flights.size()) {
      commitments.settled.add({});
      commitments.pins.add({});
    }
    for (const FlightId id : whole.network().flights.ids()) {
      if (whole.network().aircraft[whole.flight(id).tail].surface && !whole.has_left(id)) {
        disruption.flights[id].cancelled = true;
        plan.flights[id] = {};
      }
    }
    for (Plan* each : {&plan, &*commitments.standing}) {
      each->moves.clear();
      each->added.clear();
    }
    commitments.parties = {};
    commitments.standing_successors = {};
    commitments.callouts_from = {};
    commitments.kept_aircraft = {};
  }

  Plan plan;
  FlownDay flown;
  Network network;
  Disruption disruption;
  Commitments commitments;
};

void choose_draft_duties_in_detail(SearchState& state, const Budget& budget) {
  const Context& context = state.context;
  state.draft.now = context.incumbent.plan().now;
  state.draft.diversions = context.incumbent.plan().diversions;
  const CrewDay crews(context.day, state.draft);
  const Day day(Problem::integrated, crews.network, crews.disruption, crews.commitments);
  // A plan with missing crews cannot be an incumbent, but can still be given duties.
  const bool complete = missing_crews(day, crews.plan).empty();
  Plan first = complete ? crews.plan : let_delays_run(day, crews.plan, {});
  first.now = crews.plan.now;
  first.diversions = crews.plan.diversions;
  if (!check_plan(day.problem(), day.network(), day.disruption(), first).legal() || !true_to_the_past(day, first)) {
    return;  // Fixed flights break a rule that only the window excuses.
  }
  InnerSearch inner(context, day, std::move(first));
  inner.state.draft = crews.plan;
  if (complete) {
    in_order({{choose_duties(), {.weight = 2}},
              {by_gain({{crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times), 0.05}}, context.tuning.patience)}})
        .run(inner.state, budget);
  } else {
    choose_duties().run(inner.state, budget);
  }
  // With no passengers, that incumbent would gladly take a plan that cancels for want of a crew.
  const Plan& best = inner.incumbent.plan();
  const bool flies_all =
      std::ranges::equal(best.flights, crews.plan.flights, [](const FlightPlan& one, const FlightPlan& other) {
        return one.operated == other.operated && (!one.operated || one.departure == other.departure);
      });
  const Plan& chosen = flies_all ? best : inner.state.draft;
  state.draft.duties = chosen.duties;
  for (const FlightId id : chosen.flights.ids()) {
    state.draft.flights[id].crew = chosen.flights[id].crew;
  }
}

}  // namespace

Step solve_outline(SharedSetting setting, Step (*steps)(const Context&)) {
  return {"outline", [setting = std::move(setting), steps](SearchState& state, const Budget& budget) {
            const Context& context = state.context;
            const Network network = without_details(context.day.network());
            Disruption disruption = context.day.disruption();
            for (const Maintenance& due : context.day.network().maintenance) {
              disruption.outages.push_back({due.tail, due.from, due.to});
            }
            SolveOptions options = context.options;
            options.replanning.pins.clear();  // They may need an added flight, and annealing has their penalties.
            Start start = prepare_start(Problem::integrated, network, disruption, options);
            start.commitments.steering = context.day.steering();
            const Day day(Problem::integrated, network, disruption, std::move(start.commitments));
            InnerSearch inner(context, day, std::move(start.plan));
            steps(inner.context).run(inner.state, budget);
            state.draft = flyable_part(*setting, inner.incumbent.plan());
            state.offer(state.draft);
          }};
}

Step reroute(SharedSetting setting, routing::AnnealingOptions options) {
  return {"rerouting", [setting = std::move(setting), options](SearchState& state, const Budget& budget) {
            routing::AnnealingOptions own = options;
            own.seed = state.random();
            own.threads = state.context.options.threads;
            state.draft = routing::anneal(*setting, std::move(state.draft), own, budget, [&](const Plan& plan) {
              state.offer(with_operators(*setting, plan));
              return state.context.keep_going();
            });
            name_known_operators(state.context.day, state.draft);
          }};
}

Step choose_duties_in_detail(SharedSetting setting) {
  return {"crews", [setting = std::move(setting)](SearchState& state, const Budget& budget) {
            choose_draft_duties_in_detail(state, budget);
            state.offer(with_operators(*setting, state.draft));
          }};
}

Step bound_in_detail(SharedSetting setting) {
  return {"",
          [setting = std::move(setting)](SearchState& state, const Budget& /*budget*/) {
            if (const std::optional<double> bound = routing::least_cost(*setting)) {
              state.context.incumbent.raise_bound(*bound);
            }
          },
          Step::Runs::always};
}

}  // namespace irops
