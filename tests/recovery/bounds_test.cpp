#include "recovery/steps/bounds.hpp"

#include <gtest/gtest.h>

#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

/// Of one step alone, which starts from the plan that lets delays run.
double bound_by(const Step& step, Problem problem, const Network& network, const Disruption& disruption,
                const Replanning& replanning) {
  Workbench bench(problem, network, disruption, {.threads = 1, .replanning = replanning});
  step.run(bench.state, branching::Budget::of_work(0.4));
  return bench.incumbent.bound().value_or(-1e18);
}

double cost_of_good_plan(Problem problem, const Network& network, const Disruption& disruption, Replanning replanning) {
  replanning.cost_alone = true;
  return solve(problem, network, disruption, {.work_limit = 0.3, .threads = 1, .replanning = replanning}).verdict.cost;
}

TEST(SlowBounds, EachIntegratedRelaxationIsValidAndAddsToTheOneBefore) {
  int raised_by_trips = 0;
  int raised_by_crews = 0;
  for (unsigned seed = 0; seed < 7; ++seed) {
    const Network network = varied_network(80, seed);
    const Disruption disruption = sample_disruption(Problem::integrated, network, seed);
    Replanning replanning;
    if (seed % 3 == 0) {
      replanning.kept_aircraft = {AircraftId(0), AircraftId(3)};
    } else if (seed == 2 || seed == 5) {
      replanning.now = network.flights[FlightId(10)].departure;
    }
    const auto bound = [&](const Step& step) {
      return bound_by(step, Problem::integrated, network, disruption, replanning);
    };
    const double by_flight = bound(bound_each_flight());
    const double with_trips = bound(bound_without_crews());
    const double with_crews = bound(bound_with_crews());
    EXPECT_LE(std::max({by_flight, with_trips, with_crews}),
              cost_of_good_plan(Problem::integrated, network, disruption, replanning) + 0.01)
        << "seed " << seed;
    raised_by_trips += with_trips > by_flight ? 1 : 0;
    raised_by_crews += with_crews > with_trips ? 1 : 0;
  }
  EXPECT_EQ(raised_by_trips, 7);
  EXPECT_GT(raised_by_crews, 0);
}

TEST(SlowBounds, TheCrewBoundHoldsForPlansThatChangeTheirSpeed) {
  Network network = varied_network(80, 1);
  const Disruption disruption = sample_disruption(Problem::crew, network, 1);
  for (const double cost_per_minute : {0, 15, 500}) {
    network.rules.speedup_cost_per_minute = cost_per_minute;
    const double bound = bound_by(bound_jointly(), Problem::crew, network, disruption, {});
    const Plan plan = solve(Problem::crew, network, disruption, {.work_limit = 0.3, .threads = 1}).plan;
    // Every flight leaves when it did, and lands as early as it may.
    Plan faster = plan;
    const Day day(Problem::crew, network, disruption);
    for (const FlightId id : day.flyable()) {
      faster.flights[id].arrival = day.soonest_arrival(id, plan.flights[id].departure);
    }
    for (const Plan& each : {plan, faster}) {
      const Verdict verdict = check_plan(Problem::crew, network, disruption, each);
      ASSERT_TRUE(verdict.legal());
      EXPECT_LE(bound, verdict.cost + 0.01);
    }
    EXPECT_GT(bound, check_plan(Problem::crew, network, disruption, plan).cost / 2);
  }
}

}  // namespace
}  // namespace irops
