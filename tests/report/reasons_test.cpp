#include "report/reasons.hpp"

#include <gmock/gmock.h>

#include "instances/generator/generator.hpp"
#include "report/blame.hpp"
#include "report/events.hpp"
#include "report/reasons_json.hpp"

namespace irops {
namespace {

using testing::HasSubstr;

constexpr Time kSixOClock{Minutes{20'000'000 / 1440 * 1440 + 360}};

/// N1 flies F1 from AAA to BBB and F2 back, with no time to spare. N2 stands by at BBB.
class Shuttle : public testing::Test {
 public:
  Shuttle() {
    const AirportId home = network.airports.add({"AAA", "UTC"});
    const AirportId away = network.airports.add({"BBB", "UTC"});
    const FamilyId family = network.families.add("family");
    const AircraftTypeId type = network.types.add("type");
    const Time night = kSixOClock + Minutes{900};
    const AircraftId own = network.aircraft.add({"N1", family, type, 100, 0, home, kSixOClock, home, night});
    spare = network.aircraft.add({"N2", family, type, 100, 0, away, kSixOClock, away, night});
    out = network.flights.add({"F1", home, away, kSixOClock, kSixOClock + Minutes{60}, own});
    back = network.flights.add({"F2", away, home, kSixOClock + Minutes{90}, kSixOClock + Minutes{150}, own});
    network.itineraries.add({"P2", 60, {back}});
    disruption = no_disruption(network);
  }

  [[nodiscard]] Plan waiting() const { return unrecovered_plan(Problem::integrated, network, disruption); }
  [[nodiscard]] Plan swapped() const {
    Plan plan = waiting();
    plan.flights[back] = {true, network.flights[back].departure, network.flights[back].arrival, spare, {}};
    return plan;
  }
  [[nodiscard]] Reasons reasons_of(const Plan& plan, const Replanning& replanning = {}) const {
    EXPECT_TRUE(check_plan(Problem::integrated, network, disruption, plan).legal());
    return find_reasons(Problem::integrated, network, disruption, plan, replanning);
  }

  Network network;
  Disruption disruption;
  AircraftId spare;
  FlightId out;
  FlightId back;
};

TEST_F(Shuttle, AKnockOnDelayIsForced) {
  disruption.flights[out].delay = Minutes{90};
  const Reasons reasons = reasons_of(waiting());
  ASSERT_EQ(reasons.decisions.size(), 1);
  EXPECT_TRUE(reasons.decisions[0].forced);
  EXPECT_EQ(reasons.decisions[0].title, "Delay F2");
  EXPECT_EQ(reasons.decisions[0].cause, "F1 is 1 h 30 min late");
  EXPECT_FALSE(reasons.decisions[0].undo_cost);
}

TEST_F(Shuttle, ASwapIsTracedToTheLateFlightAndPricedByWhatItAvoids) {
  disruption.flights[out].delay = Minutes{90};
  const Reasons reasons = reasons_of(swapped());
  ASSERT_EQ(reasons.decisions.size(), 1);
  EXPECT_EQ(reasons.decisions[0].title, "Put F2 on aircraft N2");
  EXPECT_EQ(reasons.decisions[0].cause, "F1 is 1 h 30 min late, which hits F2 by its aircraft");
  EXPECT_EQ(reasons.decisions[0].due, network.flights[back].departure);
  EXPECT_NEAR(reasons.decisions[0].undo_cost.value_or(0), 60 * 1.5 * 20, 0.01);
}

TEST_F(Shuttle, ATrifleUpstreamIsNotBlamedForALongWait) {
  disruption.flights[out].delay = Minutes{1};
  disruption.flights[back].delay = Minutes{20};
  Plan plan = waiting();
  for (const FlightId id : {out, back}) {
    plan.flights[id].departure += Minutes{60};
    plan.flights[id].arrival += Minutes{60};
  }
  const Day day(Problem::integrated, network, disruption);
  EXPECT_EQ(Blame(day, plan).story(back), "F2 is 20 min late");
}

TEST_F(Shuttle, APinnedSwapCannotBeUndone) {
  const Reasons reasons = reasons_of(swapped(), {.pins = {{.flight = back, .tail = spare}}});
  ASSERT_EQ(reasons.decisions.size(), 1);
  EXPECT_EQ(reasons.decisions[0].cause, "F2 is pinned");
  EXPECT_THAT(reasons.decisions[0].undoing, HasSubstr("cannot be undone"));
}

TEST_F(Shuttle, WhatTheStartHasDoneIsNoDecisionAgain) {
  disruption.flights[out].delay = Minutes{90};
  EXPECT_TRUE(reasons_of(swapped(), {.start = swapped()}).decisions.empty());
}

TEST_F(Shuttle, AClosureInSeveralWindowsIsOneEventAndTheCauseOfItsDelays) {
  for (const int hour : {0, 1}) {
    disruption.capacities.push_back(
        {network.flights[out].origin, kSixOClock + Minutes{60 * hour}, kSixOClock + Minutes{60 * hour + 60}, 0, 0});
  }
  const std::vector<Event> events = list_events(Day(Problem::integrated, network, disruption));
  ASSERT_EQ(events.size(), 1);
  EXPECT_EQ(event_sentence(events[0], WallClock(network, events[0].airport)), "AAA is shut from 06:00 to 08:00");
  const Reasons reasons = reasons_of(waiting());
  ASSERT_EQ(reasons.decisions.size(), 1);
  EXPECT_EQ(reasons.decisions[0].title, "Delay F1 and F2");
  EXPECT_EQ(reasons.decisions[0].cause, "AAA is shut");
}

TEST(Reasons, OfAStormCoverEveryActionAndSurviveTheirFile) {
  const Network network = generate_network({120, 1});
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Disruption storm = sample_disruption(problem, network, 1);
    const Plan plan = solve(problem, network, storm, {.work_limit = 0.1, .threads = 1}).plan;
    const Reasons reasons = find_reasons(problem, network, storm, plan, {});
    ASSERT_GT(std::ranges::count(reasons.decisions, false, &ExplainedDecision::forced), 0);
    EXPECT_TRUE(std::ranges::is_sorted(reasons.decisions, {}, &ExplainedDecision::due));
    for (const Action& action : reasons.actions) {
      ASSERT_GT(action.decision, 0) << action.subject;
      EXPECT_LE(reasons.decisions.at(action.decision - 1).due, action.due);
      EXPECT_NE(reasons.decisions.at(action.decision - 1).title, "");
    }
    const std::string text = reasons_json(reasons, "print");
    EXPECT_EQ(reasons_json(parse_reasons(text, "print").value_or(Reasons{}), "print"), text);
    EXPECT_FALSE(parse_reasons(text, "another"));
    EXPECT_FALSE(parse_reasons(text.substr(0, text.size() / 2)));
  }
}

}  // namespace
}  // namespace irops
