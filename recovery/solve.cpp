#include "recovery/solve.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <future>
#include <stdexcept>

#include "instances/added_flights.hpp"
#include "instances/features.hpp"
#include "instances/fingerprint.hpp"
#include "instances/folders/network_text.hpp"
#include "instances/folders/rotations.hpp"
#include "instances/system/cores.hpp"
#include "learning/prediction/database.hpp"
#include "parallel/team.hpp"
#include "recovery/capacity_margin.hpp"
#include "recovery/cost_unit.hpp"
#include "recovery/methods/approach.hpp"
#include "recovery/methods/detailed.hpp"
#include "recovery/methods/learned_rule.hpp"
#include "recovery/methods/registry.hpp"
#include "recovery/plan/crew_cover.hpp"
#include "recovery/plan/detailed_plans.hpp"
#include "recovery/plan/pin_conflicts.hpp"
#include "recovery/plan/situation.hpp"
#include "recovery/plan/start.hpp"
#include "recovery/plan/whereabouts.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "rulebook/changes.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

/// Kept back from the time limit for the step in hand, the last check and freeing memory.
constexpr double kClosingSeconds = 0.03;
constexpr double kClosingSecondsPerFlight = 1.5e-5;

/// The options with their defaults filled in.
SolveOptions settled(SolveOptions options, const Method& method, const Disruption& disruption) {
  options.replanning.now = time_reached(disruption, options.replanning);
  options.method = method.name;
  require_suitable_guidance(method, options);
  // Threads that wait for each other at every iteration gain nothing from sharing a core.
  options.threads = options.threads > 0 ? std::min(options.threads, usable_cores()) : default_threads();
  return options;
}

branching::Budget budget_for(const SolveOptions& options, const Network& network) {
  if (options.work_limit) {
    return branching::Budget::of_work(*options.work_limit, options.interrupt);
  }
  const double closing = kClosingSeconds + kClosingSecondsPerFlight * static_cast<double>(network.flights.size());
  return branching::Budget::of_seconds(options.started, options.time_limit - closing, options.interrupt);
}

ChangePrices change_prices(const Method& method, const Rules& rules, const Replanning& replanning) {
  if (replanning.cost_alone) {
    return {};
  }
  if (const double each = replanning.change_cost; each > 0) {
    return {.cancellation = each, .hold = each, .tail = each, .duty = each};
  }
  return method.prices_changes ? ChangePrices{rules.cancellation_price, rules.hold_price, rules.tail_price,
                                              rules.turn_price, rules.duty_price}
                               : ChangePrices{};
}

