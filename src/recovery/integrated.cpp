#include "recovery/integrated.hpp"

#include "recovery/annealing/annealing.hpp"
#include "recovery/passengers/ledger.hpp"
#include "recovery/passengers/rebooking.hpp"
#include "recovery/plans.hpp"
#include "recovery/schedule/schedule_model.hpp"
#include "recovery/schedule/schedule_neighbourhoods.hpp"

namespace irops {
namespace {

// Each is a share of what is left when its step begins. A step that converges passes the rest on.
constexpr double kStagedRoutingShare = 0.72;
constexpr double kStagedDiveShare = 0.6;
constexpr double kFirstTailsShare = 0.1;
constexpr double kScheduleNeighbourhoodsShare = 0.88;
constexpr double kStagedFinishShare = 0.85;
constexpr double kRefinedDiveShare = 0.35;
constexpr double kFirstAnnealingShare = 0.42;
constexpr double kRefinedFinishShare = 0.6;
constexpr double kOutageBoundShare = 0.15;
constexpr double kRebookingShare = 0.25;
constexpr double kPolishingShare = 0.5;
constexpr int kPolishingRounds = 2;

/// Most broken duties are mended by a swap, at about this share of cutting them back and calling crews out.
constexpr double kExpectedRepairShare = 0.1;
/// Temperatures, as hours of delay to one passenger.
constexpr double kFirstTemperature = 50;
constexpr double kPolishingTemperature = 10;
constexpr double kFirstNeighbourhoodFlights = 120;

Plan completed(const Day& day, const RouteMap& routes, Timetable timetable) {
  Plan plan = with_planned_duties(day, std::move(timetable));
  plan.moves = PassengerLedger(day, routes, plan.flights, {}).moves();
  return plan;
}

}  // namespace

Plan first_integrated_plan(const Day& day) {
  return completed(day, RouteMap(day.network()), first_timetable(day));
}

IntegratedSearch::IntegratedSearch(const Context& context)
    : context_(context),
      day_(context.day),
      routes_(day_.network()),
      estimate_(day_),
      crews_(context, false),
      random_(context.options.seed) {}

void IntegratedSearch::bound_without_outages(const Timetable& timetable, const branching::Budget& budget) {
  ScheduleModel model(day_, estimate_, timetable, whole_schedule(day_, Grouping::relaxation));
  context_.incumbent.raise_bound(search(model, context_.bound_options(), budget).bound + model.cost_outside(estimate_));
}

bool IntegratedSearch::solve_schedule(Timetable& timetable, const branching::Budget& budget) {
  if (budget.exhausted()) {
    return false;
  }
  context_.incumbent.begin_phase("schedule");
  branching::SearchOptions options = context_.search_options(context_.whole_model_method());
  const bool exact = options.method == branching::LpMethod::simplex;
  // Pooled fleets narrow what a grounded aircraft may fly, so their bound holds only on a day with no outages.
  const bool bounds = exact || day_.disruption().outages.empty();
  ScheduleModel model(day_, estimate_, timetable, whole_schedule(day_, exact ? Grouping::exact : Grouping::pooled));
  const double outside = model.cost_outside(estimate_);
  if (bounds) {
    options.on_progress = [&](double bound) {
      context_.incumbent.raise_bound(bound + outside);
      context_.incumbent.report();
    };
  }
  const branching::SearchResult result = search(model, options, budget.share(bounds ? 1 : 1 - kOutageBoundShare));
  model.apply(timetable);
  context_.incumbent.offer(completed(day_, routes_, timetable));
  if (bounds) {
    context_.incumbent.raise_bound(result.bound + outside);
  } else if (!budget.exhausted()) {
    bound_without_outages(timetable, budget);
  }
  return exact && result.proved;
}

void IntegratedSearch::improve_schedule(Timetable& timetable, const branching::Budget& budget) {
  context_.incumbent.begin_phase("schedule");
  ScheduleNeighbourhoods neighbourhoods(day_, estimate_, timetable);
  branching::NeighbourhoodSearch search([&](int size, Random& random) { return neighbourhoods.open(size, random); },
                                        {.search = context_.search_options(branching::LpMethod::simplex),
                                         .first_size = kFirstNeighbourhoodFlights,
                                         .seed = random_()});
  search.run(budget, [&] {
    neighbourhoods.refresh();
    return context_.keep_going();
  });
}

Plan IntegratedSearch::anneal_before_crews(Timetable timetable, bool keep_times, const branching::Budget& budget) {
  context_.incumbent.begin_phase(keep_times ? "aircraft" : "annealing");
  Plan plan{std::move(timetable), {}, {}};
  for (FlightPlan& flight : plan.flights) {
    flight.crew = {};
  }
  for (const Crew& crew : day_.network().crews) {
    plan.duties.add(crew.flights);
  }
  return anneal(
      context_, routes_, plan,
      {keep_times, kExpectedRepairShare, kFirstTemperature * day_.rules().passenger_delay_cost_per_hour, random_()},
      budget);
}

Timetable IntegratedSearch::route_aircraft(const branching::Budget& budget) {
  Timetable timetable = context_.incumbent.plan().flights;
  if (!solve_schedule(timetable, budget.share(kStagedDiveShare)) && !budget.exhausted()) {
    timetable = anneal_before_crews(timetable, true, budget.share(kFirstTailsShare)).flights;
    improve_schedule(timetable, budget.share(kScheduleNeighbourhoodsShare));
  }
  return budget.exhausted() ? timetable : anneal_before_crews(timetable, true, budget).flights;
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
  if (!finish(with_planned_duties(day_, timetable), budget.share(kStagedFinishShare))) {
    context_.incumbent.begin_phase("improving");
    crews_.improve(budget);
  }
}

void IntegratedSearch::run_refined(const branching::Budget& budget) {
  Incumbent& incumbent = context_.incumbent;
  Timetable timetable = incumbent.plan().flights;
  solve_schedule(timetable, budget.share(kRefinedDiveShare));
  if (budget.exhausted()) {
    return;
  }
  // Annealing trades the estimate for the true cost, so it would only widen a gap that is already small enough.
  Plan plan = anneal_before_crews(std::move(timetable), incumbent.good_enough(), budget.share(kFirstAnnealingShare));
  finish(std::move(plan), budget.share(kRefinedFinishShare));
  incumbent.begin_phase("improving");
  for (int rounds_left = kPolishingRounds; rounds_left > 0 && !budget.exhausted() && context_.keep_going();
       --rounds_left) {
    const branching::Budget round = budget.share(1.0 / rounds_left);
    plan =
        anneal(context_, routes_, incumbent.plan(),
               {.temperature = kPolishingTemperature * day_.rules().passenger_delay_cost_per_hour, .seed = random_()},
               round.share(kPolishingShare));
    rebook_passengers(context_, routes_, plan, round.share(kPolishingShare));
    if (context_.whole_model_method() == branching::LpMethod::simplex) {
      crews_.choose_duties(plan, round);
      incumbent.offer(plan);
    } else {
      incumbent.offer(plan);
      crews_.improve(round);
    }
  }
}

}  // namespace irops
