#include "recovery/solve.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <stdexcept>

#include "learning/prediction/database.hpp"
#include "recovery/methods/learned_rule.hpp"
#include "recovery/methods/method.hpp"
#include "recovery/methods/multi_threshold.hpp"
#include "recovery/plan/pin_conflicts.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/plan/start.hpp"
#include "recovery/steps/crew_recovery.hpp"
#include "recovery/steps/integrated.hpp"

namespace irops {
namespace {

/// Kept back from the time limit for the step in hand, the last check and freeing memory.
constexpr double kClosingSeconds = 0.05;
constexpr double kClosingSecondsPerFlight = 5e-5;

/// The options with their defaults filled in.
SolveOptions settled(SolveOptions options, Problem problem) {
  const std::vector<std::string> methods = method_names(problem);
  options.method = options.method.empty() ? methods.front() : options.method;
  if (std::find(methods.begin(), methods.end(), options.method) == methods.end()) {
    throw std::invalid_argument(fmt::format("\"{}\" is not a method for this problem; expected one of: {}",
                                            options.method, fmt::join(methods, ", ")));
  }
  require_suitable_guidance(problem, options);
  // Threads that wait for each other at every iteration gain nothing from sharing a core.
  options.threads = options.threads > 0 ? std::min(options.threads, omp_get_num_procs()) : omp_get_num_procs();
  return options;
}

branching::Budget budget_for(const SolveOptions& options, const Network& network) {
  if (options.work_limit) {
    return branching::Budget::of_work(*options.work_limit, options.interrupt);
  }
  const double closing = kClosingSeconds + kClosingSecondsPerFlight * static_cast<double>(network.flights.size());
  return branching::Budget::of_seconds(options.started, options.time_limit - closing, options.interrupt);
}

/// Whether the plan is the schedule itself, which is then left alone even if some other plan would cost less.
bool is_the_schedule(const Network& network, const Plan& plan) {
  for (const FlightId id : network.flights.ids()) {
    const Flight& planned = network.flights[id];
    const FlightPlan& flight = plan.flights[id];
    if (!flight.operated || flight.departure != planned.departure || flight.arrival != planned.arrival ||
        flight.tail != planned.tail || (!flight.crew.valid() && !network.crews.empty())) {
      return false;
    }
  }
  for (const CrewId crew : network.crews.ids()) {
    if (plan.duties[crew] != network.crews[crew].flights) {
      return false;
    }
  }
  return plan.moves.empty();
}

Plan first_plan(Problem problem, const Day& day) {
  return problem == Problem::crew ? first_crew_plan(day) : first_integrated_plan(day);
}

SolveStatus status_of(Problem problem, const SolveOptions& options, const Incumbent& incumbent,
                      const branching::Budget& budget) {
  // The integrated problem's bound is on the estimate, which only the staged method sets out to minimise.
  if ((problem == Problem::crew || options.method == "staged") && incumbent.gap_closed()) {
    return SolveStatus::optimal;
  }
  if (incumbent.good_enough()) {
    return SolveStatus::gap_reached;
  }
  if (budget.interrupted()) {
    return SolveStatus::interrupted;
  }
  if (!budget.exhausted()) {
    return SolveStatus::finished;
  }
  return options.work_limit ? SolveStatus::work_limit : SolveStatus::time_limit;
}

}  // namespace

std::vector<std::string> method_names(Problem problem) {
  if (problem == Problem::crew) {
    return {"joint", "reduced", "swap", "freq", "ml", "mts"};
  }
  return {"refined", "staged", "sequential", "swap", "db-stats", "ml", "mts"};
}

SolveResult solve(Problem problem, const Network& network, const Disruption& disruption, const SolveOptions& options) {
  SolveOptions own = settled(options, problem);
  if (own.method == "mts") {
    return search_thresholds(problem, network, disruption, own);
  }
  const branching::Budget budget = budget_for(own, network);
  const Replanning& replanning = own.replanning;
  const bool replans = replanning.has_standing_plan() || replanning.restricts();
  Start start = replans ? prepare_start(problem, network, disruption, replanning) : Start{};
  const Day day(network, disruption, std::move(start.commitments));
  Incumbent incumbent(problem, day, own, replans ? std::move(start.plan) : first_plan(problem, day));
  if (replanning.start && !replanning.now) {
    incumbent.offer(unrecovered_plan(problem, network, disruption));  // The storm may have been called off.
  }
  const ConnectionLimits limits =
      own.target_connections ? adaptive_connection_limits(day, *own.target_connections) : ConnectionLimits{};
  Approach approach = approach_for(problem, day, incumbent.plan(), own);
  branching::Plugins plugins = *own.strategy.plugins;
  if (wants_learned_rule(own.strategy)) {
    add_learned_rule(approach.predictions, plugins);
    own.strategy.plugins = &plugins;
  }
  own.strategy.check();
  const Context context{day,
                        own,
                        incumbent,
                        own.target_connections ? &limits : nullptr,
                        approach.fixings.empty() && !approach.fixings.binding ? nullptr : &approach.fixings,
                        approach.weights};
  if (problem == Problem::crew && !day.speed_may_change()) {
    incumbent.raise_bound(0);  // Only slowing down can save money.
  }
  if (!is_the_schedule(network, incumbent.plan()) || !incumbent.keeps_pins()) {
    if (problem == Problem::crew) {
      recover_crews(context, budget);
    } else if (own.method != "refined") {
      IntegratedSearch(context).run_staged(budget);
    } else if (replanning.has_standing_plan()) {
      IntegratedSearch(context).run_replan(budget);
    } else {
      IntegratedSearch(context).run_refined(budget);
    }
  }
  require_kept_pins(network, replanning.pins, incumbent.plan());
  const bool bound_given_fixed =
      problem == Problem::integrated && approach.fixings.binding && !approach.fixings.empty();
  if (bound_given_fixed) {
    incumbent.drop_bound_above_plan();
  }
  incumbent.report();
  return {.status = status_of(problem, own, incumbent, budget),
          .method = own.method,
          .plan = incumbent.plan(),
          .verdict = incumbent.verdict(),
          .lower_bound = incumbent.bound(),
          .bound_on = problem == Problem::crew ? "cost" : "schedule_objective",
          .gap = incumbent.gap(),
          .progress = incumbent.trail(),
          .revised = std::move(start.revised),
          .fixed = approach.fixings.taken,
          .fixed_and_held = learning::count_held(network, disruption, incumbent.plan(), approach.fixings.taken),
          .bound_given_fixed = bound_given_fixed};
}

Plan unrecovered_plan(Problem problem, const Network& network, const Disruption& disruption) {
  return first_plan(problem, Day(network, disruption));
}

Disruption solve_aircraft(const Network& network, const Disruption& disruption, const SolveOptions& options) {
  SolveOptions own = options;
  own.guidance = {};
  own.method = "staged";
  own = settled(std::move(own), Problem::integrated);
  own.strategy.check();
  const Day day(network, disruption);
  Incumbent incumbent(Problem::integrated, day, own, first_integrated_plan(day));
  const Context context{day, own, incumbent};
  const Timetable timetable = is_the_schedule(network, incumbent.plan())
                                  ? incumbent.plan().flights
                                  : IntegratedSearch(context).route_aircraft(budget_for(own, network));
  Disruption routed = disruption;
  const Table<AircraftId, Legs> rotations = rotations_of(day, timetable);
  for (const AircraftId tail : rotations.ids()) {
    routed.rotations[tail] = rotations[tail];
  }
  for (const FlightId flight : timetable.ids()) {
    routed.flights[flight].cancelled = !timetable[flight].operated;
  }
  return routed;
}

}  // namespace irops
