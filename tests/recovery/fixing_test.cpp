#include <gtest/gtest.h>

#include "instances/generator/generator.hpp"
#include "learning/prediction/database.hpp"
#include "learning/rulesets/sentences.hpp"
#include "recovery/methods/registry.hpp"
#include "recovery/methods/swap.hpp"
#include "recovery/models/crew/crew_models.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

Predictions follow_ons_in(const Plan& plan) {
  Predictions predictions;
  const Table<FlightId, FlightId> next = learning::follow_ons_of(plan);
  for (const FlightId first : next.ids()) {
    if (next[first].valid()) {
      predictions.follow_ons.push_back({first, next[first], 1});
    }
  }
  return predictions;
}

Predictions all_within(const Network& network, Minutes limit) {
  Predictions predictions;
  for (const FlightId flight : network.flights.ids()) {
    predictions.limits.push_back({flight, limit, 1});
  }
  return predictions;
}

TEST(Fixings, SkipWhatConflictsWithASurerDecision) {
  Network network;
  network.airports.add({"A"});
  for (int flight = 0; flight < 5; ++flight) {
    const Time departure{Minutes{60 * flight}};
    network.flights.add({"F", AirportId(0), AirportId(0), departure, departure + Minutes{30}, AircraftId(0)});
  }
  network.aircraft.add({.start_airport = AirportId(0), .end_airport = AirportId(0)});
  network.rules.max_duty_legs = 3;
  const Disruption disruption = no_disruption(network);
  const Day day(Problem::crew, network, disruption);
  const auto link = [](int first, int second, double confidence) {
    return PredictedFollowOn{FlightId(first), FlightId(second), confidence};
  };
  // In turn: less sure, taken, a second predecessor, a circle, taken, a fourth leg, and under the threshold.
  const Predictions predictions{{link(0, 2, 0.9), link(0, 1, 0.95), link(3, 1, 0.94), link(1, 0, 0.93), link(1, 2, 0.8),
                                 link(2, 3, 0.7), link(3, 4, 0.4)}};
  const Fixings fixings = fix_predictions(day, predictions, 0.5);
  EXPECT_EQ(Legs(fixings.next.begin(), fixings.next.end()), (Legs{FlightId(1), FlightId(2), {}, {}, {}}));
  EXPECT_THROW(static_cast<void>(fix_predictions(day, {{link(0, 5, 1)}}, 0)), std::invalid_argument);
}

TEST(Fixings, TheOptimumsOwnFollowOnsLeadToItButProveNothing) {
  const auto [network, disruption] = Stormy(Problem::crew, 30);
  const SolveResult best = solve(Problem::crew, network, disruption, {.work_limit = 5, .threads = 1});
  ASSERT_EQ(best.status, SolveStatus::optimal);
  const SolveResult fixed =
      solve(Problem::crew, network, disruption,
            {.work_limit = 0.3, .threads = 1, .method = "ml", .guidance = {.predictions = follow_ons_in(best.plan)}});
  EXPECT_NEAR(fixed.verdict.cost, best.verdict.cost, 0.01);
  EXPECT_GT(fixed.fixed.size(), 5);
  EXPECT_NE(fixed.status, SolveStatus::optimal);
  EXPECT_EQ(fixed.lower_bound, 0);
}

TEST(SlowFixings, WrongOnesCostTheThesissMethodButNotTheDefault) {
  const auto [network, disruption] = Stormy(Problem::crew, 70);
  Predictions wrong;
  for (const FlightId first : network.flights.ids()) {
    for (const FlightId second : network.flights.ids()) {
      if (network.flights[second].departure > network.flights[first].arrival + Minutes{150}) {
        wrong.follow_ons.push_back({first, second, 1});
      }
    }
  }
  const auto cost = [&, &network = network, &disruption = disruption](const std::string& method,
                                                                      const Guidance& guidance) {
    return solve(Problem::crew, network, disruption,
                 {.work_limit = 0.6, .threads = 1, .method = method, .guidance = guidance})
        .verdict.cost;
  };
  const double plain = cost("joint", {});
  EXPECT_GT(cost("ml", {.predictions = wrong}), 1.02 * plain);
  EXPECT_LT(cost("joint", {.predictions = wrong}), 1.005 * plain);
}

TEST(Fixings, ReducedCostsReleaseDelayLimitsUnlessTheyAreBinding) {
  const Stormy stormy(Problem::integrated, 100);
  for (const bool binding : {true, false}) {
    Workbench bench(Problem::integrated, stormy.network, stormy.disruption);
    Fixings& fixings = bench.context.fixings = fix_predictions(bench.day, all_within(stormy.network, Minutes{10}), 0);
    fixings.binding = binding;
    routing_steps(bench.context).run(bench.state, branching::Budget::of_work(0.4));
    const std::size_t left = std::ranges::count(fixings.limits, std::optional(Minutes{10}));
    EXPECT_EQ(left == fixings.taken.size(), binding);
    EXPECT_GT(left, fixings.taken.size() / 2);
  }
}

