#include "recovery/solve.hpp"

#include <gtest/gtest.h>

#include "instances/generator/generator.hpp"
#include "recovery/local_search/edits.hpp"
#include "recovery/models/crew/crew_models.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

void expect_sound_plans(int flights, unsigned seeds, double work) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    const Network network = varied_network(flights, seed);
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      const Disruption disruption = sample_disruption(problem, network, seed);
      const double first = solve(problem, network, disruption, {.work_limit = 0}).verdict.cost;
      for (const std::string& method : own_methods(problem)) {
        SCOPED_TRACE(testing::Message() << flights << " flights, seed " << seed << ", " << method);
        const SolveResult result =
            solve(problem, network, disruption, {.work_limit = work, .threads = 1, .seed = seed, .method = method});
        const Verdict verdict = check_plan(problem, network, disruption, result.plan);
        EXPECT_TRUE(verdict.legal());
        EXPECT_EQ(verdict.cost, result.verdict.cost);
        EXPECT_TRUE(verdict.cost <= first ||
                    ((method == "staged" || method == "exact") && result.status == SolveStatus::optimal));
        // The staged method lowers the estimate, which need not lower the cost. A tree alone may find nothing in time.
        EXPECT_TRUE(flights < 100 || method == "staged" || method == "exact" || verdict.cost < first);
        EXPECT_LE(result.lower_bound.value_or(-1e18), bounded_value(result, verdict) + 0.01);
        EXPECT_EQ(rejected_plans(result), 0);
      }
    }
  }
}

TEST(Solve, GivesGeneratedDaysLegalPlansAndValidBounds) {
  expect_sound_plans(20, 7, 0.03);
  expect_sound_plans(100, 2, 0.15);
}

TEST(SlowSolve, GivesGeneratedDaysLegalPlansAndValidBounds) {
  expect_sound_plans(3, 14, 0.05);
  expect_sound_plans(40, 21, 0.1);
}

TEST(SlowSolve, GivesLargerGeneratedDaysLegalPlansAndValidBounds) {
  expect_sound_plans(200, 14, 0.3);
}

TEST(SlowSolve, TheFullSizeCrewBoundComesCloseToProvedOptimaFromBelow) {
  double bounds = 0;
  double optima = 0;
  for (unsigned seed = 0; seed < 10; ++seed) {
    const Network network = generate_network({.flights = 24, .seed = seed});
    const Disruption disruption = sample_disruption(Problem::crew, network, seed);
    const SolveResult exact = solve(Problem::crew, network, disruption, {.work_limit = 5, .threads = 1});
    ASSERT_EQ(exact.status, SolveStatus::optimal) << seed;
    const Day day(Problem::crew, network, disruption);
    const IndexedPlan base(day, earliest_crew_plan(day));
    Scope scope = all_crews(day, base);
    scope.aircraft = all_open_aircraft(day, base);
    const auto model = joint_relaxation({day, base, nullptr, {}, {}}, scope);
    const double bound =
        search(*model, {.method = branching::LpMethod::first_order, .root_only = true}, branching::Budget::of_work(1))
            .bound;
    EXPECT_LE(bound, exact.verdict.cost + 0.01) << seed;
    bounds += bound;
    optima += exact.verdict.cost;
  }
  EXPECT_GT(bounds, 0.85 * optima);
}

TEST(Holding, MakesLegalTheDutiesThatOnlyNeedFlightsToWait) {
  Network network = generate_network({.flights = 200, .seed = 2});
  // Every crew connection is now too short, and nobody is in a hurry to be home.
  network.rules.crew_connection_minutes += Minutes{60};
  constexpr Minutes kAmple{3000};
  for (Crew& crew : network.crews) {
    crew.due_by += kAmple;
    crew.max_duty += kAmple;
  }
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.due_by += kAmple;
  }
  const Disruption disruption = no_disruption(network);
  const Day day(Problem::crew, network, disruption);
  Plan plan = earliest_crew_plan(day);
  EXPECT_TRUE(check_plan(Problem::crew, network, disruption, plan).parts.contains("callouts"));
  plan.duties = day.first_duties();
  hold_for_duties(day, plan);
  name_operators(day, plan);
  const Verdict verdict = check_plan(Problem::crew, network, disruption, plan);
  EXPECT_TRUE(verdict.legal());
  EXPECT_FALSE(verdict.parts.contains("callouts"));
}

// The rules' estimate sees neither seats nor crews' families, and would put the cheapest aircraft on every long flight.
TEST(Estimate, OnceFedBackChargesForSpillAndForAnotherFamily) {
  const Network network = generate_network({.flights = 40, .seed = 1});
  const Disruption disruption = no_disruption(network);
  const Day day(Problem::integrated, network, disruption);
  const FlightId flight(0);
  const Aircraft& planned = network.aircraft[network.flights[flight].tail];
  const Fleet same{.family = planned.family, .seats = planned.seats};
  const Fleet seatless{.family = planned.family};
  const Fleet foreign{.family = FamilyId(planned.family.index() + 1), .seats = planned.seats};
  EXPECT_EQ(Estimate(day).swap_penalty(flight, seatless), 0);
  Estimate estimate = Estimate::of_true_cost(day, {});
  const Table<FlightId, double> nothing(network.flights.size(), 0);
  estimate.follow({Table<ItineraryId, double>(network.itineraries.size(), 700), nothing, nothing}, 1);
  EXPECT_EQ(estimate.swap_penalty(flight, same), 0);
  EXPECT_NEAR(estimate.swap_penalty(flight, seatless), 700.0 * static_cast<double>(day.itineraries(flight).size()),
              1e-6);
  EXPECT_GT(estimate.swap_penalty(flight, foreign), 0);
}

