#include <gtest/gtest.h>

#include "instances/folders/rules_file.hpp"
#include "instances/limits.hpp"
#include "rulebook/rotation_state.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

// Valid input that is far from the usual.

namespace irops {
namespace {

void expect_sound(Problem problem, const Network& network, const Disruption& disruption, const SolveOptions& options) {
  const SolveResult result = solve(problem, network, disruption, options);
  EXPECT_TRUE(check_plan(problem, network, disruption, result.plan).legal());
  EXPECT_EQ(rejected_plans(result), 0);
  const double value = bounded_value(result, result.verdict);
  EXPECT_LE(result.lower_bound.value_or(value), value + 0.01 + 1e-12 * std::abs(value));
}

TEST(Extremes, ScalingEveryCostLeavesProvedOptimaTheSame) {
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Stormy stormy(problem, 14);
    const SolveOptions options{.work_limit = 3, .threads = 1, .method = problem == Problem::crew ? "joint" : "staged"};
    const SolveResult usual = solve(problem, stormy.network, stormy.disruption, options);
    ASSERT_EQ(usual.status, SolveStatus::optimal);
    for (const double factor : {1e-6, 1e6}) {
      Network scaled = stormy.network;
      for (double* amount : amounts_of_money(scaled.rules)) {
        *amount *= factor;
      }
      for (Aircraft& aircraft : scaled.aircraft) {
        aircraft.hourly_cost *= factor;
      }
      const SolveResult result = solve(problem, scaled, stormy.disruption, options);
      EXPECT_EQ(result.status, SolveStatus::optimal) << factor;
      EXPECT_NEAR(bounded_value(usual, check_plan(problem, stormy.network, stormy.disruption, result.plan)),
                  bounded_value(usual, usual.verdict), 0.02)
          << factor;
      EXPECT_NEAR(result.lower_bound.value() / factor, usual.lower_bound.value(), 0.05) << factor;
    }
  }
}

TEST(SlowExtremes, AnyOneCostMayBeAtEitherEndOfItsRange) {
  Rules rules;
  for (std::size_t rule = 0; rule < amounts_of_money(rules).size(); ++rule) {
    for (const double amount : {0.0, kMaxCost}) {
      for (const Problem problem : {Problem::crew, Problem::integrated}) {
        for (const int flights : {20, 70}) {
          SCOPED_TRACE(testing::Message() << "rule " << rule << " at " << amount << ", " << flights
                                          << (problem == Problem::crew ? ", crew" : ""));
          Stormy stormy(problem, flights);
          *amounts_of_money(stormy.network.rules)[rule] = amount;
          expect_sound(problem, stormy.network, stormy.disruption, {.work_limit = 0.02, .threads = 1});
        }
      }
    }
  }
}

TEST(Extremes, RoundingByPerturbationCopesWithHugePay) {
  Stormy stormy(Problem::crew, 100);
  stormy.network.rules.crew_cost_per_minute = 1e7;
  expect_sound(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 0.1, .threads = 1});
}

TEST(Extremes, APinThatTheStartKeepsIsKeptWhateverElseCosts) {
  Stormy stormy(Problem::integrated, 70);
  Rules& rules = stormy.network.rules;
  rules.cancellation_cost = rules.passenger_delay_cost_per_hour = rules.crew_cost_per_minute = 1e6;
  const Plan start = unrecovered_plan(Problem::integrated, stormy.network, stormy.disruption);
  std::vector<Pin> pins;
  for (const FlightId id : start.flights.ids()) {
    if (start.flights[id].operated && start.flights[id].departure > stormy.network.flights[id].departure) {
      pins.push_back({id, start.flights[id].departure, start.flights[id].tail});
    }
  }
  ASSERT_FALSE(pins.empty());
  const SolveResult result =
      solve(Problem::integrated, stormy.network, stormy.disruption,
            {.work_limit = 0.04, .threads = 1, .replanning = {.start = start, .pins = pins, .change_cost = 1e5}});
  EXPECT_TRUE(std::ranges::all_of(pins, [&](const Pin& pin) { return pin.holds(result.plan.flights[pin.flight]); }));
}

TEST(Extremes, AFlightThatTheStartCancelsIsNotFlownInThePast) {
  for (const Minutes spare : {Minutes{0}, Minutes{3000}}) {
    Network network = generate_network({.flights = 30, .seed = 1});
    const Disruption calm = no_disruption(network);
    const FlightId last = planned_rotations(network)[AircraftId(0)].back();
    network.aircraft[AircraftId(0)].due_by = network.flights[last].arrival + spare;
    Plan start = unrecovered_plan(Problem::crew, network, calm);
    start.flights[last] = {};
    for (Legs& duty : start.duties) {
      std::erase(duty, last);
    }
    const Time now = network.flights[last].departure + Minutes{100};
    const SolveResult result =
        solve(Problem::crew, network, calm, {.work_limit = 0.02, .threads = 1, .replanning = {start, now}});
    EXPECT_GT(result.plan.flights[last].departure, now);
    EXPECT_TRUE(result.revised.empty());
  }
}

TEST(Extremes, ADueTimeDecadesAwayLeavesWindowsOfDays) {
  Stormy stormy(Problem::crew, 20);
  stormy.network.aircraft[AircraftId(0)].due_by += Minutes{72 * 365 * 24 * 60};
  stormy.network.crews[CrewId(0)].due_by += Minutes{72 * 365 * 24 * 60};
  const Day day(Problem::crew, stormy.network, stormy.disruption);
  const Legs rotation = given_rotations(stormy.network, stormy.disruption)[AircraftId(0)];
  ASSERT_FALSE(rotation.empty());
  for (const Window& window : rotation_windows(day, AircraftId(0), rotation)) {
    EXPECT_LT(window.latest - window.earliest, Minutes{7 * 24 * 60});
  }
  expect_sound(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 0.03, .threads = 1});
}

TEST(SlowExtremes, FlightsMayLandBeforeTheyLeave) {
  for (unsigned seed = 0; seed < 8; ++seed) {
    Network network = varied_network(seed % 2 == 0 ? 20 : 70, seed);
    Rules& rules = network.rules;
    rules.turn_minutes = rules.crew_connection_minutes = rules.aircraft_change_minutes =
        rules.passenger_connection_minutes = Minutes{seed % 3 * 5};
    for (Airport& airport : network.airports) {
      airport.turn.reset();
    }
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      Disruption disruption = sample_disruption(problem, network, seed);
      Random random(seed);
      for (const FlightId id : network.flights.ids()) {
        // Only a flight that leaves late can gain all of it.
        const std::array delays{Minutes{0}, Minutes{250}, -network.flights[id].block() - Minutes{30}};
        disruption.flights[id].delay = delays.at(draw_below(random, delays.size()));
      }
      for (const std::string& method : own_methods(problem)) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << method);
        expect_sound(problem, network, disruption, {.work_limit = 0.05, .threads = 1, .method = method});
      }
    }
  }
}

}  // namespace
}  // namespace irops
