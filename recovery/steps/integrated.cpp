#include "recovery/steps/integrated.hpp"

#include "recovery/local_search/annealing.hpp"
#include "recovery/local_search/schedule_neighbourhoods.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/feedback.hpp"

namespace irops {
namespace {

// Each is a share of what is left when its step begins. A step that converges passes the rest on.
constexpr double kStagedRoutingShare = 0.72;
constexpr double kStagedDiveShare = 0.6;
constexpr double kFirstTailsShare = 0.1;
constexpr double kScheduleNeighbourhoodsShare = 0.88;
constexpr double kShareBeforeLastTree = 0.3;
constexpr double kStagedFinishShare = 0.85;
constexpr double kOutageBoundShare = 0.15;
constexpr double kRebookingShare = 0.25;
constexpr double kRulesEstimateShare = 0.35;
constexpr double kRefinedBoundShare = 0.06;
constexpr double kTruePricesShare = 0.42;
constexpr double kPassesShare = 0.92;
constexpr double kAnnealingShareOfPass = 0.62;
constexpr double kPolishingShare = 0.6;
constexpr double kAnnealingShareOfMending = 0.75;
constexpr double kFinishShareOfMending = 0.6;
constexpr double kShareBeforeFreshSchedule = 0.3;
constexpr double kFreshScheduleShare = 0.6;

/// A pass of annealing, rebooking and crews needs about this long for each flight, in seconds or work.
constexpr double kPassPerFlight = 1.5e-3;
/// A re-plan's pass is this long for each flight still to fly. Several short ones end cheaper than one long one.
constexpr double kMendingPerFlight = 1.2e-3;
constexpr double kLeastMending = 0.1;
/// A fresh schedule starts from nothing, so it is tried only with the time of this many such passes.
constexpr double kLeastPassesForFreshSchedule = 2;
/// Rebooking and a first choice of crews need this long for each flight. With less, the dive ends in many call-outs.
constexpr double kFinishPerFlight = 2e-4;
/// Annealing gives way to them down to this share, and polishing gives way wholly within this part of a pass.
constexpr double kLeastAnnealingShareOfPass = 0.35;
constexpr double kLeastPassForPolishing = 1.0 / 3;
/// With time for more passes than this, longer ones gain more.
constexpr int kMostPlannedPasses = 4;
/// The search ends early after this many passes in a row with no gain.
constexpr int kMostFruitlessPasses = 6;

/// Most broken duties are mended by a swap, at about this share of cutting them back and calling crews out. Once the
/// crews have been chosen, the easy swaps are used up.
constexpr double kFirstRepairShare = 0.15;
constexpr double kLaterRepairShare = 0.25;
constexpr double kMendingRepairShare = 0.35;
/// Temperatures, as hours of delay to one passenger.
constexpr double kFirstTemperature = 12;
constexpr double kLaterTemperature = 8;
constexpr double kPolishingTemperature = 4;
constexpr double kMendingTemperature = 6;

/// The default method has weights of its own in `solve_schedule_on_true_prices`, and bounds the rules' estimate.
Estimate estimate_for(const Context& context) {
  if (context.options.method == "sequential") {
    return Estimate::by_flight(context.day, context.weights);
  }
  return Estimate(context.day, context.options.method == "refined" ? BreakWeights{} : context.weights);
}

bool estimate_is_the_rules(const Context& context) {
  const std::string& method = context.options.method;
  return method == "refined" || (method != "sequential" && context.weights == BreakWeights{});
}

}  // namespace

Plan completed(const Day& day, const RouteMap& routes, Timetable timetable) {
  Plan plan = with_planned_duties(day, std::move(timetable));
  plan.moves = PassengerLedger(day, routes, plan.flights, {}).moves();
  return plan;
}

Plan first_integrated_plan(const Day& day) {
  return completed(day, RouteMap(day.network()), first_timetable(day));
}

IntegratedSearch::IntegratedSearch(const Context& context)
    : context_(context),
      day_(context.day),
      routes_(day_.network()),
      estimate_(estimate_for(context)),
      crews_(context, false),
      random_(context.options.seed) {}

void IntegratedSearch::bound_without_outages(const Timetable& timetable, const branching::Budget& budget) {
  if (budget.exhausted() || !estimate_is_the_rules(context_)) {
    return;
  }
  context_.incumbent.begin_phase("bound");
  ScheduleModel model(day_, estimate_, timetable, whole_schedule(day_, Grouping::relaxation));
  context_.incumbent.raise_bound(search(model, context_.bound_options(), budget).bound + model.cost_outside(estimate_));
}

bool IntegratedSearch::solve_schedule(Timetable& timetable, branching::LpMethod method,
                                      const branching::Budget& budget) {
  if (budget.exhausted()) {
    return false;
  }
  context_.incumbent.begin_phase("schedule");
  branching::SearchOptions options = context_.search_options(method);
  const bool exact = options.method == branching::LpMethod::simplex;
  // Pooled fleets narrow what a grounded aircraft may fly, so their bound holds only on a day with no outages.
  // Only a method that keeps its fixings has its bound labelled as given them.
  const Fixings* const fixings = exact ? context_.binding_fixings() : context_.fixings;
  const bool bounds = (exact || day_.disruption().outages.empty()) && fixings == context_.binding_fixings() &&
                      estimate_is_the_rules(context_);
  ScheduleModel model(day_, estimate_, timetable,
                      whole_schedule(day_, exact ? Grouping::exact : Grouping::pooled, fixings));
  const double outside = model.cost_outside(estimate_);
  if (bounds) {
    options.on_progress = [&](double bound) {
      context_.incumbent.raise_bound(bound + outside);
      context_.incumbent.report();
    };
  }
  const branching::SearchResult result =
      search(model, options, budget.share(bounds || !estimate_is_the_rules(context_) ? 1 : 1 - kOutageBoundShare));
  model.apply(timetable);
  context_.incumbent.offer(completed(day_, routes_, timetable));
  if (bounds) {
    context_.incumbent.raise_bound(result.bound + outside);
  } else {
    bound_without_outages(timetable, budget);
  }
  return exact && result.proved;
}

Plan IntegratedSearch::anneal_before_crews(Timetable timetable, bool keep_times, const branching::Budget& budget) {
  context_.incumbent.begin_phase(keep_times ? "aircraft" : "annealing");
  Plan plan{std::move(timetable), day_.first_duties(), {}};
  for (FlightPlan& flight : plan.flights) {
    flight.crew = {};
  }
  return anneal(context_, routes_, std::move(plan),
                {keep_times, context_.weights.duty * kFirstRepairShare,
                 kFirstTemperature * day_.rules().passenger_delay_cost_per_hour, random_()},
                budget);
}

Timetable IntegratedSearch::route_aircraft(const branching::Budget& budget) {
  Timetable timetable = context_.incumbent.plan().flights;
  const bool small = day_.flyable().size() <= Context::kMostFlightsForLastTree;
  schedule_proved_ = solve_schedule(timetable, context_.whole_model_method(), budget.share(kStagedDiveShare));
  if (!schedule_proved_ && !budget.exhausted()) {
    timetable = anneal_before_crews(timetable, true, budget.share(kFirstTailsShare)).flights;
    improve_schedule(context_, estimate_, timetable,
                     budget.share(small ? kShareBeforeLastTree : kScheduleNeighbourhoodsShare));
    schedule_proved_ =
        small && solve_schedule(timetable, branching::LpMethod::simplex, budget.share(kScheduleNeighbourhoodsShare));
  }
  if (budget.exhausted()) {
    return timetable;
  }
  // Better tails may change the estimate, which is not given up once it is proved optimal.
  Timetable retailed = anneal_before_crews(timetable, true, budget).flights;
  const auto estimated = [&](const Timetable& each) {
    return ScheduleModel(day_, estimate_, each, whole_schedule(day_, Grouping::exact)).best_cost();
  };
  return schedule_proved_ && estimated(retailed) > estimated(timetable) ? timetable : retailed;
}

bool IntegratedSearch::finish(Plan plan, const branching::Budget& budget) {
  context_.incumbent.begin_phase("passengers");
  rebook_passengers(context_, routes_, plan, budget.share(kRebookingShare));
  context_.incumbent.offer(plan);
  context_.incumbent.begin_phase("crews");
  const bool proved = crews_.choose_duties(plan, budget);
  context_.incumbent.offer(std::move(plan));
  return proved;
}

void IntegratedSearch::run_staged(const branching::Budget& budget) {
  const Timetable timetable = route_aircraft(budget.share(kStagedRoutingShare));
  if (schedule_proved_ && context_.options.method == "staged" && !context_.options.replanning.start) {
    context_.incumbent.adopt(completed(day_, routes_, timetable));
  }
  if (!finish(with_planned_duties(day_, timetable), budget.share(kStagedFinishShare))) {
    context_.incumbent.begin_phase("improving");
    crews_.improve(budget);
  }
}

Plan IntegratedSearch::anneal_with_crews(Plan plan, double repair_share, double temperature,
                                         const branching::Budget& budget) {
  context_.incumbent.begin_phase("annealing");
  return anneal(context_, routes_, std::move(plan),
                {false, repair_share, temperature * day_.rules().passenger_delay_cost_per_hour, random_()}, budget);
}

void IntegratedSearch::run_passes(Timetable timetable, const branching::Budget& budget) {
  const auto flights = static_cast<double>(timetable.size());
  const double least_pass = kPassPerFlight * flights;
  int planned = static_cast<int>(std::clamp<double>(budget.left() / least_pass, 1, kMostPlannedPasses));
  const branching::Budget first = budget.share(2.0 / (planned + 1));
  // Annealing trades the estimate for the true cost, so it would only widen a gap that is already small enough.
  const bool keep_times = context_.incumbent.good_enough();
  const double annealing_share =
      std::clamp(1 - kFinishPerFlight * flights / first.left(), kLeastAnnealingShareOfPass, kAnnealingShareOfPass);
  finish(anneal_before_crews(std::move(timetable), keep_times, first.share(annealing_share)), first);
  for (int fruitless = 0;
       fruitless < kMostFruitlessPasses && budget.left() > least_pass / 2 && context_.keep_going();) {
    const double before = context_.incumbent.objective();
    planned = std::max(1, planned - 1);
    const branching::Budget pass = budget.share(1.0 / planned);
    finish(anneal_with_crews(context_.incumbent.plan(), context_.weights.duty * kLaterRepairShare, kLaterTemperature,
                             pass.share(kAnnealingShareOfPass)),
           pass);
    fruitless = context_.incumbent.objective() < before ? 0 : fruitless + 1;
  }
}

void IntegratedSearch::mend(Plan plan, const branching::Budget& budget) {
  plan = anneal_with_crews(std::move(plan), kMendingRepairShare, kMendingTemperature,
                           budget.share(kAnnealingShareOfMending));
  finish(std::move(plan), budget.share(kFinishShareOfMending));
  context_.incumbent.begin_phase("improving");
  crews_.improve(budget);
}

void IntegratedSearch::run_replan(const branching::Budget& budget) {
  Incumbent& incumbent = context_.incumbent;
  const double pass = kLeastMending + kMendingPerFlight * static_cast<double>(day_.flyable().size());
  Plan plan = incumbent.plan();
  plan.duties = day_.first_duties();  // Holds may save those that the repair cut back.
  mend(std::move(plan), budget.share(incumbent.keeps_pins() ? 1 : kShareBeforeFreshSchedule, pass));
  // After big news a fresh schedule wins, and only it can route an aircraft to a far pin. But it changes much.
  const bool time_to_spare = budget.left() * kFreshScheduleShare > kLeastPassesForFreshSchedule * pass;
  if (!incumbent.keeps_pins() || (day_.action_cost() == 0 && time_to_spare)) {
    run_refined(budget.share(kFreshScheduleShare));
  }
  for (int fruitless = 0; fruitless < kMostFruitlessPasses && !budget.exhausted() && context_.keep_going();) {
    const double before = incumbent.objective();
    mend(incumbent.plan(), budget.share(1, pass));
    fruitless = incumbent.objective() < before ? 0 : fruitless + 1;
  }
}

void IntegratedSearch::run_refined(const branching::Budget& budget) {
  Incumbent& incumbent = context_.incumbent;
  Timetable timetable = incumbent.plan().flights;
  if (context_.options.gap > 0 || context_.whole_model_method() == branching::LpMethod::simplex) {
    solve_schedule(timetable, context_.whole_model_method(), budget.share(kRulesEstimateShare));
  } else {
    bound_without_outages(timetable, budget.share(kRefinedBoundShare));
  }
  if (!budget.exhausted() && !incumbent.good_enough()) {
    solve_schedule_on_true_prices(context_, routes_, timetable, budget.share(kTruePricesShare));
    incumbent.offer(completed(day_, routes_, timetable));
  }
  const double pass = kPassPerFlight * static_cast<double>(day_.flyable().size());
  if (!budget.exhausted()) {
    run_passes(std::move(timetable), budget.share(budget.left() < kLeastPassForPolishing * pass ? 1 : kPassesShare));
  }
  if (!budget.exhausted() && context_.keep_going()) {
    Plan plan = anneal_with_crews(incumbent.plan(), 1, kPolishingTemperature, budget.share(kPolishingShare));
    rebook_passengers(context_, routes_, plan, budget.share(kPolishingShare));
    incumbent.offer(std::move(plan));
    incumbent.begin_phase("improving");
    crews_.improve(budget.share(1, pass));
  }
}

}  // namespace irops
