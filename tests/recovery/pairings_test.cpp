#include "rulebook/pairings.hpp"

#include <gtest/gtest.h>

#include <map>

#include "instances/actions.hpp"
#include "instances/files.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/day_by_day.hpp"
#include "support/folders.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

using namespace std::chrono_literals;

/// Each leg leaves within a few hours of the last, or some time in the next day or two.
Legs random_pairing(const Network& network, const Timetable& times, AirportId airport, int most, Random& random) {
  Legs walk;
  for (Time time = kDistantPast; std::ssize(walk) < most;) {
    const Time from = draw_below(random, 3) == 0 ? time + Minutes{9h} : time;
    Legs onward;
    for (const FlightId id : network.flights.ids()) {
      if (network.flights[id].origin == airport && times[id].departure > from && onward.size() < 3) {
        onward.push_back(id);
      }
    }
    if (onward.empty()) {
      break;
    }
    walk.push_back(draw_from(random, onward));
    airport = network.flights[walk.back()].destination;
    time = times[walk.back()].arrival + 20min;
  }
  return walk;
}

TEST(Pairings, AreJudgedAndPricedAsTheCheckerDoes) {
  std::map<std::string, int> broken;
  int legal_with_rests = 0;
  for (const bool part117 : {false, true}) {
    Network network = generate_network({.flights = 30, .seed = 2, .days = 3});
    network.rules.part117 = part117;
    network.rules.min_rest_minutes = 9h;
    network.rules.max_pairing_duties = part117 ? std::nullopt : std::optional(2);
    network.rules.max_pairing_minutes = part117 ? std::nullopt : std::optional<Minutes>(30h);
    Random random(1);
    for (Crew& crew : network.crews) {
      crew.due_by += 72h;
      crew.base = AirportId(draw_below(random, network.airports.size()));
      crew.recent = {.duty_7_days = Minutes{draw_below(random, 3400)},
                     .block_28_days = Minutes{draw_below(random, 6000)},
                     .long_rest_ended = crew.available_from - Minutes{draw_below(random, 8000)}};
    }
    Disruption disruption = no_disruption(network);
    for (FlightDisruption& flight : disruption.flights) {
      flight.delay = Minutes{draw_below(random, 12) == 0 ? draw_below(random, 700) : 0};
    }
    Plan plan = unrecovered_plan(Problem::crew, network, disruption);
    const Day day(Problem::crew, network, disruption);
    plan.duties = Table<CrewId, Legs>(network.crews.size());
    name_operators(day, plan);
    const double idle = check_plan(Problem::crew, network, disruption, plan).cost;
    const Table<FlightId, FlightId> next = aircraft_successors(rotations_of(day, plan.flights), plan.flights.size());
    for (int trial = 0; trial < 1500; ++trial) {
      const CrewId crew(draw_below(random, network.crews.size()));
      plan.duties[crew] =
          random_pairing(network, plan.flights, network.crews[crew].start_airport, 1 + trial % 7, random);
      const FlownDuty duty(day, plan.flights, next, crew, plan.duties[crew]);
      const Verdict verdict = check_plan(Problem::crew, network, disruption, plan);
      ASSERT_EQ(duty.legal, verdict.legal()) << "trial " << trial;
      if (duty.legal) {
        legal_with_rests += duty.state.rests() > 0 ? 1 : 0;
        ASSERT_NEAR(duty.state.finish(day) - CrewState(crew).finish(day), verdict.cost - idle, 0.02) << trial;
      } else {
        ++broken[verdict.violations.front().rule];
      }
      plan.duties[crew].clear();
    }
  }
  EXPECT_GT(legal_with_rests, 100);
  for (const char* rule :
       {"crew_rest", "pairing_duties", "pairing_length", "part117_cumulative", "part117_long_rest"}) {
    EXPECT_GT(broken[rule], 0) << rule;
  }
}

