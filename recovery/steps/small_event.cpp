#include "recovery/steps/small_event.hpp"

#include "recovery/local_search/parking.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/open_aircraft.hpp"
#include "recovery/steps/open_crews.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "rulebook/changes.hpp"

namespace irops {
namespace {

/// A gain under this share of the objective does not keep the search going.
constexpr double kSmallGain = 0.003;

/// Somebody is waiting for the answer. A larger event gets more time in proportion.
constexpr double kTurnsPerSmallEvent = 10;
constexpr double kFlightsPerEverydayEvent = 10;
constexpr int kPatienceWhileDear = 4;

int touched_flights(const Context& context) {
  const Day& day = context.day;
  const Plan& plan = context.incumbent.plan();
  Table<FlightId, bool> touched(plan.flights.size(), false);
  for (const PositionId position : day.positions()) {
    const Table<FlightId, CrewId> were = operators_of(day.network(), day.standing(), position);
    const Table<FlightId, CrewId> are = operators_of(day.network(), plan, position);
    for (const FlightId id : plan.flights.ids()) {
      touched[id] =
          touched[id] || is_retimed_or_moved(day, id, plan.flights[id]) || (were[id].valid() && !are[id].valid());
    }
  }
  return static_cast<int>(std::count(touched.begin(), touched.end(), true));
}

/// Opening crews by reduced cost can stop short of a far crew that neighbourhoods come upon.
Step where_crews_changed() {
  const Step both = in_order({{crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times)},
                              {crew_neighbourhoods(CrewNeighbourhoods::Kind::retiming), {.weight = 2}}});
  return {"", [both](SearchState& state, const branching::Budget& budget) {
            const Context& context = state.context;
            if (context.incumbent.plan().duties != context.day.standing().duties) {
              both.run(state, budget);
            }
          }};
}

/// Each run is a new draw, and one in several may find a far better chain of swaps. That is worth waiting for while
/// the plan is dear.
Step until_no_gain(std::vector<RepeatedStep> steps) {
  return {"", [steps = std::move(steps)](SearchState& state, const branching::Budget& budget) {
            const Context& context = state.context;
            const bool dear = context.incumbent.objective() > context.day.objective().callout(Minutes{0});
            by_gain(steps, context.tuning.small_event_patience * (dear ? kPatienceWhileDear : 1), kSmallGain)
                .run(state, budget);
          }};
}

Step from_parking() {
  return {"parking",
          [](SearchState& state, const branching::Budget& /*budget*/) {
            const Context& context = state.context;
            const Plan plan = completed(context.day, context.routes, park_for_outages(context.day));
            state.draft = holds_together(context.day, plan) ? plan : state.waiting.plan;
            state.offer(state.draft);
          },
          Step::Runs::always};
}

Step from_waiting() {
  return {"", [](SearchState& state, const branching::Budget& /*budget*/) { state.draft = state.waiting.plan; },
          Step::Runs::always};
}

/// Mends the duties and holds of the draft that `first` leaves.
Step then_crews(const SearchTuning& tuning, Step start, Step first, double length) {
  const Step polish = anneal_draft({.temperature = tuning.polishing_temperature, .focused = true});
  return in_order({{std::move(start), kInstant},
                   {std::move(first), {.weight = 2, .most = length}},
                   {open_crews(), {.weight = 6}},
                   {polish, {.most = 0.15}}});
}

}  // namespace

bool is_small_event(const Context& context) {
  const Day& day = context.day;
  const Replanning& replanning = context.options.replanning;
  // Where changes are free, a plan that differs from the schedule may be worth improving anywhere.
  const bool keeps_the_rest = day.steering().prices_changes() ||
                              (day.problem() == Problem::crew && !replanning.start && !replanning.cost_alone);
  return keeps_the_rest && !day.steering().prices_risk() && !context.fixings.binding &&
         context.incumbent.keeps_pins() && !context.fits_a_tree() && context.options.gap == 0 &&
         touched_flights(context) <= context.tuning.small_event_flights;
}

Step solve_small_event(const Context& context) {
  const SearchTuning& tuning = context.tuning;
  const Annealing on_true_costs{.temperature = tuning.first_temperature, .focused = true};
  const Annealing before_crews{tuning.first_temperature, tuning.first_repair_share, true, true};
  std::vector<ClaimingStep> steps{{open_crews_at_fixed_times(), {.weight = 20, .most = 1.2}},
                                  {from_waiting(), kInstant},
                                  {open_crews(), {.weight = 20, .most = 3}}};
  std::vector<RepeatedStep> repeated{{then_crews(tuning, from_incumbent(), anneal_draft(on_true_costs), 0.3), 2}};
  if (context.day.problem() == Problem::integrated) {
    steps.push_back({then_crews(tuning, from_waiting(), open_aircraft(), 1.2), {.weight = 3, .most = 3}});
    if (!context.day.disruption().outages.empty()) {
      Annealing from_duties = on_true_costs;
      from_duties.first_duties = true;
      steps.push_back({then_crews(tuning, from_parking(), anneal_draft(from_duties), 0.3), {.weight = 2, .most = 1.5}});
    }
    repeated.push_back({then_crews(tuning, from_waiting(), anneal_draft(before_crews), 0.4), 2});
  }
  steps.push_back({until_no_gain(std::move(repeated)), {.weight = 4}});
  steps.push_back({where_crews_changed(), {.most = 2.5}});
  if (context.day.problem() == Problem::integrated) {
    steps.push_back({in_order({{from_incumbent(), kInstant}, {swap_for_crews()}}), {.weight = 0.7, .most = 1.5}});
    steps.push_back({in_order({{from_incumbent(), kInstant}, {rebook()}}), {.weight = 0.05, .most = 0.5}});
  }
  const double turns = kTurnsPerSmallEvent * std::max(1.0, touched_flights(context) / kFlightsPerEverydayEvent);
  return {"", [all = in_order(std::move(steps)), turns](SearchState& state, const branching::Budget& budget) {
            const double turn = std::exchange(state.turn, state.context.tuning.small_event_turn);
            const bool has_its_turns = budget.left() > turns * state.turn;
            const bool cut_short = state.cut_short;
            ++state.fixed_lengths;
            all.run(state, budget.share(1, turns * state.turn));
            state.cut_short = has_its_turns ? cut_short : state.cut_short;
            --state.fixed_lengths;
            state.turn = turn;
          }};
}

}  // namespace irops