TEST(Solve, LeavesAnUndisruptedDayAlone) {
  const Network network = generate_network({.flights = 300, .seed = 1});
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const SolveResult result = solve(problem, network, no_disruption(network), {});
    EXPECT_EQ(result.verdict.cost, 0);
    for (const FlightId id : network.flights.ids()) {
      EXPECT_EQ(result.plan.flights[id].tail, network.flights[id].tail);
      EXPECT_EQ(result.plan.flights[id].departure, network.flights[id].departure);
    }
  }
}

TEST(SlowSolve, AWorkLimitGivesOnePlanOnAnyNumberOfThreads) {
  const Network network = generate_network({.flights = 250, .seed = 6});
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Disruption disruption = sample_disruption(problem, network, 6);
    for (const std::string& method : own_methods(problem)) {
      const auto plan = [&](int threads) {
        return solve(problem, network, disruption, {.work_limit = 1.5, .threads = threads, .method = method}).plan;
      };
      EXPECT_TRUE(plan(1) == plan(2)) << method;
    }
  }
}

TEST(Solve, AdaptiveConnectionTimesGiveNoBoundThatRestsOnThem) {
  const Network network = generate_network({.flights = 30, .seed = 2});
  const Disruption disruption = sample_disruption(Problem::crew, network, 2);
  const SolveResult full = solve(Problem::crew, network, disruption, {.work_limit = 1, .threads = 1});
  const SolveResult narrow =
      solve(Problem::crew, network, disruption, {.work_limit = 0.2, .threads = 1, .target_connections = 1});
  EXPECT_GE(narrow.verdict.cost, full.lower_bound.value() - 0.01);
  EXPECT_LE(narrow.lower_bound.value_or(0), full.verdict.cost + 0.01);
}

TEST(Solve, RoutedAircraftAreAnInputForTheCrewProblem) {
  const Network network = generate_network({.flights = 120, .seed = 3});
  const Disruption storm = sample_disruption(Problem::integrated, network, 3);
  const Disruption routed = solve_aircraft(network, storm, {.work_limit = 0.1, .threads = 1});
  for (const FlightId id : network.flights.ids()) {
    EXPECT_TRUE(routed.flights[id].cancelled || !storm.flights[id].cancelled);
  }
  EXPECT_TRUE(solve(Problem::crew, network, routed, {.work_limit = 0.02, .threads = 1}).verdict.legal());
}

TEST(ScheduleModel, CostsWhatTheCheckerCallsTheScheduleObjective) {
  for (unsigned seed = 0; seed < 7; ++seed) {
    const Network network = varied_network(150, seed);
    const Disruption disruption = sample_disruption(Problem::integrated, network, seed);
    const Day day(Problem::integrated, network, disruption);
    const Plan plan = completed(day, RouteMap(network), dispatch_by_family(day));
    const Estimate estimate(day);
    const auto model =
        schedule_model(day, indexed_timetable(day, plan.flights), whole_schedule(day), estimate, Grouping::exact);
    EXPECT_NEAR(model->best_cost(), *check_plan(Problem::integrated, network, disruption, plan).schedule_objective,
                0.01)
        << seed;
  }
}

// The incumbent drops an illegal plan in silence, so only a test like this one would notice an edit that makes one.
TEST(Draft, EveryEditStaysLegalAndIsPricedAsTheCheckerDoes) {
  for (unsigned seed = 0; seed < 7; ++seed) {
    Network network = varied_network(80, seed);
    for (const AircraftId tail : network.aircraft.ids()) {
      network.aircraft[tail].seats -= tail.index() % 3 == 0 ? 40 : 0;
    }
    const Disruption disruption = sample_disruption(Problem::integrated, network, seed);
    const Day day(Problem::integrated, network, disruption);
    const RouteMap routes(network);
    Draft draft(day, routes, completed(day, routes, dispatch_by_family(day)), 1);
    Edits edits(draft, false);
    Random random(seed);
    double cost = check_plan(Problem::integrated, network, disruption, draft.plan()).cost;
    int taken = 0;
    for (int edit = 0; edit < 1500; ++edit) {
      const double change = edits.make_one(Random(random())) ? draft.price(5000) : 1e9;
      if (change > 5000) {
        draft.roll_back();
        continue;
      }
      draft.commit();
      cost += change;
      ++taken;
      const Verdict verdict = check_plan(Problem::integrated, network, disruption, draft.plan());
      ASSERT_TRUE(verdict.legal()) << seed << ": " << verdict.violations.front().message;
      ASSERT_NEAR(verdict.cost, cost, 0.02) << "seed " << seed << ", edit " << edit;
    }
    EXPECT_GT(taken, 20) << seed;
  }
}

}  // namespace
}  // namespace irops