/// The count of rests, by a reading that shares nothing with the solver or the checker.
int expect_full_rests(const Network& network, const Plan& plan) {
  int rests = 0;
  for (const CrewId crew : plan.duties.ids()) {
    const Legs& legs = plan.duties[crew];
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      if (network.flights[legs[leg]].departure - network.flights[legs[leg - 1]].arrival > 5h) {
        ++rests;
        EXPECT_GE(plan.flights[legs[leg]].departure - plan.flights[legs[leg - 1]].arrival, 10h + 45min);
      }
    }
  }
  return rests;
}

void expect_legal_recoveries(unsigned first_seed, unsigned end_seed, double work) {
  for (unsigned seed = first_seed; seed < end_seed; ++seed) {
    Network network = generate_network({.flights = 24, .seed = seed, .days = 3});
    network.rules.part117 = seed % 3 == 1;
    if (seed % 2 == 1) {
      add_second_position(network);
    }
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      network.rules.callouts = problem == Problem::crew || seed % 4 < 2;
      const Disruption disruption = harder_disruption(problem, network, seed, 2);
      const std::vector<std::string> methods = own_methods(problem);
      const std::string method = seed % 2 == 1 ? methods.front() : methods[seed / 2 % methods.size()];
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << method);
      const SolveResult result =
          solve(problem, network, disruption, {.work_limit = work, .threads = 1, .method = method});
      EXPECT_TRUE(result.verdict.legal());
      EXPECT_EQ(rejected_plans(result), 0);
      EXPECT_LE(result.lower_bound.value_or(-1e18), bounded_value(result, result.verdict) + 0.01);
      EXPECT_GT(expect_full_rests(network, result.plan), 0);
    }
  }
}

TEST(Pairings, NoPlanShortensARest) {
  expect_legal_recoveries(0, 2, 0.02);
}

TEST(SlowPairings, NoPlanShortensARest) {
  expect_legal_recoveries(2, 14, 0.05);
}

TEST(Pairings, TheRollingHorizonCoversAnAbsentCrewsDays) {
  const Network network = generate_network({.flights = 60, .seed = 4, .days = 3});
  Disruption disruption = no_disruption(network);
  disruption.absent[CrewId(0)] = disruption.absent[CrewId(3)] = true;
  Workbench bench(Problem::integrated, network, disruption);
  const double waiting = bench.incumbent.verdict().cost;
  choose_duties_day_by_day(bench.state, bench.context.search_options(branching::LpMethod::first_order),
                           branching::Budget::of_work(0.1));
  const Verdict verdict = check_plan(Problem::integrated, network, disruption, bench.state.draft);
  EXPECT_TRUE(verdict.legal());
  EXPECT_LT(verdict.cost, 0.7 * waiting);
}

TEST(Pairings, APredictedFollowOnMaySpanARest) {
  const Network network = generate_network({.flights = 24, .seed = 1, .days = 2});
  const Disruption calm = no_disruption(network);
  const Day day(Problem::crew, network, calm);
  Predictions predictions;
  for (const CrewId crew : network.crews.ids()) {
    const Legs& legs = network.crews[crew].flights;
    for (const DutySpan& duty : split_at_rests(day, crew, legs)) {
      if (duty.begin > 0) {
        predictions.follow_ons.push_back({legs[duty.begin - 1], legs[duty.begin], 1});
      }
    }
  }
  ASSERT_GT(predictions.size(), 0);
  EXPECT_EQ(fix_predictions(day, predictions, 0.5).taken.size(), predictions.size());
}

TEST(Positions, SurviveTheFiles) {
  Network network = generate_network({.flights = 20, .seed = 1, .days = 2});
  network.rules.part117 = true;
  network.rules.max_pairing_duties = 3;
  add_second_position(network);
  Crew& crew = network.crews[CrewId(0)];
  crew.base = AirportId(1);
  crew.deadheads = {crew.flights.front()};
  crew.recent = {1min, 2min, 3min, 4min, crew.available_from};
  const test::ScratchFolder folder;
  write_network(folder.path(), network);
  EXPECT_EQ(read_network(folder.path()), network);
}

}  // namespace
}  // namespace irops
