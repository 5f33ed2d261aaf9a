#include "recovery/methods/method.hpp"
#include "recovery/steps/bounds.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "recovery/steps/small_event.hpp"

namespace irops {
namespace {

constexpr double kBoundWeightForGap = 3;
// In turns.
constexpr double kShortestPredictedPlan = 0.8;
constexpr double kShortestSecondPlan = 3;

/// Annealing, and then the passenger and crew stages. With too little time for crews, the dive ends in many call-outs.
Step annealing_pass(const SearchTuning& tuning, Annealing annealing) {
  return in_order({{anneal_draft(annealing), {.weight = tuning.annealing_weight}},
                   {rebook(), {.weight = tuning.passengers_weight}},
                   {choose_duties(), {.weight = tuning.crews_weight, .floor = 0.09}}});
}

Step on_incumbent(Step step) {
  return in_order({{from_incumbent(), kInstant}, {std::move(step)}});
}

/// The schedule on fed-back costs, and a first pass.
Step fresh_plan(const Context& context, bool has_follow_ons = false) {
  const SearchTuning& tuning = context.tuning;
  std::vector<ClaimingStep> steps{{dispatch_first(), kInstant}};
  if (context.fits_a_tree()) {
    steps.push_back(
        {solve_schedule([](const Context& each) { return Estimate(each.day); }, branching::LpMethod::simplex, false),
         {.weight = tuning.schedule_weight}});
  }
  steps.push_back({feed_back_costs(), {.weight = tuning.schedule_weight}});
  Annealing annealing{tuning.first_temperature, context.weights.duty * tuning.first_repair_share, true};
  if (has_follow_ons) {
    // The duties that they give are nearer to the last ones than the planned duties are, and dearer to break.
    steps.push_back({choose_duties(), {.weight = tuning.crews_weight / 2}});
    annealing = {tuning.first_temperature, tuning.mending_repair_share};
  }
  steps.push_back({annealing_pass(tuning, annealing),
                   {.weight = tuning.annealing_weight + tuning.passengers_weight + tuning.crews_weight, .most = 2.5}});
  return in_order(std::move(steps));
}

/// The share of the delay in a first timetable that falls on flights of which nothing is fixed.
double share_in_doubt(const Context& context) {
  const Day& day = context.day;
  const Fixings& fixings = context.fixings;
  const Timetable& flights = context.incumbent.plan().flights;
  double all = 1;
  double in_doubt = 1;
  for (const FlightId id : day.flyable()) {
    const double delay = ((flights[id].operated ? flights[id].departure : day.latest(id)) - day.earliest(id)).count();
    const bool fixed = fixings.limits[id] || (!fixings.cancelled.empty() && fixings.cancelled[id]);
    all += delay;
    in_doubt += fixed ? 0 : delay;
  }
  return in_doubt / all;
}

/// A fresh plan under the fixings, in time that goes with what they leave in doubt. If that saves enough for one with
/// nothing fixed, it follows.
void add_predicted_plan(const Context& context, const Claim& fresh, std::vector<ClaimingStep>& steps) {
  const double doubt = share_in_doubt(context);
  const double turns = std::max(kShortestPredictedPlan, doubt * fresh.most);
  steps.push_back({fresh_plan(context, !context.fixings.taken.follow_ons.empty()),
                   {fresh.weight, turns, std::min(turns, fresh.least), kShortestPredictedPlan}});
  const Step release{"",
                     [](SearchState& state, const branching::Budget& /*budget*/) {
                       state.context.fixings = {.taken = std::move(state.context.fixings.taken)};
                       state.fixings_spent = true;
                     },
                     Step::Runs::always};
  steps.push_back({release, kInstant});
  if (fresh.most - turns >= kShortestSecondPlan) {
    steps.push_back({fresh_plan(context), {fresh.weight, fresh.most - turns, kShortestSecondPlan}});
  }
}

Step refined_steps(const Context& context) {
  const SearchTuning& tuning = context.tuning;
  const ClaimingStep closing{undo_idle_changes(), {.weight = tuning.closing_weight, .most = 0.1}};
  if (is_small_event(context)) {
    return in_order({{bound_each_flight(), kInstant},
                     {solve_small_event(context), {.weight = tuning.improving_weight}},
                     closing,
                     {fill_free_seats(), kInstant}});
  }
  const Step polish = in_order({{anneal_draft({tuning.polishing_temperature}), {.weight = 4}}, {rebook()}});
  const Step neighbourhoods = crew_neighbourhoods(CrewNeighbourhoods::Kind::fixed_times);
  const Annealing mending{tuning.mending_temperature, tuning.mending_repair_share};
  const Annealing later{tuning.later_temperature, context.weights.duty * tuning.later_repair_share};
  const double fresh_weight =
      tuning.schedule_weight + tuning.annealing_weight + tuning.passengers_weight + tuning.crews_weight;
  const bool has_start = context.options.replanning.start.has_value();

  std::vector<ClaimingStep> steps{{bound_each_flight(), kInstant}};
  if (has_start) {
    // Holds may save the duties that letting delays run has cut.
    steps.push_back({annealing_pass(tuning, {mending.temperature, mending.repair_share, true}),
                     {.weight = fresh_weight, .most = 0.8}});
  }
  // After big news a fresh schedule wins, and only it can route an aircraft to a far pin. But it starts from nothing.
  const Claim fresh{.weight = fresh_weight, .most = 5, .least = has_start && context.incumbent.keeps_pins() ? 1.6 : 0};
  if (context.fixings.empty()) {
    steps.push_back({fresh_plan(context), fresh});
  } else {
    add_predicted_plan(context, fresh, steps);
  }
  // A relaxation that is cut short bounds little. Whoever asks for a gap is waiting for them.
  const double bound_weight = tuning.integrated_bound_weight * (context.options.gap > 0 ? kBoundWeightForGap : 1);
  steps.push_back(
      {bound_without_crews(), {.weight = bound_weight, .most = context.fits_a_tree() ? 4 : 0.5, .least = 0.2}});
  steps.push_back(
      {bound_with_crews(), {.weight = bound_weight, .most = context.fits_a_tree() ? 100. : 12., .least = 2.5}});
  steps.push_back(
      {by_gain({{on_incumbent(annealing_pass(tuning, has_start ? mending : later)), has_start ? 0.8 : 1.5, 0.4},
                {neighbourhoods, 0.05},
                {on_incumbent(polish), 0.3, 0.03}},
               tuning.patience),
       {.weight = tuning.improving_weight, .least = 0.7, .takes_leftovers = true}});
  steps.push_back({on_incumbent(polish), {.weight = tuning.closing_weight, .most = 0.4, .least = 0.02}});
  steps.push_back(closing);
  steps.push_back({fill_free_seats(), kInstant});
  return in_order(std::move(steps));
}

}  // namespace

Method refined_method() {
  return {.name = "refined", .problem = Problem::integrated, .steps = refined_steps, .prices_changes = true};
}

}  // namespace irops
