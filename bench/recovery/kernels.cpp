// The inner loops of the solver, on a generated airline of Southwest's size.

#include <benchmark/benchmark.h>

#include "instances/generator/generator.hpp"
#include "lp/first_order.hpp"
#include "recovery/local_search/edits.hpp"
#include "recovery/models/crew/crew_models.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/solve.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"

namespace irops {
namespace {

constexpr int kFlights = 3400;
/// By then the pools have their usual size.
constexpr int kWarmRounds = 15;

struct StormyDay {
  explicit StormyDay(Problem problem, int flights = kFlights)
      : network(generate_network({.flights = flights, .seed = 1})),
        disruption(sample_disruption(problem, network, 1)),
        day(problem, network, disruption) {}

  Network network;
  Disruption disruption;
  Day day;
};

/// A model's relaxation part of the way to its optimum.
struct WarmRelaxation {
  explicit WarmRelaxation(branching::Model& model) : relaxation(model, branching::LpMethod::first_order, 1, {}) {
    relaxation.solve(decisions, {.rounds = kWarmRounds, .want_bound = false}, budget);
  }

  void time_iterations(benchmark::State& state) {
    lp::LinearProgram program;
    lp::Point point;
    relaxation.master().build(program, point);
    const lp::FirstOrderOptions options{.threads = static_cast<int>(state.range(0))};
    while (state.KeepRunning()) {
      lp::improve_first_order(program, point, options);
    }
    state.SetItemsProcessed(state.iterations() * options.iterations * program.entry_count());
  }

  void time_pricing(benchmark::State& state) {
    const branching::Prices prices = relaxation.master().prices();
    const branching::FractionalSolution solution = relaxation.solution();
    while (state.KeepRunning()) {
      branching::PricingResult result{.least_costs = prices.to_beat};
      relaxation.model().price({prices, decisions, solution, budget, 1, false, static_cast<int>(state.range(0))},
                               result);
      benchmark::DoNotOptimize(result);
    }
  }

  branching::Relaxation relaxation;
  branching::Decisions decisions = relaxation.master().no_decisions();
  branching::Budget budget = branching::Budget::of_work(branching::kInfinity);
};

using Timed = void (WarmRelaxation::*)(benchmark::State&);

void crew(benchmark::State& state, Timed timed) {
  const StormyDay storm(Problem::crew);
  const IndexedPlan base(storm.day, earliest_crew_plan(storm.day));
  Scope scope = all_crews(storm.day, base);
  scope.aircraft = all_open_aircraft(storm.day, base);
  const auto model = joint_model({storm.day, base, nullptr, {}, {}}, scope);
  WarmRelaxation warm(*model);
  (warm.*timed)(state);
}

void schedule(benchmark::State& state, Timed timed) {
  const StormyDay storm(Problem::integrated);
  const Estimate estimate(storm.day);
  const auto model = schedule_model(storm.day, indexed_timetable(storm.day, dispatch_by_family(storm.day)),
                                    whole_schedule(storm.day), estimate, Grouping::pooled);
  WarmRelaxation warm(*model);
  (warm.*timed)(state);
}

void annealing_edit(benchmark::State& state) {
  const StormyDay storm(Problem::integrated);
  const RouteMap routes(storm.network);
  Draft draft(storm.day, routes, completed(storm.day, routes, dispatch_by_family(storm.day)), 1);
  Edits edits(draft, false);
  for (std::uint64_t seed = 0; state.KeepRunning(); ++seed) {
    benchmark::DoNotOptimize(edits.make_one(Random(seed)) && draft.price(0) < 0);
    draft.roll_back();
  }
}

void plan_check(benchmark::State& state) {
  const StormyDay storm(Problem::integrated);
  const Plan plan = completed(storm.day, RouteMap(storm.network), dispatch_by_family(storm.day));
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(check_plan(Problem::integrated, storm.network, storm.disruption, plan));
  }
}

/// The same few neighbourhoods of 25 crews, built and solved. Their time must not grow with the day.
void neighbourhood(benchmark::State& state, CrewNeighbourhoods::Kind kind) {
  constexpr int kCrews = 25;
  constexpr int kSeeds = 40;
  const StormyDay storm(Problem::crew, static_cast<int>(state.range(0)));
  const SolveOptions options{.threads = 1};
  Incumbent incumbent(storm.day, options, unrecovered_plan(Problem::crew, storm.network, storm.disruption),
                      Bounded::cost);
  const Context context{storm.day, options, incumbent};
  const RelaxedDuties none;
  CrewNeighbourhoods neighbourhoods(context, none);
  neighbourhoods.refresh();
  const double work_each = branching::NeighbourhoodSearch::Options{}.work_each;
  double work = 0;
  while (state.KeepRunningBatch(kSeeds)) {
    for (std::uint64_t seed = 0; seed < kSeeds; ++seed) {
      Random random(seed);
      const auto opened = neighbourhoods.open(kCrews, kind, random);
      const branching::Budget budget = branching::Budget::of_work(work_each);
      search(opened->model(), {.want_bound = false, .seed = seed}, budget);
      work += budget.work_done();
    }
  }
  state.counters["work"] = {work, benchmark::Counter::kAvgIterations};
}

void on_a_large_and_a_huge_day(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("flights")->Arg(kFlights)->Arg(10 * kFlights)->Unit(benchmark::kMillisecond);
}

void on_one_and_two_threads(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgName("threads")->Arg(1)->Arg(2)->UseRealTime()->Unit(benchmark::kMillisecond);
}

// NOLINTBEGIN: the library's macros register through globals.
BENCHMARK_CAPTURE(crew, first_order, &WarmRelaxation::time_iterations)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(crew, pricing, &WarmRelaxation::time_pricing)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(schedule, first_order, &WarmRelaxation::time_iterations)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(schedule, pricing, &WarmRelaxation::time_pricing)->Apply(on_one_and_two_threads);
BENCHMARK_CAPTURE(neighbourhood, fixed_times, CrewNeighbourhoods::Kind::fixed_times)->Apply(on_a_large_and_a_huge_day);
BENCHMARK_CAPTURE(neighbourhood, retiming, CrewNeighbourhoods::Kind::retiming)->Apply(on_a_large_and_a_huge_day);
BENCHMARK(annealing_edit)->Unit(benchmark::kMicrosecond);
BENCHMARK(plan_check)->Unit(benchmark::kMillisecond);
// NOLINTEND

}  // namespace
}  // namespace irops