/// Whether the plan is the schedule itself, which is then left alone even if some other plan would cost less.
bool is_the_schedule(const Network& network, const Plan& plan) {
  for (const FlightId id : network.flights.ids()) {
    const Flight& planned = network.flights[id];
    const FlightPlan& flight = plan.flights[id];
    if (planned.added || !flight.operated || flight.departure != planned.departure ||
        flight.arrival != planned.arrival || flight.tail != planned.tail ||
        (!flight.crew.valid() && !network.crews.empty())) {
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

SolveStatus status_of(const Method& method, const SearchState& state, const branching::Budget& budget) {
  const Incumbent& incumbent = state.context.incumbent;
  if (method.proves && incumbent.gap_closed()) {
    return SolveStatus::optimal;
  }
  if (incumbent.good_enough()) {
    return SolveStatus::gap_reached;
  }
  if (budget.interrupted()) {
    return SolveStatus::interrupted;
  }
  if (state.stopped_by) {
    return *state.stopped_by;
  }
  if (!state.cut_short) {
    return SolveStatus::finished;
  }
  return state.context.options.work_limit ? SolveStatus::work_limit : SolveStatus::time_limit;
}

/// The searches share the threads, and each has the whole limit. Only the first reports progress, or is traced.
SolveResult best_of_searches(const Method& method, const Network& network, const Disruption& disruption,
                             const SolveOptions& options) {
  std::vector<SolveOptions> searches = method.searches(options);
  std::vector<std::future<SolveResult>> others;
  for (SolveOptions& own : searches) {
    own.threads = std::max(1, options.threads / static_cast<int>(searches.size()));
    if (&own != &searches.front()) {
      own.guidance.on_warning = nullptr;
      own.on_progress = nullptr;
      own.trace = {};
      others.push_back(std::async(std::launch::async, [&] {
        unbind_this_thread();
        return solve(method.problem, network, disruption, own);
      }));
    }
  }
  SolveResult best = solve(method.problem, network, disruption, searches.front());
  for (std::future<SolveResult>& other : others) {
    if (SolveResult result = other.get(); result.verdict.cost < best.verdict.cost) {
      best = std::move(result);
    }
  }
  best.method = method.name;
  return best;
}

/// Letting delays run cancels what has no crew, and the crew models look only at flights that fly. So crews are first
/// sought for the plan in which they all do.
void find_missing_crews(SearchState& state, const branching::Budget& budget) {
  constexpr double kShare = 0.2;
  Context& context = state.context;
  const Plan all_flying = as_if_crews_were_found(context.day, context.routes, context.incumbent.plan());
  if (!missing_crews(context.day, all_flying).empty()) {
    state.offer(all_flying);
    if (context.day.problem() == Problem::integrated) {
      state.draft = all_flying;
      choose_duties().run(state, budget.share(kShare, state.turn));
    }
  }
  state.draft = context.incumbent.plan();
  // To restore a flight takes an aircraft and a crew at once, which only a fresh schedule finds.
  if (std::ranges::any_of(context.day.flyable(), [&](FlightId id) {
        return context.day.standing().flights[id].operated && !state.draft.flights[id].operated;
      })) {
    context.tuning.small_event_flights = -1;
  }
}

/// rotations.csv names no onward leg, so each has to follow its flight.
void keep_onward_legs_on_their_aircraft(Start& start) {
  const Plan& plan = start.plan;
  for (std::size_t each = 0; each < plan.diversions.size(); ++each) {
    const FlightId onward(plan.first_onward() + each);
    start.commitments.pins[onward] = Pin{.flight = onward, .tail = plan.flights[plan.diversions[each].flight].tail};
  }
}

void require_crews(const Day& day, const Plan& best) {
  constexpr std::size_t kMostNamed = 10;
  const Legs flights = missing_crews(day, best);
  std::vector<std::string> names;
  for (std::size_t each = 0; each < std::min(kMostNamed, flights.size()); ++each) {
    names.push_back(day.flight(flights[each]).name);
  }
  if (!flights.empty()) {
    throw std::invalid_argument(fmt::format(
        "the search found no crew for {}{}, the rules allow no call-out there in time, and the crew problem cancels no "
        "flight; use irops solve integrated, which may",
        fmt::join(names, ", "), flights.size() > kMostNamed ? " and more" : ""));
  }
}

void require_maintenance(const Verdict& best) {
  if (!best.legal()) {
    throw std::invalid_argument(
        fmt::format("the search found no plan that keeps maintenance.csv: {}; move that maintenance, allow ferries, or "
                    "give more time",
                    best.violations.front().message));
  }
}

/// What the stored form of a network leaves out.
std::string details_text(Problem problem, const Network& network) {
  std::string text;
  if (is_detailed(problem, network) || !network.daily_capacities.empty()) {
    for (const auto& [name, file] : network_text(network)) {
      text += file;
    }
  }
  return text;
}

void run_steps(const Method& method, SearchState& state, const branching::Budget& budget, bool routes_only) {
  const Context& context = state.context;
  const Day& day = context.day;
  const Replanning& replanning = context.options.replanning;
  const bool detailed = is_detailed(day.problem(), day.network());
  if (replanning.start && !replanning.now && day.standing().added.empty()) {
    // The storm may have been called off.
    state.offer(unrecovered_plan(day.problem(), day.network(), day.disruption()));
  }
  if (day.callouts_limited() && !detailed) {
    find_missing_crews(state, budget);
  }
  state.cut_short = budget.exhausted();
  const Step steps =
      routes_only ? routing_steps(context) : (detailed ? detailed_steps(method, context) : method.steps(context));
  parallel::with_team(context.options.threads, [&] { steps.run(state, budget); });
}

/// With `routed`, only the schedule and aircraft stages run, and their timetable goes there.
SolveResult search_day(const Method& method, const Situation& situation, SolveOptions options, bool same_inputs,
                       Timetable* routed) {
  const Network& network = situation.network();
  const Disruption& disruption = situation.disruption();
  const branching::Budget budget = budget_for(options, network);
  options.replanning = situation.replanning();
  const Replanning& replanning = options.replanning;
  Start start = prepare_start(method.problem, network, disruption, options, situation.diversions());
  if (routed != nullptr) {
    keep_onward_legs_on_their_aircraft(start);
  }
  start.commitments.steering.prices = change_prices(method, network.rules, replanning);
  const Day day(method.problem, network, disruption, std::move(start.commitments));
  Incumbent incumbent(day, options, std::move(start.plan), method.bounded);
  const double waiting_cost = incumbent.verdict().cost;
  Approach approach = approach_for(method, day, options);
  branching::Plugins plugins = *options.strategy.plugins;
  if (wants_learned_rule(options.strategy)) {
    add_learned_rule(approach.predictions, plugins);
    options.strategy.plugins = &plugins;
  }
  options.strategy.check();
  std::int64_t branched = 0;
  options.trace.on_node = [&branched, pass_on = options.trace.on_node](const branching::NodeRecord& record) {
    branched += record.branchings();
    if (pass_on) {
      pass_on(record);
    }
  };
  Context context{
      day,
      options,
      incumbent,
      options.tuning ? *options.tuning : SearchTuning{},
      std::move(approach.fixings),
      approach.weights,
      options.target_connections ? adaptive_connection_limits(day, *options.target_connections) : ConnectionLimits{}};
  SearchState state(context);
  if (method.problem == Problem::crew && !day.speed_may_change()) {
    incumbent.raise_bound(0);  // Only slowing down can save money.
  }
  const bool no_news = same_inputs && start.stands && !replanning.cost_alone && incumbent.keeps_pins();
  if (!no_news && (!is_the_schedule(network, incumbent.plan()) || !incumbent.keeps_pins())) {
    run_steps(method, state, budget, routed != nullptr);
  }
  if (routed != nullptr) {
    *routed = state.draft.flights;
  }
  require_kept_pins(network, replanning.pins, incumbent.plan());
  require_crews(day, incumbent.plan());
  require_maintenance(incumbent.verdict());
  Plan plan = without_idle_added(incumbent.plan());
  if (!is_detailed(method.problem, network)) {
    locate_stranded(day, plan);
  }
  const int changes = count_changes(day, known_part(day, incumbent.plan())).total() +
                      static_cast<int>(incumbent.plan().flights.size() - network.flights.size());
  const Fixings& fixings = context.fixings;
  const bool bound_given_fixed = method.bounded == Bounded::schedule_objective && fixings.binding && !fixings.empty();
  if (bound_given_fixed) {
    incumbent.drop_bound_above_plan();
  }
  incumbent.report();
  return {.status = status_of(method, state, budget),
          .method = options.method,
          .plan = std::move(plan),
          .verdict = incumbent.verdict(),
          .lower_bound = incumbent.bound(),
          .bound_on = method.bounded == Bounded::cost ? "cost" : "schedule_objective",
          .gap = incumbent.gap(),
          .progress = incumbent.trail(),
          .revised = std::move(start.revised),
          .fixed = fixings.taken,
          .fixed_and_held = learning::count_held(network, disruption, incumbent.plan(), fixings.taken),
          .bound_given_fixed = bound_given_fixed,
          .steps = std::move(state.reports),
          .waiting_cost = waiting_cost,
          .changes = changes,
          .no_news = no_news,
          .branched = branched,
          .main_tree = state.main_tree};
}

SolveResult search_in_cost_unit(const Method& method, const Network& network, const Disruption& disruption,
                                const SolveOptions& options, bool same_inputs, Timetable* routed) {
  require_honoured_details(method, network, options);
  const CostUnit unit(network);
  if (unit.is_the_users() || is_detailed(method.problem, network)) {
    return search_day(method, {method.problem, network, disruption, options.replanning}, options, same_inputs, routed);
  }
  const Network in_unit = unit.converted(network);
  const SolveOptions own = unit.converted(options);
  SolveResult result =
      search_day(method, {method.problem, in_unit, disruption, own.replanning}, own, same_inputs, routed);
  unit.convert_back(result);
  result.verdict = check_plan(method.problem, network, disruption, result.plan);
  return result;
}

SolveResult solve_as_forecast(Problem problem, const Network& network, const Disruption& disruption,
                              const SolveOptions& options) {
  const Method method = method_named(problem, options.method);
  const SolveOptions own = settled(options, method, disruption);
  if (method.searches != nullptr) {
    return best_of_searches(method, network, disruption, own);
  }
  const std::string kind{problem == Problem::crew ? 'c' : 'i', own.robust ? 'r' : '-'};
  const std::string inputs = fingerprint(kind + learning::encode_network(network) + learning::encode_day({disruption}) +
                                         details_text(problem, network));
  SolveResult result =
      search_in_cost_unit(method, network, disruption, own, inputs == own.replanning.start_inputs, nullptr);
  result.inputs = inputs;
  return result;
}

}  // namespace

std::vector<std::string> method_names(Problem problem) {
  std::vector<std::string> names;
  for (const Method& method : methods_for(problem)) {
    names.emplace_back(method.name);
  }
  return names;
}

SolveResult solve(Problem problem, const Network& network, const Disruption& disruption, const SolveOptions& options) {
  if (options.capacity_error <= 0 || problem == Problem::crew || disruption.capacities.empty()) {
    return solve_as_forecast(problem, network, disruption, options);
  }
  SolveOptions own = options;
  own.capacity_error = 0;
  own.gap = 0;
  // The margin's bounds say nothing of the plans that use every slot.
  own.on_progress = [&](Progress progress) {
    progress.lower_bound = progress.gap = std::nullopt;
    if (options.on_progress) {
      options.on_progress(progress);
    }
  };
  const Situation situation(problem, network, disruption, options.replanning);
  SolveOptions committed = options;
  committed.replanning = situation.replanning();
  const Plan first =
      prepare_start(problem, situation.network(), situation.disruption(), committed, situation.diversions()).plan;
  const double waiting_cost = check_plan(problem, network, disruption, first).cost;
  if (first.now) {
    committed.replanning.start = first;  // The margin takes no slot from a flight that holds or diverts.
  }
  Disruption with_margin = disruption;
  with_margin.capacities =
      with_capacity_margin(situation.network(), situation.disruption(), committed.replanning, options.capacity_error)
          .capacities;
  SolveResult result = solve_as_forecast(problem, network, with_margin, own);
  result.waiting_cost = waiting_cost;
  result.lower_bound = result.gap = std::nullopt;
  for (Progress& point : result.progress) {
    point.lower_bound = point.gap = std::nullopt;
  }
  if (result.status == SolveStatus::optimal) {
    result.status = SolveStatus::finished;
  }
  return result;
}

std::shared_ptr<const SearchTuning> load_tuning(const std::filesystem::path& file, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return std::make_shared<const SearchTuning>(read_tuning(file_source(file), diagnostics));
}

Plan unrecovered_plan(Problem problem, const Network& network, const Disruption& disruption) {
  const Situation situation(problem, network, disruption, {});
  SolveOptions options;
  options.replanning = situation.replanning();
  return prepare_start(problem, situation.network(), situation.disruption(), options, situation.diversions()).plan;
}

Disruption solve_aircraft(const Network& network, const Disruption& disruption, const SolveOptions& options) {
  SolveOptions own = options;
  own.guidance = {};
  own.replanning = {};
  const Method method = staged_method();
  Timetable timetable;
  Network with_callouts = network;  // Crews are the next stage's concern.
  with_callouts.rules.callouts = true;
  with_callouts.rules.callout_bases.clear();
  with_callouts.rules.callout_notice_minutes.reset();
  const Plan plan = search_in_cost_unit(method, with_callouts, disruption, settled(std::move(own), method, disruption),
                                        false, &timetable)
                        .plan;
  Disruption routed = disruption;
  const Table<AircraftId, Legs> rotations = rotations_of(Day(method.problem, network, disruption), timetable);
  for (const AircraftId tail : rotations.ids()) {
    Legs legs = rotations[tail];
    std::erase_if(legs, [&](FlightId flight) { return flight.index() >= std::ssize(network.flights); });
    routed.rotations[tail] = std::move(legs);
  }
  for (const FlightId flight : network.flights.ids()) {
    routed.flights[flight].cancelled = !timetable[flight].operated;
  }
  if (const std::vector<RotationFault> faults = rotation_faults(network, routed); plan.now && !faults.empty()) {
    throw std::invalid_argument(fmt::format(
        "after the flights in movements.csv, {}, which rotations.csv cannot hold; use irops solve integrated",
        faults.front().text));
  }
  return routed;
}

}  // namespace irops