TEST(Fixings, ABoundUnderThemIsLabelled) {
  const Stormy stormy(Problem::integrated, 30);
  const auto run = [&](const std::string& method) {
    return solve(Problem::integrated, stormy.network, stormy.disruption,
                 {.work_limit = 0.2,
                  .threads = 1,
                  .method = method,
                  .guidance = {.predictions = all_within(stormy.network, Minutes{0})}});
  };
  const SolveResult binding = run("ml");
  EXPECT_TRUE(binding.lower_bound && binding.bound_given_fixed);
  EXPECT_NE(binding.status, SolveStatus::optimal);
  const SolveResult released = run("staged");
  EXPECT_FALSE(released.bound_given_fixed);
  EXPECT_LT(released.lower_bound, binding.lower_bound);
}

TEST(Fixings, AMenuIsAllThatACrewMayTake) {
  const Stormy stormy(Problem::crew, 40);
  const Day day(Problem::crew, stormy.network, stormy.disruption);
  const Plan best = solve(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 0.3, .threads = 1}).plan;
  Plan idle{best.flights, Table<CrewId, Legs>(best.duties.size()), {}};
  for (FlightPlan& flight : idle.flights) {
    flight.crew = {};
  }
  Fixings fixings{.menus = Table<CrewId, std::vector<Legs>>(best.duties.size()), .binding = true};
  for (const CrewId crew : best.duties.ids()) {
    fixings.menus[crew].assign(crew.index() % 2, best.duties[crew]);
  }
  const IndexedPlan base(day, idle);
  const auto model = duty_model({day, base, &fixings, {}, {}}, all_crews(day, base), nullptr);
  search(*model, {.want_bound = false}, branching::Budget::of_work(1));
  model->apply(idle);
  for (const CrewId crew : best.duties.ids()) {
    EXPECT_EQ(idle.duties[crew], crew.index() % 2 == 1 ? best.duties[crew] : Legs{});
  }
}

TEST(Swap, FreesBrokenDutiesAndTheirCandidatesAndRulesBreakTies) {
  const Stormy stormy(Problem::crew, 300);
  const Day day(Problem::crew, stormy.network, stormy.disruption);
  const Plan running = earliest_crew_plan(day);
  const Table<CrewId, bool> intact = freeze_duties(day, running, {.swap_candidates = 0}).frozen;
  const Table<CrewId, bool> frozen = freeze_duties(day, running, {}).frozen;
  int broken = 0;
  for (const CrewId crew : intact.ids()) {
    const Legs& planned = stormy.network.crews[crew].flights;
    broken += running.duties[crew] != planned ? 1 : 0;
    EXPECT_EQ(intact[crew], !planned.empty() && running.duties[crew] == planned);
  }
  const auto freed = std::ranges::count(intact, true) - std::ranges::count(frozen, true);
  EXPECT_GT(freed, 0);
  EXPECT_LE(freed, 2 * broken);
  const auto rules = std::make_shared<const learning::Ruleset>(
      learning::read_ruleset(text_source("rules", "Prefer a follow-on if the crew slack is under 15.")));
  EXPECT_NE(freeze_duties(day, running, {.rules = rules}).frozen, frozen);
  const Plan plan =
      solve(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 0.05, .threads = 1, .method = "swap"})
          .plan;
  for (const CrewId crew : frozen.ids()) {
    EXPECT_TRUE(!frozen[crew] || plan.duties[crew] == running.duties[crew]);
  }
}

TEST(SlowLearnedRule, BranchesOnTheSurestCandidateAndKeepsTheOptimum) {
  int checked = 0;
  for (std::uint64_t seed = 1; seed <= 30 && checked == 0; ++seed) {
    const Stormy stormy(Problem::crew, 40, seed);
    const SolveResult best = solve(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 3, .threads = 1});
    const Table<FlightId, FlightId> next = learning::follow_ons_of(best.plan);
    const auto predicted = [&](const branching::Decision& decision) {
      const auto* follow_on = std::get_if<branching::FollowOn>(&decision);
      return follow_on != nullptr && next[flight_of(follow_on->first)] == flight_of(follow_on->second);
    };
    const auto check = [&](const branching::NodeRecord& node) {
      for (const auto& each : node.candidates) {
        EXPECT_EQ(each.score >= 1, predicted(each.candidate.decision));
        checked += each.score >= 1 ? 1 : 0;
      }
    };
    const SolveResult result = solve(Problem::crew, stormy.network, stormy.disruption,
                                     {.work_limit = 3,
                                      .threads = 1,
                                      .strategy = {"learned"},
                                      .trace = {check, true},
                                      .guidance = {.predictions = follow_ons_in(best.plan), .threshold = 2}});
    EXPECT_NEAR(result.verdict.cost, best.verdict.cost, 0.01);
  }
  EXPECT_GT(checked, 0);
}

}  // namespace
}  // namespace irops
