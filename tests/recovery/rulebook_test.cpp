#include <gtest/gtest.h>

#include "recovery/plan/passenger_ledger.hpp"
#include "rulebook/crew_state.hpp"
#include "rulebook/delay_cost.hpp"
#include "rulebook/rotation_state.hpp"
#include "support/solving.hpp"

// The solver and the checker read the rules apart, so each is the other's oracle.

namespace irops {
namespace {

using namespace std::chrono_literals;

/// Up to `most` flights in a row from an airport, each scheduled at about the time that the last one lands or later.
Legs random_walk(const Network& network, AirportId airport, int most, Random& random) {
  Legs walk;
  for (Time time = kDistantPast; std::ssize(walk) < most;) {
    Legs onward;
    for (const FlightId id : network.flights.ids()) {
      if (network.flights[id].origin == airport && network.flights[id].departure > time) {
        onward.push_back(id);
      }
    }
    if (onward.empty()) {
      break;
    }
    walk.push_back(draw_from(random, onward));
    airport = network.flights[walk.back()].destination;
    time = network.flights[walk.back()].arrival - 20min;
  }
  return walk;
}

TEST(CrewState, JudgesAndPricesRandomDutiesAsTheCheckerDoes) {
  for (const bool part117 : {false, true}) {
    Network network = generate_network({.flights = 60, .seed = 3});
    network.rules.part117 = part117;
    network.rules.part117_extension_minutes = 30min;
    network.rules.max_speedup_percent = 8;
    network.rules.max_slowdown_percent = 20;
    network.rules.max_duty_legs = 4;
    network.rules.max_block_minutes = part117 ? std::nullopt : std::optional<Minutes>(4h);
    for (const CrewId id : network.crews.ids()) {
      Crew& crew = network.crews[id];
      if (id.index() % 3 != 0) {  // So that Part 117 is what binds.
        crew.available_from -= 5h;
        crew.due_by += 24h;
        crew.max_duty = 24h;
      }
    }
    Disruption disruption = no_disruption(network);
    Random random(1);
    for (FlightDisruption& flight : disruption.flights) {
      flight.delay = Minutes{draw_below(random, 70) - 20};
    }
    disruption.absent[CrewId(2)] = true;
    const Day day(Problem::integrated, network, disruption);
    Plan plan{{}, Table<CrewId, Legs>(network.crews.size()), {}};
    const Table<AircraftId, Legs> rotations = planned_rotations(network);
    plan.flights = Timetable(network.flights.size());
    for (const AircraftId tail : rotations.ids()) {
      RotationState aircraft(day, tail);
      for (const FlightId id : rotations[tail]) {
        const Time departure = aircraft.earliest(day, id);
        const Time arrival = draw_below(random, 2) == 0 ? day.soonest_arrival(id, departure)
                                                        : day.arrival(id, departure) + day.most_slowdown(id);
        aircraft.extend(day, id, departure, arrival);
        plan.flights[id] = {true, departure, arrival, tail};
      }
    }
    plan = with_passengers_seated(day, RouteMap(network), plan);
    const Verdict idle = check_plan(Problem::integrated, network, disruption, plan);
    ASSERT_TRUE(idle.legal()) << idle.violations.front().message;
    const Table<FlightId, FlightId> next = aircraft_successors(rotations, network.flights.size());
    int legal = 0;
    int against_part117 = 0;
    int against_block_time = 0;
    for (int trial = 0; trial < 1500; ++trial) {
      const CrewId crew(draw_below(random, network.crews.size()));
      const Legs& legs = plan.duties[crew] =
          random_walk(network, network.crews[crew].start_airport, 1 + trial % 5, random);
      const FlownDuty duty(day, plan.flights, next, crew, legs);
      const Verdict verdict = check_plan(Problem::integrated, network, disruption, plan);
      ASSERT_EQ(duty.legal, verdict.legal()) << "trial " << trial;
      if (duty.legal) {
        ++legal;
        ASSERT_NEAR(duty.state.finish(day) - CrewState(crew).finish(day), verdict.cost - idle.cost, 0.02) << trial;
      } else {
        against_part117 += verdict.violations.front().rule.starts_with("part117") ? 1 : 0;
        against_block_time += verdict.violations.front().rule == "duty_block_time" ? 1 : 0;
      }
      plan.duties[crew].clear();
    }
    EXPECT_GT(legal, 100);
    EXPECT_EQ(against_part117 > 0, part117);
    EXPECT_EQ(against_block_time > 0, !part117);
  }
}

TEST(RotationState, JudgesRandomRotationsAndTheirMaintenanceAsTheCheckerDoes) {
  auto [network, disruption] = Stormy(Problem::integrated, 60);
  network.crews = {};
  network.itineraries = {};
  network.rules.max_delay_minutes = 120min;
  network.rules.max_speedup_percent = 8;
  network.rules.max_slowdown_percent = 8;
  disruption.absent = {};
  disruption.capacities.clear();
  Random random(1);
  for (const AircraftId tail : network.aircraft.ids()) {
    network.aircraft[tail].maintenance = true;
    const Time from = network.aircraft[tail].available_from + Minutes{draw_below(random, 900)};
    disruption.outages.push_back({tail, from, from + 40min});
  }
  for (FlightDisruption& flight : disruption.flights) {
    flight.cancelled = false;
  }
  const Day day(Problem::integrated, network, disruption);
  const auto missed = [](Verdict verdict) { return verdict.parts["missed_maintenance"]; };
  const Plan grounded{Timetable(network.flights.size()), {}, {}};
  const double missed_if_grounded = missed(check_plan(Problem::integrated, network, disruption, grounded));
  int legal_ones = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const AircraftId tail(draw_below(random, network.aircraft.size()));
    Plan plan = grounded;
    RotationState state(day, tail);
    bool legal = true;
    for (const FlightId id : random_walk(network, state.airport(), 1 + trial % 4, random)) {
      const std::array times{state.earliest(day, id), std::max(state.ready(), day.earliest(id)), day.latest(id)};
      const Time departure =
          std::max(state.landed(), times.at(draw_below(random, times.size())) + Minutes{draw_below(random, 4) - 1});
      const Time arrival =
          trial % 2 == 0 ? day.soonest_arrival(id, departure) : day.arrival(id, departure) + day.most_slowdown(id);
      legal = state.extend(day, id, departure, arrival) && legal;
      plan.flights[id] = {true, departure, arrival, tail};
    }
    const Verdict verdict = check_plan(Problem::integrated, network, disruption, plan);
    ASSERT_EQ(legal, verdict.legal()) << "trial " << trial;
    if (legal) {
      ++legal_ones;
      ASSERT_EQ(state.finish(day) - RotationState(day, tail).finish(day), missed(verdict) - missed_if_grounded)
          << trial;
    }
  }
  EXPECT_GT(legal_ones, 100);
  EXPECT_LT(legal_ones, 900);
}

/// One round trip, and one crew that has yet to be given it. It would report at 04:15, where Table B allows 10 hours
/// and Table A 8.
class Part117 : public testing::Test {
 protected:
  static constexpr Time kMidnight{20'000 * 24h};
  static constexpr FlightId kOut{0};
  static constexpr FlightId kBack{1};

  Part117() {
    const AirportId home = network_.airports.add({"AAA", "UTC"});
    const AirportId away = network_.airports.add({"BBB", "UTC"});
    const FamilyId family = network_.families.add("jet");
    const Time end = kMidnight + 48h;
    const AircraftId tail =
        network_.aircraft.add({"T", family, network_.types.add("jet"), 100, 0, home, kMidnight, home, end});
    network_.flights.add({"out", home, away, kMidnight + 5h, kMidnight + 8h, tail});
    network_.flights.add({"back", away, home, kMidnight + 11h, kMidnight + 14h + 15min, tail});
    network_.crews.add({"R", family, CrewKind::reserve, home, kMidnight + 4h, home, end, 24h});
    network_.rules.part117 = true;
    network_.rules.part117_extension_minutes = 2h;
    disruption_ = no_disruption(network_);
  }

  /// The rule that the round trip breaks with this much slower a cruise on the way out, or nothing.
  [[nodiscard]] std::string broken_rule(Minutes slower = 0min) const {
    const Day day(Problem::integrated, network_, disruption_);
    Plan plan{{}, Table<CrewId, Legs>(1, {kOut, kBack}), {}};
    for (const FlightId id : {kOut, kBack}) {
      plan.flights.add({true, day.earliest(id), day.arrival(id, day.earliest(id)), AircraftId(0), CrewId(0)});
    }
    plan.flights[kOut].arrival += slower;
    const Verdict verdict = check_plan(Problem::integrated, network_, disruption_, plan);
    EXPECT_EQ(
        FlownDuty(day, plan.flights, day.commitments().standing_successors, CrewId(0), plan.duties[CrewId(0)]).legal,
        verdict.legal());
    for (const Problem problem :
         slower == 0min ? std::vector{Problem::crew, Problem::integrated} : std::vector<Problem>{}) {
      const SolveResult result = solve(problem, network_, disruption_, {.work_limit = 0.05, .threads = 1});
      EXPECT_EQ(rejected_plans(result), 0);
      EXPECT_EQ(result.plan.duties == plan.duties, verdict.legal());
    }
    return verdict.legal() ? "" : verdict.violations.front().rule;
  }

  void SetUp() override {
    network_.rules.cancellation_cost = 1e5;  // The flights are empty, and must still be worth flying.
  }

  Network network_;
  Disruption disruption_;
};

TEST_F(Part117, TheExtensionIsNotForScheduling) {
  EXPECT_EQ(broken_rule(), "");
  network_.flights[kBack].arrival += 1min;
  EXPECT_EQ(broken_rule(), "part117_scheduled_duty");
}

TEST_F(Part117, TheExtensionIsForDelays) {
  disruption_.flights[kBack].delay = 120min;
  EXPECT_EQ(broken_rule(), "");
  disruption_.flights[kBack].delay = 121min;
  EXPECT_EQ(broken_rule(), "part117_duty_period");
}

TEST_F(Part117, ASlowerCruiseCountsAsFlightTimeAndADelayDoesNot) {
  network_.flights[kOut].arrival += 95min;  // Ten minutes short of Table A.
  network_.rules.max_slowdown_percent = 10;
  disruption_.flights[kOut].delay = 30min;
  EXPECT_EQ(broken_rule(10min), "");
  EXPECT_EQ(broken_rule(11min), "part117_flight_time");
}

TEST_F(Part117, AReservesDayEndsFourHoursAfterTableBFromItsAvailability) {
  Crew& crew = network_.crews[CrewId(0)];
  crew.available_from = kMidnight + 15min;
  EXPECT_EQ(broken_rule(), "");
  crew.available_from -= 1min;
  EXPECT_EQ(broken_rule(), "part117_scheduled_duty");
  crew.kind = CrewKind::line;
  EXPECT_EQ(broken_rule(), "");
}

TEST_F(Part117, AReservesDayIsNeverScheduledBeyondSixteenHours) {
  for (Flight& flight : network_.flights) {  // Table B then allows 14 hours.
    flight.departure += 4h;
    flight.arrival += 4h;
  }
  Crew& crew = network_.crews[CrewId(0)];
  crew.available_from = network_.flights[kBack].arrival - 16h;
  EXPECT_EQ(broken_rule(), "");
  crew.available_from -= 1min;
  EXPECT_EQ(broken_rule(), "part117_scheduled_duty");
}

TEST_F(Part117, AReserveReportsWithinFourteenHours) {
  network_.rules.briefing_minutes = 15min;
  network_.flights[kOut].departure = kMidnight + 10h + 15min;
  network_.flights[kOut].arrival = kMidnight + 10h + 40min;
  network_.flights[kBack].departure = kMidnight + 11h + 15min;
  network_.flights[kBack].arrival = kMidnight + 11h + 40min;
  network_.rules.crew_change_cost = 0;
  Crew& crew = network_.crews[CrewId(0)];
  crew.available_from = kMidnight - 4h;
  EXPECT_EQ(broken_rule(), "");
  crew.available_from -= 1min;
  EXPECT_EQ(broken_rule(), "part117_reserve");
}

DelayCost stepped_cost() {
  DelayCost cost(2);
  cost.add_piece(60min, 500, -1);
  cost.add_piece(15min, 10, 3);
  return cost;
}

TEST(DelayCost, JumpsAndBendsAtItsPiecesInWhateverOrderTheyCame) {
  const DelayCost cost = stepped_cost();
  EXPECT_EQ(cost(14min), 28);
  EXPECT_EQ(cost(15min), 40);
  EXPECT_EQ(cost(59min), 260);
  EXPECT_EQ(cost(60min), 765);
  EXPECT_EQ(cost(70min), 805);
}

TEST(DelayCost, SumsMultiplesAndCapsHoldAtEveryMinute) {
  const DelayCost cost = stepped_cost();
  DelayCost sum(7);
  sum.add_piece(30min, 1, 1);
  const DelayCost other = sum;
  sum += cost;
  for (Minutes late{0}; late < 200min; ++late) {
    EXPECT_EQ(sum(late), cost(late) + other(late));
    EXPECT_EQ(cost.times(3)(late), 3 * cost(late));
    for (const double most : {0, 29, 40, 500, 900}) {
      EXPECT_EQ(cost.capped(most)(late), std::min(most, cost(late)));
    }
  }
  EXPECT_EQ(DelayCost().capped(5)(1000min), 0);
}

}  // namespace
}  // namespace irops
