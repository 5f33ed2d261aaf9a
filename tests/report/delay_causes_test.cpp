#include "report/delay_causes.hpp"

#include <gtest/gtest.h>

#include "instances/actions.hpp"
#include "instances/generator/generator.hpp"
#include "recovery/solve.hpp"

namespace irops {
namespace {

class DelayCauses : public testing::Test {
 protected:
  [[nodiscard]] std::vector<DelayCause> causes_of(FlightId flight, const Plan& plan) const {
    return find_delay_causes(Day(Problem::integrated, network_, disruption_), Problem::integrated, plan)[flight];
  }
  [[nodiscard]] Plan letting_delays_run() const { return unrecovered_plan(Problem::integrated, network_, disruption_); }

  Network network_ = generate_network({.flights = 60, .seed = 1});
  Disruption disruption_ = no_disruption(network_);
  Legs rotation_ = planned_rotations(network_)[AircraftId(0)];
  Flight first_ = network_.flights[rotation_[0]];
};

TEST_F(DelayCauses, AFlightOnTimeHasNone) {
  EXPECT_TRUE(causes_of(rotation_[1], schedule_as_plan(network_)).empty());
}

TEST_F(DelayCauses, BlamesTheInboundAircraft) {
  disruption_.flights[rotation_[0]].delay = Minutes{200};
  const Plan plan = unrecovered_plan(Problem::crew, network_, disruption_);
  const std::vector<DelayCause> causes = causes_of(rotation_[1], plan);
  const auto found = std::ranges::find(causes, CauseKind::aircraft, &DelayCause::kind);
  ASSERT_NE(found, causes.end());
  EXPECT_EQ(found->inbound, rotation_[0]);
  EXPECT_EQ(found->until, first_.arrival + Minutes{200} + network_.turn(first_.destination));
  EXPECT_EQ(causes.back().until, plan.flights[rotation_[1]].departure);
}

TEST_F(DelayCauses, TellsWhichEndIsFull) {
  disruption_.capacities = {{first_.origin, first_.departure, first_.departure + Minutes{9}, 0, {}}};
  EXPECT_EQ(causes_of(rotation_[0], letting_delays_run()).at(0).kind, CauseKind::departure_capacity);
  disruption_.capacities = {{first_.destination, first_.arrival, first_.arrival + Minutes{9}, {}, 0}};
  EXPECT_EQ(causes_of(rotation_[0], letting_delays_run()).at(0).kind, CauseKind::arrival_capacity);
}

TEST_F(DelayCauses, CountsThePassengersThatAFlightIsHeldFor) {
  const auto connecting =
      std::ranges::find_if(network_.itineraries, [](const Itinerary& each) { return each.flights.size() == 2; });
  const Legs trip = connecting->flights;
  network_.itineraries = {};
  network_.itineraries.add({"held", 7, trip});
  network_.rules.passenger_connection_minutes = Minutes{600};
  Plan plan = schedule_as_plan(network_);
  plan.flights[trip[1]].departure = plan.flights[trip[0]].arrival + Minutes{603};
  const std::vector<DelayCause> causes = causes_of(trip[1], plan);
  ASSERT_GE(causes.size(), 2);
  EXPECT_EQ(causes.end()[-2].kind, CauseKind::passengers);
  EXPECT_EQ(causes.end()[-2].passengers, 7);
  EXPECT_EQ(causes.back().kind, CauseKind::choice);
}

}  // namespace
}  // namespace irops
