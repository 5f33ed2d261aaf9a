#include "studies/simulation.hpp"

#include <gtest/gtest.h>

#include "instances/generator/generator.hpp"

namespace irops {
namespace {

TEST(Forecast, FollowsTheThesissExample) {
  const Network network = generate_network({20, 1});
  const FlightId flight(10);
  Disruption real = no_disruption(network);
  Disruption other = real;
  real.flights[flight].delay = Minutes{100};
  other.flights[flight].delay = Minutes{200};
  const auto forecast = [&](int minutes_ahead) {
    const Time now = network.flights[flight].departure - Minutes{minutes_ahead};
    return forecast_at(network, real, other, now, 0.05).flights[flight].delay.count();
  };
  EXPECT_EQ(forecast(300), 115);  // In the third period of two hours.
  EXPECT_EQ(forecast(1), 105);
  EXPECT_EQ(forecast(-300), 100);
  EXPECT_EQ(forecast(10'000), 200);
}

TEST(Simulation, FliesALegalDayThatOnlyNoiseMakesDearer) {
  const Network network = generate_network({40, 1});
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Disruption real = sample_disruption(problem, network, 1);
    const auto fly = [&](double noise) {
      return simulate_day(problem, network, real, shuffled(real, 1), {"", {.threads = 1}},
                          {{{0.1}, true}, 0.01, noise});
    };
    const SimulatedDay foreseen = fly(0);
    EXPECT_LE(foreseen.verdict.cost, foreseen.planned_cost + 0.01);
    const SimulatedDay surprised = fly(0.2);
    const Verdict verdict = check_plan(problem, network, real, surprised.plan);
    EXPECT_TRUE(verdict.legal());
    EXPECT_EQ(verdict.cost, surprised.verdict.cost);
    EXPECT_GT(verdict.cost, foreseen.verdict.cost);
  }
}

}  // namespace
}  // namespace irops
