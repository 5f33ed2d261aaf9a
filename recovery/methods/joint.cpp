#include <map>

#include "recovery/methods/registry.hpp"
#include "recovery/steps/bounds.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/predicted_duties.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "recovery/steps/small_event.hpp"

namespace irops {
namespace {

/// Where this many flights leave one airport within an hour, so many duties are equally good that the whole day's
/// relaxation takes very long to settle. Neighbourhoods gain at once.
constexpr int kHourlyDeparturesOfGiantHub = 120;

bool has_giant_hub(const Day& day) {
  std::map<std::pair<AirportId, int>, int> departures;
  return std::ranges::any_of(day.flyable(), [&](FlightId id) {
    const Flight& flight = day.flight(id);
    return ++departures[{flight.origin, flight.departure.time_since_epoch() / Minutes{60}}] >=
           kHourlyDeparturesOfGiantHub;
  });
}

/// New duties for the passengers' holds. Holds that clash break duties, which the second choice mends.
Step fresh_duties(const SearchTuning& tuning) {
  const Step from_holds{"",
                        [](SearchState& state, const branching::Budget& /*budget*/) {
                          state.draft = state.held.flights.empty() ? state.context.incumbent.plan() : state.held;
                        },
                        Step::Runs::always};
  return in_order({{from_holds, kInstant},
                   {choose_duties(), {.weight = tuning.duties_weight, .most = 1, .floor = 0.4}},
                   {choose_duties(), {.weight = tuning.second_duties_weight, .most = 1, .least = 0.15}}});
}

/// Mends a plan that was good until the news came.
Step mend_duties() {
  const Step neighbourhoods = in_order({{crew_neighbourhoods(CrewNeighbourhoods::Kind::retiming)},
                                        {crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times)}});
  return in_order({{retime()},
                   {neighbourhoods, {.weight = 3}},
                   {from_incumbent(), kInstant},
                   {choose_duties(), {.weight = 1.5}},
                   {neighbourhoods, {.weight = 3}}});
}

Step improve_duties(const SearchTuning& tuning) {
  return by_gain({{crew_neighbourhoods(CrewNeighbourhoods::Kind::retiming), 0.2},
                  {crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times), 0.2},
                  {in_order({{from_incumbent(), kInstant}, {choose_duties()}}), 1, 0.5},
                  {fresh_duties(tuning), 2, 1.5},
                  {dive_jointly(), 4, 2}},
                 tuning.patience);
}

Step joint_steps(const Context& context) {
  const SearchTuning& tuning = context.tuning;
  const Day& day = context.day;
  const ClaimingStep quick_bound{bound_passengers(), {.weight = tuning.quick_bound_weight, .most = 1}};
  const ClaimingStep closing{undo_idle_changes(), {.weight = tuning.closing_weight / 3, .most = 0.1}};
  if (is_small_event(context)) {
    return in_order({{solve_small_event(context), {.weight = tuning.improving_weight}},
                     {bound_jointly(), {.weight = tuning.crew_bound_weight, .most = 0.3}},
                     closing});
  }
  std::vector<ClaimingStep> steps;
  if (context.fits_a_tree()) {
    steps.push_back({crew_tree(), {.weight = tuning.tree_weight}});
  }
  if (context.options.replanning.start || !context.options.replanning.kept_crews.empty()) {
    steps.push_back({mend_duties(), {.weight = tuning.tree_weight, .most = 2, .floor = 2}});
  }
  if (day.crews_modelled() && has_giant_hub(day)) {
    steps.push_back(
        {crew_neighbourhoods(CrewNeighbourhoods::Kind::retiming), {.weight = tuning.tree_weight, .most = 1}});
  }
  steps.push_back({hold_for_passengers(), {.weight = tuning.holds_weight, .most = 1}});
  if (day.crews_modelled()) {
    steps.push_back({fresh_duties(tuning), {.weight = tuning.duties_weight + tuning.second_duties_weight, .most = 2}});
    steps.push_back(quick_bound);
    // The joint bound is worth nothing until its quick rounds are over.
    steps.push_back({bound_jointly(), {.weight = tuning.crew_bound_weight, .least = 0.7}});
    steps.push_back({improve_duties(tuning), {.weight = tuning.improving_weight, .least = 1, .takes_leftovers = true}});
  }
  if (!day.crews_modelled() || std::ssize(day.flyable()) <= tuning.most_flights_for_last_tree) {
    steps.push_back({crew_tree(), {.weight = day.crews_modelled() ? tuning.closing_weight : tuning.tree_weight}});
  }
  steps.push_back(closing);
  return after_predicted_duties(context, in_order(std::move(steps)));
}

}  // namespace

Method joint_method() {
  return {.name = "joint", .problem = Problem::crew, .steps = joint_steps};
}

}  // namespace irops
