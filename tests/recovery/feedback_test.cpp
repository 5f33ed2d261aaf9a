#include "recovery/steps/feedback.hpp"

#include <gtest/gtest.h>

#include "instances/generator/generator.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/solve.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

/// Nothing moves at the busiest airport in the ten hours from the day's first departure.
Disruption hub_closure(const Network& network) {
  Table<AirportId, int> departures(network.airports.size(), 0);
  Time first = kDistantFuture;
  for (const Flight& flight : network.flights) {
    ++departures[flight.origin];
    first = std::min(first, flight.departure);
  }
  const AirportId hub(static_cast<int>(std::max_element(departures.begin(), departures.end()) - departures.begin()));
  Disruption disruption = no_disruption(network);
  disruption.capacities.push_back({hub, first, first + Minutes{600}, 0, 0});
  return disruption;
}

TEST(FeedbackRounds, GrowWithTheTimeAndAreDroppedOnlyForCancellations) {
  const Network network = generate_network({.flights = 1000, .seed = 1});
  const Disruption calm = no_disruption(network);
  const Workbench calm_day(Problem::integrated, network, calm);
  const Timetable planned = dispatch_by_family(calm_day.day);
  EXPECT_EQ(feedback_rounds(calm_day.context, planned, 0.01), 1);
  EXPECT_EQ(feedback_rounds(calm_day.context, planned, 0.7), 2);
  EXPECT_EQ(feedback_rounds(calm_day.context, planned, 1e9), 4);

  const Disruption closure = hub_closure(network);
  const Workbench closed(Problem::integrated, network, closure);
  EXPECT_EQ(feedback_rounds(closed.context, dispatch_by_family(closed.day), 0.01), 0);
  EXPECT_EQ(feedback_rounds(closed.context, dispatch_by_family(closed.day), 10), 4);
}

TEST(SlowFeedback, AHurriedSolveOfAClosedHubKeepsUpWithTheSequentialMethod) {
  const Network network = generate_network({.flights = 1000, .seed = 1});
  const Disruption closure = hub_closure(network);
  const auto cost_by = [&](const std::string& method, double work) {
    return solve(Problem::integrated, network, closure,
                 {.work_limit = work, .threads = 1, .method = method, .replanning = {.cost_alone = true}})
        .verdict.cost;
  };
  // Somewhere in this range, there is only just time to model connections.
  for (const double work : {0.3, 0.4, 0.5, 0.7}) {
    EXPECT_LT(cost_by("refined", work), cost_by("sequential", work)) << work;
  }
}

}  // namespace
}  // namespace irops
