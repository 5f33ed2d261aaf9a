#include "recovery/capacity_margin.hpp"

#include <gtest/gtest.h>

#include "instances/actions.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

constexpr Time kNoon{Minutes{28'000'000}};
constexpr Minutes kHour{60};

/// Ten flights leave in the second of three hours, which has six slots.
struct BusyAirport {
  BusyAirport() {
    network.airports.add({"A", "UTC"});
    network.airports.add({"B", "UTC"});
    for (int flight = 0; flight < 10; ++flight) {
      network.flights.add({std::to_string(flight), AirportId(0), AirportId(1), kNoon + kHour, kNoon + 2 * kHour});
    }
    disruption = no_disruption(network);
    disruption.capacities = {{AirportId(0), kNoon + kHour, kNoon + 2 * kHour, 6, {}}};
  }

  [[nodiscard]] std::optional<int> slots(const Replanning& replanning = {}) const {
    return with_capacity_margin(network, disruption, replanning, 0.5).capacities.front().departures;
  }

  Network network;
  Disruption disruption;
};

TEST(CapacityMargin, HoldsBackAShareOfWhatIsShortOfTheScheduleOrTheBestRate) {
  BusyAirport day;
  EXPECT_EQ(day.slots(), 4);
  day.disruption.capacities.push_back({AirportId(0), kNoon, kNoon + kHour / 2, 7, {}});
  EXPECT_EQ(day.slots(), 2);
}

TEST(CapacityMargin, LeavesWindowsThatHaveBegunAndSlotsThatArePinned) {
  const BusyAirport day;
  EXPECT_EQ(day.slots({.now = kNoon + kHour}), 6);
  Replanning pinned;
  for (int flight = 0; flight < 5; ++flight) {
    pinned.pins.push_back({FlightId(flight), kNoon + kHour});
  }
  EXPECT_EQ(day.slots(pinned), 5);
}

TEST(CapacityMargin, GivesAPlanThatSurvivesTheLowerCapacitiesAndNoBound) {
  Stormy day(Problem::integrated, 200);
  for (Capacity& window : day.disruption.capacities) {
    window.departures = window.arrivals = 2;
  }
  const Capacity& first = day.disruption.capacities.front();
  day.disruption.capacities.push_back({first.airport, first.from - 24 * kHour, first.from - 23 * kHour, 4, 4});
  const Disruption worse = with_capacity_margin(day.network, day.disruption, {}, 0.5);
  const auto plan_with = [&](double error) {
    return solve(Problem::integrated, day.network, day.disruption,
                 {.work_limit = 0.05, .threads = 1, .capacity_error = error});
  };
  const SolveResult careful = plan_with(0.5);
  const SolveResult plain = plan_with(0);
  EXPECT_TRUE(check_plan(Problem::integrated, day.network, worse, careful.plan).legal());
  EXPECT_FALSE(check_plan(Problem::integrated, day.network, worse, plain.plan).legal());
  EXPECT_EQ(careful.lower_bound, std::nullopt);
  EXPECT_EQ(careful.waiting_cost, plain.waiting_cost);
}

}  // namespace
}  // namespace irops
