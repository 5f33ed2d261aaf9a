#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>

#include "instances/actions.hpp"
#include "recovery/plan/sampling.hpp"
#include "recovery/solve.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// A storm with a plan for it, and a time when about half of its flights have left.
struct Morning {
  Morning(Problem solved, int flights, unsigned seed, double work)
      : problem(solved),
        network(varied_network(flights, seed)),
        disruption(sample_disruption(problem, network, seed)),
        plan(solve(problem, network, disruption, {.work_limit = work, .threads = 1}).plan) {
    std::vector<Time> departures;
    for (const Flight& flight : network.flights) {
      departures.push_back(flight.departure);
    }
    std::ranges::sort(departures);
    now = departures[departures.size() * (2 + seed % 3) / 6];
  }

  [[nodiscard]] bool left(FlightId flight) const {
    return plan.flights[flight].operated && plan.flights[flight].departure <= now;
  }

  [[nodiscard]] Legs still_to_fly() const {
    Legs flights;
    for (const FlightId flight : network.flights.ids()) {
      if (plan.flights[flight].operated && !left(flight)) {
        flights.push_back(flight);
      }
    }
    return flights;
  }

  void add_delays(Random& random) {
    for (int count = 0; count < 4; ++count) {
      disruption.flights[draw_from(random, still_to_fly())].delay += Minutes{40 + draw_below(random, 100)};
    }
  }

  [[nodiscard]] SolveResult replan(Replanning replanning, double work, const std::string& method = "") const {
    return solve(problem, network, disruption,
                 {.work_limit = work, .threads = 1, .method = method, .replanning = std::move(replanning)});
  }

  Problem problem;
  Network network;
  Disruption disruption;
  Plan plan;
  Time now;
};

/// How many of each itinerary's passengers a plan puts on each flight.
std::map<std::pair<ItineraryId, FlightId>, int> seats_taken(const Network& network, const Plan& plan) {
  std::map<std::pair<ItineraryId, FlightId>, int> taken;
  for (const ItineraryId id : network.itineraries.ids()) {
    for (const FlightId flight : network.itineraries[id].flights) {
      taken[{id, flight}] = network.itineraries[id].passengers;
    }
  }
  for (const Move& move : plan.moves) {
    for (const FlightId flight : network.itineraries[move.itinerary].flights) {
      taken[{move.itinerary, flight}] -= move.passengers;
    }
    for (const FlightId flight : move.flights) {
      taken[{move.itinerary, flight}] += move.passengers;
    }
  }
  return taken;
}

void expect_same_past(const Morning& morning, const Plan& after) {
  for (const FlightId id : morning.network.flights.ids()) {
    if (morning.left(id)) {
      EXPECT_EQ(after.flights[id], morning.plan.flights[id]) << morning.network.flights[id].name;
    } else {
      EXPECT_TRUE(!after.flights[id].operated || after.flights[id].departure > morning.now);
    }
  }
  const auto flown = [&](Legs duty) {
    std::erase_if(duty, [&](FlightId flight) { return !morning.left(flight); });
    return duty;
  };
  for (const CrewId crew : morning.network.crews.ids()) {
    EXPECT_EQ(flown(after.duties[crew]), flown(morning.plan.duties[crew]));
  }
  // Nobody boards a flight that has gone, and nobody who is on the way starts again from home.
  auto before = seats_taken(morning.network, morning.plan);
  std::map<ItineraryId, int> newly_away;
  for (const auto& [seat, passengers] : seats_taken(morning.network, after)) {
    EXPECT_TRUE(!morning.left(seat.second) || passengers <= before[seat]);
    const FlightId first = morning.network.itineraries[seat.first].flights.front();
    if (morning.network.flights[seat.second].origin == morning.network.flights[first].origin) {
      newly_away[seat.first] += morning.left(seat.second) ? before[seat] : passengers;
    }
  }
  for (const auto& [id, passengers] : newly_away) {
    EXPECT_LE(passengers, morning.network.itineraries[id].passengers);
  }
}

void expect_sound_replans(int flights, unsigned seeds, double work) {
  double repaired = 0;
  double searched = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      Morning morning(problem, flights, seed, work);
      Random random(seed);
      morning.add_delays(random);
      for (const std::string& method : own_methods(problem)) {
        SCOPED_TRACE(testing::Message() << flights << " flights, seed " << seed << ", " << method);
        const SolveResult result = morning.replan({morning.plan, morning.now}, work, method);
        EXPECT_TRUE(check_plan(problem, morning.network, morning.disruption, result.plan).legal());
        EXPECT_TRUE(result.revised.empty());
        expect_same_past(morning, result.plan);
        EXPECT_LE(result.lower_bound.value_or(-1e18), bounded_value(result, result.verdict) + 0.01);
        EXPECT_EQ(rejected_plans(result), 0);
        repaired += morning.replan({morning.plan, morning.now}, 0, method).verdict.cost;
        searched += result.verdict.cost;
      }
    }
  }
  EXPECT_LT(searched, 0.97 * repaired);
}

TEST(Replanning, KeepsThePastAndMendsTheRest) {
  expect_sound_replans(40, 3, 0.03);
}

TEST(SlowReplanning, KeepsThePastAndMendsTheRest) {
  expect_sound_replans(160, 14, 0.2);
}

TEST(Replanning, NeverReturnsWorseThanALegalStart) {
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    const Morning morning(problem, 60, 6, 0.1);
    const double cost = check_plan(problem, morning.network, morning.disruption, morning.plan).cost;
    for (const std::string& method : own_methods(problem)) {
      EXPECT_TRUE(morning.replan({morning.plan, morning.now}, 0, method).plan == morning.plan);
      EXPECT_LE(morning.replan({morning.plan}, 0.03, method).verdict.cost, cost);
    }
  }
}

