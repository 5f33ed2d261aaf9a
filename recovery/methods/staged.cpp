#include "recovery/methods/registry.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"

namespace irops {
namespace {

Estimate weighted_estimate(const Context& context) {
  return Estimate(context.day, context.weights);
}

Step route(const Context& context, EstimateMaker make, bool bounds) {
  const SearchTuning& tuning = context.tuning;
  const bool small = std::ssize(context.day.flyable()) <= tuning.most_flights_for_last_tree;
  std::vector<ClaimingStep> steps{{dispatch_first(), kInstant}};
  if (!context.fixings.binding && !context.fixings.empty()) {
    steps.push_back({release_limits(make), {.weight = tuning.holds_weight}});
  }
  steps.push_back({solve_schedule(make, context.whole_model_method(), bounds), {.weight = tuning.schedule_weight}});
  steps.push_back({choose_tails(), {.weight = tuning.closing_weight}});
  steps.push_back({schedule_neighbourhoods(), {.weight = tuning.schedule_weight * (small ? 0.18 : 0.53)}});
  if (small) {
    steps.push_back(
        {solve_schedule(make, branching::LpMethod::simplex, bounds), {.weight = tuning.schedule_weight * 0.37}});
  }
  steps.push_back({choose_tails(), {.weight = tuning.closing_weight}});
  return in_order(std::move(steps));
}

}  // namespace

Step routing_steps(const Context& context) {
  return route(context, weighted_estimate, true);
}

Step staged_steps(const Context& context, EstimateMaker make, bool bounds) {
  const SearchTuning& tuning = context.tuning;
  const bool minimises_bounded = bounds && !context.fixings.binding;
  std::vector<ClaimingStep> steps{
      {route(context, make, bounds), {.weight = tuning.schedule_weight + tuning.annealing_weight}}};
  if (minimises_bounded) {
    steps.push_back({adopt_proved_schedule(), kInstant});
  }
  steps.push_back({rebook(), {.weight = tuning.passengers_weight}});
  steps.push_back({choose_duties(), {.weight = tuning.crews_weight + tuning.closing_weight}});
  steps.push_back({by_gain({{crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times), 0.1}}, tuning.patience),
                   {.weight = tuning.closing_weight}});
  return in_order(std::move(steps));
}

Method staged_method() {
  return {.name = "staged",
          .problem = Problem::integrated,
          .steps =
              [](const Context& context) {
                return staged_steps(context, weighted_estimate, context.weights == BreakWeights{});
              },
          // It is there to minimise the rules' own estimate.
          .setting =
              [](const learning::Calibration& all) {
                return learning::Setting{all.search.threshold, all.search.alpha};
              },
          .bounded = Bounded::schedule_objective};
}

}  // namespace irops
