#include "recovery/crew/crew_recovery.hpp"

#include "branching/tune.hpp"
#include "pricing/rotation_timing.hpp"
#include "recovery/crew/crew_model.hpp"
#include "recovery/crew/crew_neighbourhoods.hpp"
#include "recovery/plans.hpp"

namespace irops {

Plan first_crew_plan(const Day& day) {
  const Table<AircraftId, Legs> rotations = given_rotations(day.network(), day.disruption());
  Timetable timetable(day.network().flights.size());
  for (const AircraftId tail : rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      const FlightId flight = rotations[tail][leg];
      timetable[flight] = {true, windows[leg].earliest, day.arrival(flight, windows[leg].earliest), tail, {}};
    }
  }
  return with_planned_duties(day, std::move(timetable));
}

CrewSearch::CrewSearch(const Context& context, bool retime)
    : context_(context),
      retime_(retime),
      neighbourhoods_(context, guide_),
      at_fixed_times_(neighbourhood_search(false)),
      with_retiming_(neighbourhood_search(true)) {}

branching::NeighbourhoodSearch CrewSearch::neighbourhood_search(bool retime) {
  branching::SearchOptions options = context_.search_options(branching::LpMethod::simplex);
  options.want_bound = false;
  return {[this, retime](int size, Random& random) { return neighbourhoods_.open(size, retime, random); },
          {.search = options, .first_size = retime ? TUNE("RSIZE", 25.0) : TUNE("FSIZE", 100.0), .work_each = TUNE("EACH", 0.1), .seed = context_.options.seed + (retime ? 1 : 0)}};
}

branching::SearchResult CrewSearch::solve(Plan& plan, const branching::Budget& budget) {
  const CrewBase base(context_.day, plan);
  CrewScope scope = whole_scope(context_.day, base, false);
  const HoldCosts holds = retime_ ? price_holds(context_.day, plan.flights, base.rotations) : HoldCosts{};
  scope.hold_costs = retime_ ? &holds : nullptr;
  scope.limits = context_.connection_limits;
  CrewModel model(context_.day, base, std::move(scope));
  branching::SearchOptions options = context_.search_options(context_.whole_model_method());
  options.want_bound = options.method == branching::LpMethod::simplex || TUNE("BOUND", 0);
  options.root_share = TUNE("ROOT", 0.4);
  options.pool_depth = TUNE("DEPTH", 1300.0);
  options.seed = context_.options.seed;
  options.gap = retime_ ? context_.options.gap : 0;
  options.on_root = [&](const branching::FractionalSolution& solution, const branching::Prices& prices) {
    guide_ = model.guide(solution, prices);
  };
  const branching::SearchResult result = search(model, options, budget);
  model.apply(plan);
  if (TUNE("LOG", 0)) std::fprintf(stderr, "crews %.0f\n", model.best_cost());
  return result;
}

void CrewSearch::improve(const branching::Budget& budget) {
  const auto keep_going = [&] {
    neighbourhoods_.refresh();
    return context_.keep_going();
  };
  const int spells = retime_ ? 4 : 1;
  for (int spell = 0; spell < spells; ++spell) {
    (spell % 2 == 0 ? at_fixed_times_ : with_retiming_).run(budget.share(1.0 / (spells - spell)), keep_going);
  }
}

void retime(const Context& context, Plan& plan, double duty_break_cost, const branching::Budget& budget) {
  const CrewBase base(context.day, plan);
  CrewScope scope = whole_scope(context.day, base, true);
  scope.crews.clear();
  scope.duty_break_cost = duty_break_cost;
  CrewModel model(context.day, base, std::move(scope));
  branching::SearchOptions options = context.search_options(branching::LpMethod::first_order);
  options.root_share = 0.6;
  search(model, options, budget);
  model.apply(plan);
}

void recover_crews(const Context& context, const branching::Budget& budget) {
  Incumbent& incumbent = context.incumbent;
  const Day& day = context.day;
  Plan plan = incumbent.plan();
  incumbent.begin_phase("holds");
  retime(context, plan, TUNE("BRK", 1.0), budget.share(0.1));
  plan = with_planned_duties(day, plan.flights);
  incumbent.offer(plan);
  CrewSearch crews(context, true);
  incumbent.begin_phase("crews");
  crews.solve(plan, budget.share(TUNE("MAIN", 0.5)));
  retime(context, plan, TUNE("BRK2", 3000.0), budget.share(0.2));
  const auto before = plan.duties;
  cut_back_duties(day, plan);
  incumbent.offer(plan);
  int broken = 0; for (CrewId c : before.ids()) broken += before[c] != plan.duties[c];
  if (TUNE("LOG", 0)) std::fprintf(stderr, "retimed %.0f broken %d left %.1f\n", incumbent.verdict().cost, broken, budget.left());
  if (TUNE("STOP", 0)) return;
  incumbent.begin_phase("improving");
  crews.improve(budget);
}

}  // namespace irops