TEST(SlowReplanning, GivesALegalPlanFromAnyStartAndAnyNews) {
  for (unsigned seed = 0; seed < 42; ++seed) {
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      SCOPED_TRACE(seed);
      Morning morning(problem, 50, seed, 0.02);
      morning.disruption = sample_disruption(problem, morning.network, seed + 100);
      Random random(seed);
      const auto any_flight = [&] { return FlightId(draw_below(random, 50)); };
      for (int edit = 0; edit < 6 && seed % 2 == 1; ++edit) {
        morning.plan.flights[any_flight()] = morning.plan.flights[any_flight()];
        morning.plan.moves.push_back({ItineraryId(edit), 40 * edit - 30, {any_flight(), any_flight()}});
        if (!morning.network.crews.empty()) {
          morning.plan.duties[CrewId(edit)].push_back(any_flight());
        }
      }
      for (const std::optional<Plan>& start : {std::optional(morning.plan), std::optional<Plan>()}) {
        const SolveResult result = morning.replan({start, morning.now}, 0.01);
        EXPECT_TRUE(result.verdict.legal());
        EXPECT_EQ(rejected_plans(result), 0);
      }
    }
  }
}

TEST(SlowReplanning, AFreezeOfAnOptimalPlanHasThatOptimum) {
  for (unsigned seed = 0; seed < 42; seed += 7) {
    Morning morning(Problem::crew, 24, seed, 5);
    const SolveResult free = morning.replan({}, 5);
    ASSERT_EQ(free.status, SolveStatus::optimal);
    // The start has the optimum's past, and after that no crews at all.
    Plan start = morning.plan = free.plan;
    for (Legs& duty : start.duties) {
      std::erase_if(duty, [&](FlightId flight) { return !morning.left(flight); });
    }
    const SolveResult frozen = morning.replan({start, morning.now}, 5);
    EXPECT_EQ(frozen.status, SolveStatus::optimal) << seed;
    EXPECT_NEAR(frozen.verdict.cost, free.verdict.cost, 0.01) << seed;
  }
}

TEST(SlowReplanning, KeepsPinsThatAnotherPlanShowsCanHold) {
  for (const unsigned seed : {0, 6, 7, 8, 10, 13}) {
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      const Morning morning(problem, 120, seed, 0.3);
      const Plan start = unrecovered_plan(problem, morning.network, morning.disruption);
      std::vector<Pin> pins;
      std::array<bool, 3> pinned{};
      for (const FlightId id : morning.network.flights.ids()) {
        const FlightPlan& wanted = morning.plan.flights[id];
        const std::array kinds{Pin{id, wanted.departure}, Pin{id, {}, wanted.tail}, Pin{id, {}, {}, wanted.crew}};
        for (std::size_t kind = 0; kind < kinds.size() && wanted.operated; ++kind) {
          if (!pinned[kind] && !kinds[kind].holds(start.flights[id])) {
            pinned[kind] = true;
            pins.push_back(kinds[kind]);
            break;
          }
        }
      }
      SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : ""));
      ASSERT_EQ(pins.size(), problem == Problem::crew ? 2 : 3);  // The crew problem's tails are given.
      const Plan plan = morning.replan({.start = start, .pins = pins}, 1).plan;
      EXPECT_TRUE(std::ranges::all_of(pins, [&](const Pin& pin) { return pin.holds(plan.flights[pin.flight]); }));
    }
  }
}

TEST(Replanning, NamesPinsThatCannotHold) {
  const Network network = generate_network({.flights = 30, .seed = 1});
  const Legs rotation = planned_rotations(network)[AircraftId(0)];
  const Flight& first = network.flights[rotation[0]];
  const Flight& second = network.flights[rotation[1]];
  const auto expect_named = [&](Problem problem, const Replanning& replanning, const std::string& words) {
    EXPECT_THAT(
        [&] { return solve(problem, network, no_disruption(network), {.work_limit = 0.02, .replanning = replanning}); },
        ThrowsMessage<PinConflict>(HasSubstr(words)));
  };
  expect_named(Problem::crew, {.pins = {{rotation[0], first.departure - Minutes{1}}}}, "it can leave only from");
  expect_named(Problem::crew, {.pins = {{rotation[0], {}, AircraftId(1)}}}, "rotations give it to");
  expect_named(Problem::integrated, {.now = first.departure, .pins = {{rotation[0], {}, AircraftId(1)}}},
               "it has left");
  expect_named(Problem::integrated,
               {.pins = {{rotation[0], second.departure, first.tail}, {rotation[1], second.departure, first.tail}}},
               "together with");
}

TEST(SlowReplanning, ACostForEachChangeMakesFewer) {
  for (const Problem problem : {Problem::crew, Problem::integrated}) {
    Morning morning(problem, 300, 0, 0.3);
    Random random(1);
    morning.add_delays(random);
    const auto changes = [&](const SolveResult& result) {
      return std::ranges::count_if(list_actions(morning.network, morning.plan, result.plan),
                                   [](const Action& action) { return action.kind != ActionKind::move_passengers; });
    };
    const SolveResult free = morning.replan({.start = morning.plan, .now = morning.now, .cost_alone = true}, 1);
    const SolveResult close = morning.replan({morning.plan, morning.now, {}, 2000}, 1);
    EXPECT_LT(changes(close), changes(free));
    ASSERT_TRUE(close.lower_bound) << close.method;
    EXPECT_LE(*close.lower_bound, free.verdict.cost + 0.01);
  }
}

}  // namespace
}  // namespace irops
