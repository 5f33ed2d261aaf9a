#include "recovery/integrated.hpp"

#include "branching/tune.hpp"
#include "recovery/annealing/annealing.hpp"
#include "recovery/passengers/ledger.hpp"
#include "recovery/passengers/rebooking.hpp"
#include "recovery/plans.hpp"
#include "recovery/schedule/schedule_model.hpp"
#include "recovery/schedule/schedule_neighbourhoods.hpp"

namespace irops {
namespace {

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
    : context_(context), day_(context.day), routes_(day_.network()), crews_(context, false), random_(context.options.seed) {}

Plan IntegratedSearch::with_unrepaired_duties(Timetable timetable) const {
  Plan plan{std::move(timetable), {}, {}};
  for (FlightPlan& flight : plan.flights) {
    flight.crew = {};
  }
  for (const Crew& crew : day_.network().crews) {
    plan.duties.add(crew.flights);
  }
  return plan;
}

bool IntegratedSearch::solve_schedule(const Estimate& estimate, bool want_bound, Timetable& timetable, const branching::Budget& budget) {
  context_.incumbent.begin_phase("schedule");
  branching::SearchOptions options = context_.search_options(context_.whole_model_method());
  const bool exact = options.method == branching::LpMethod::simplex;
  ScheduleModel model(day_, estimate, timetable, whole_schedule(day_, exact ? Grouping::exact : Grouping::pooled));
  options.root_share = TUNE("SROOT", 0.4);
  const branching::SearchResult result = search(model, options, budget);
  model.apply(timetable);
  if (want_bound && (exact || day_.disruption().outages.empty())) {
    context_.incumbent.raise_bound(result.bound + model.cost_outside(estimate));
  }
  if (TUNE("LOG", 0)) std::fprintf(stderr, "schedule %.0f bound %.0f\n", model.best_cost(), result.bound);
  context_.incumbent.offer(completed(day_, routes_, timetable));
  return exact && result.proved;
}

void IntegratedSearch::improve_schedule(const Estimate& estimate, Timetable& timetable, const branching::Budget& budget) {
  ScheduleNeighbourhoods neighbourhoods(day_, estimate, timetable);
  branching::NeighbourhoodSearch search([&](int size, Random& random) { return neighbourhoods.open(size, random); },
                                        {.search = context_.search_options(branching::LpMethod::simplex),
                                         .first_size = TUNE("SSIZE", 100.0),
                                         .work_each = TUNE("SEACH", 0.1),
                                         .seed = random_()});
  search.run(budget, [&] {
    neighbourhoods.refresh();
    return context_.keep_going();
  });
}

void IntegratedSearch::choose_tails(Timetable& timetable, const branching::Budget& budget) {
  context_.incumbent.begin_phase("aircraft");
  timetable = anneal(context_, routes_, with_unrepaired_duties(timetable),
                     {.keep_times = true, .repair_share = TUNE("REPAIR", 0.1), .temperature = TUNE("TTEMP", 500.0), .seed = random_()}, budget).flights;
}

Timetable IntegratedSearch::route_aircraft(const Estimate& estimate, const branching::Budget& budget) {
  Timetable timetable = context_.incumbent.plan().flights;
  if (!solve_schedule(estimate, true, timetable, budget.share(TUNE("SMAIN", 0.6)))) {
    choose_tails(timetable, budget.share(0.1));
    context_.incumbent.begin_phase("schedule");
    improve_schedule(estimate, timetable, budget.share(0.88));
  }
  choose_tails(timetable, budget);
  return timetable;
}

bool IntegratedSearch::finish(Plan plan, const branching::Budget& budget) {
  context_.incumbent.begin_phase("passengers");
  rebook_passengers(context_, routes_, plan, budget.share(0.2));
  if (TUNE("LOG", 0)) { const Verdict v = check_plan(Problem::integrated, day_.network(), day_.disruption(), plan); std::fprintf(stderr, "rebooked %.0f sched %.0f %s\n", v.cost, *v.schedule_objective, v.legal() ? "" : v.violations[0].message.c_str()); }
  context_.incumbent.offer(plan);
  context_.incumbent.begin_phase("crews");
  const bool proved = !day_.crews_modelled() || crews_.solve(plan, budget).proved;
  context_.incumbent.offer(std::move(plan));
  if (TUNE("LOG", 0)) std::fprintf(stderr, "finished %.0f\n", context_.incumbent.verdict().cost);
  return proved;
}

void IntegratedSearch::run_staged(const branching::Budget& budget) {
  const Timetable timetable = route_aircraft(Estimate(day_), budget.share(TUNE("STAGE1", 0.75)));
  if (!finish(with_planned_duties(day_, timetable), budget.share(0.75))) {
    context_.incumbent.begin_phase("improving");
    crews_.improve(budget);
  }
}

void IntegratedSearch::run_refined(const branching::Budget& budget) {
  Timetable timetable = context_.incumbent.plan().flights;
  Estimate estimate(day_);
  estimate.scale_duty_break_costs(TUNE("DUTYBRK", 1.0));
  for (const ItineraryId id : day_.network().itineraries.ids()) {
    estimate.set_break_cost(id, day_.network().itineraries[id].passengers * TUNE("PAXBRK", 400.0));
  }
  solve_schedule(estimate, true, timetable, budget.share(TUNE("R1", 0.4)));
  context_.incumbent.begin_phase("annealing");
  Plan plan = anneal(context_, routes_, with_unrepaired_duties(timetable), {.repair_share = TUNE("REPAIR", 0.1), .temperature = TUNE("TEMP", 1000.0), .seed = random_()}, budget.share(TUNE("R2", 0.45)));
  finish(std::move(plan), budget.share(TUNE("R3", 0.55)));
  for (int round = 0; round < 2; ++round) {
    plan = anneal(context_, routes_, context_.incumbent.plan(), {.temperature = TUNE("TEMP2", 200.0), .seed = random_()}, budget.share(round ? 0.7 : 0.3));
    rebook_passengers(context_, routes_, plan, budget.share(round ? 0.4 : 0.1));
    context_.incumbent.offer(plan);
    if (TUNE("LOG", 0)) std::fprintf(stderr, "polished %.0f\n", context_.incumbent.verdict().cost);
    crews_.improve(budget.share(round ? 1 : 0.4));
  }
}

}  // namespace irops
