#include "rulebook/changes.hpp"

#include <gtest/gtest.h>

#include "recovery/local_search/edits.hpp"
#include "recovery/local_search/fewer_changes.hpp"
#include "recovery/local_search/plan_decisions.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

constexpr std::array kProblems{Problem::crew, Problem::integrated};
constexpr ChangePrices kUnequalPrices{.cancellation = 170, .hold = 110, .tail = 70, .turn = 30, .duty = 130};

double objective_of(const Day& day, const Plan& plan) {
  const Verdict verdict = check_plan(day.problem(), day.network(), day.disruption(), plan);
  EXPECT_TRUE(verdict.legal()) << verdict.violations.front().message;
  return verdict.cost + steering_cost(day, plan);
}

/// The first flight of the `nth` longest rotation is late.
Disruption one_delay(const Network& network, Minutes delay, int nth = 0) {
  const Table<AircraftId, Legs> planned = planned_rotations(network);
  std::vector<Legs> rotations(planned.begin(), planned.end());
  std::ranges::stable_sort(rotations, std::greater(), &Legs::size);
  Disruption disruption = no_disruption(network);
  disruption.flights[rotations.at(nth).front()].delay = delay;
  return disruption;
}

TEST(LettingDelaysRun, KeepsTailsAndDutiesAndWaitsForCrewsButNoLonger) {
  Network network = generate_network({.flights = 200, .seed = 2});
  constexpr Minutes kAmple{3000};
  network.rules.max_delay_minutes = kAmple;
  network.rules.crew_connection_minutes += Minutes{20};  // Longer than a turn.
  for (Crew& crew : network.crews) {
    crew.due_by += kAmple;
    crew.max_duty += kAmple;
  }
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.due_by += kAmple;
  }
  Disruption disruption = no_disruption(network);
  for (const FlightId id : network.flights.ids()) {
    disruption.flights[id].delay = Minutes{id.index() % 9 == 0 ? 150 : 0};
  }
  for (const Problem problem : kProblems) {
    const Day day(problem, network, disruption);
    const Plan plan = unrecovered_plan(problem, network, disruption);
    EXPECT_TRUE(check_plan(problem, network, disruption, plan).legal());
    Table<FlightId, Time> ready;
    for (const FlightId id : network.flights.ids()) {
      ASSERT_TRUE(plan.flights[id].operated);
      EXPECT_EQ(plan.flights[id].tail, network.flights[id].tail);
      ready.add(network.flights[id].departure);
    }
    for (const FlightId id : network.flights.ids()) {
      if (const FlightId next = day.standing_successor(id); next.valid()) {
        ready[next] = std::max(ready[next], plan.flights[id].arrival + network.turn(day.flight(id).destination));
      }
    }
    int waits_for_crews = 0;
    for (const CrewId crew : network.crews.ids()) {
      const Legs& duty = network.crews[crew].flights;
      EXPECT_EQ(plan.duties[crew], duty);
      for (std::size_t leg = 1; leg < duty.size(); ++leg) {
        const Time there = plan.flights[duty[leg - 1]].arrival +
                           day.crew_connection(day.standing_successor(duty[leg - 1]) == duty[leg]);
        waits_for_crews += there > ready[duty[leg]] ? 1 : 0;
        ready[duty[leg]] = std::max(ready[duty[leg]], there);
      }
    }
    EXPECT_GT(waits_for_crews, 0);
    for (const FlightId id : network.flights.ids()) {
      EXPECT_EQ(plan.flights[id].departure, ready[id]);
    }
  }
}

TEST(LettingDelaysRun, CancelsOnlyWhatItsOwnAircraftCannotFly) {
  const Network network = generate_network({.flights = 100, .seed = 1});
  const Legs rotation = std::ranges::max(planned_rotations(network), {}, &Legs::size);
  Disruption disruption = no_disruption(network);
  disruption.flights[rotation.front()].cancelled = true;
  const Plan plan = unrecovered_plan(Problem::integrated, network, disruption);
  Table<FlightId, bool> flies(network.flights.size(), true);
  flies[rotation.front()] = false;
  for (std::size_t leg = 1;
       leg < rotation.size() && network.flights[rotation[leg]].origin != network.flights[rotation.front()].origin;
       ++leg) {
    flies[rotation[leg]] = false;
  }
  for (const FlightId id : network.flights.ids()) {
    EXPECT_EQ(plan.flights[id].operated, flies[id]);
    EXPECT_TRUE(!flies[id] || plan.flights[id].tail == network.flights[id].tail);
  }
}

TEST(SlowSmallEvent, EndsByItselfWithFewChangesThatAllPay) {
  const Network network = generate_network({.flights = 300, .seed = 1});
  const Rules& rules = network.rules;
  for (const Problem problem : kProblems) {
    for (int nth = 0; nth < 2; ++nth) {
      SCOPED_TRACE(testing::Message() << nth << (problem == Problem::crew ? ", crew" : ""));
      const Disruption disruption = one_delay(network, Minutes{90 + 60 * nth}, nth);
      const SolveResult result = solve(problem, network, disruption, {.work_limit = 60, .threads = 1});
      EXPECT_TRUE(result.status == SolveStatus::finished || result.status == SolveStatus::optimal);
      EXPECT_EQ(rejected_plans(result), 0);
      EXPECT_LE(result.changes, 30);
      const Workbench bench(problem, network, disruption, {},
                            problem == Problem::crew
                                ? ChangePrices{}
                                : ChangePrices{rules.cancellation_price, rules.hold_price, rules.tail_price,
                                               rules.turn_price, rules.duty_price});
      EXPECT_EQ(result.waiting_cost,
                check_plan(problem, network, disruption, unrecovered_plan(problem, network, disruption)).cost);
      EXPECT_LE(result.verdict.cost, result.waiting_cost);
      for (const PlanDecision& decision : find_decisions(bench.day, bench.state.waiting, {bench.day, result.plan}, 0)) {
        Undoing undoing(bench.day, bench.context.routes, bench.state.waiting, result.plan);
        if (undoing.undo(decision).value_or(1) <= 0) {
          undoing.draft().commit();
          EXPECT_TRUE(undoing.draft().plan() == result.plan);
        }
      }
      const branching::Budget ample = branching::Budget::of_work(0.5);
      EXPECT_FALSE(without_idle_changes(bench.context, bench.state.waiting, result.plan, ample));
      EXPECT_LT(ample.work_done(), 0.05);
    }
  }
}

TEST(SlowSmallEvent, AWorkLimitGivesOnePlanOnAnyNumberOfThreadsAlsoWhenRobust) {
  const Network network = generate_network({.flights = 150, .seed = 6});
  for (const Problem problem : kProblems) {
    for (const bool robust : {false, true}) {
      const Disruption disruption = robust ? sample_disruption(problem, network, 6) : one_delay(network, Minutes{150});
      const auto plan = [&](int threads) {
        return solve(problem, network, disruption, {.work_limit = 0.4, .threads = threads, .robust = robust}).plan;
      };
      EXPECT_TRUE(plan(1) == plan(2)) << robust;
    }
  }
}

TEST(Replanning, WithNoNewsChangesNothingUnlessCostAloneCounts) {
  for (const Problem problem : kProblems) {
    Stormy stormy(problem, 80);
    const SolveResult hurried = solve(problem, stormy.network, stormy.disruption, {.work_limit = 0});
    const auto again = [&](bool cost_alone) {
      return solve(problem, stormy.network, stormy.disruption,
                   {.work_limit = 0.05,
                    .threads = 1,
                    .replanning = {.start = hurried.plan, .cost_alone = cost_alone, .start_inputs = hurried.inputs}});
    };
    const SolveResult same = again(false);
    EXPECT_TRUE(same.no_news && same.plan == hurried.plan);
    EXPECT_EQ(same.changes, 0);
    EXPECT_LT(again(true).verdict.cost, hurried.verdict.cost);
    stormy.disruption.flights[FlightId(0)].delay += Minutes{1};
    EXPECT_FALSE(again(false).no_news);
  }
}

TEST(SlowChanges, ACapIsKeptAndStillLeavesASaving) {
  for (const Problem problem : kProblems) {
    const Stormy stormy(problem, 150);
    const auto run = [&](double work, std::optional<int> most) {
      return solve(problem, stormy.network, stormy.disruption,
                   {.work_limit = work, .threads = 1, .replanning = {.max_changes = most}});
    };
    const int forced = run(0, {}).changes;
    ASSERT_GT(run(0.15, {}).changes, forced + 8);
    const SolveResult capped = run(0.3, forced + 8);
    EXPECT_LE(capped.changes, forced + 8);
    EXPECT_LT(capped.verdict.cost, capped.waiting_cost);
    EXPECT_EQ(rejected_plans(capped), 0);
    EXPECT_LE(run(0.1, 0).changes, forced);
  }
}

Replanning keeping_every_fifth(const Network& network) {
  Replanning replanning;
  for (std::size_t tail = 0; tail < network.aircraft.size(); tail += 5) {
    replanning.kept_aircraft.emplace_back(tail);
  }
  for (std::size_t crew = 0; crew < network.crews.size(); crew += 5) {
    replanning.kept_crews.emplace_back(crew);
  }
  return replanning;
}

TEST(SlowChanges, KeptAircraftAndCrewsAreLeftAloneWhileTheRestRecovers) {
  for (const Problem problem : kProblems) {
    for (const unsigned seed : {0, 1, 3}) {
      const Network network = varied_network(120, seed);
      for (const bool storm : {false, true}) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : "")
                                        << (storm ? ", storm" : ""));
        const Disruption disruption =
            storm ? sample_disruption(problem, network, seed) : one_delay(network, Minutes{200});
        const Replanning kept = keeping_every_fifth(network);
        const SolveResult result =
            solve(problem, network, disruption, {.work_limit = 0.2, .threads = 1, .replanning = kept});
        const Day day(problem, network, disruption);
        const IndexedPlan waiting(day, unrecovered_plan(problem, network, disruption));
        const IndexedPlan plan(day, result.plan);
        for (const AircraftId tail : kept.kept_aircraft) {
          EXPECT_EQ(plan.rotations[tail], waiting.rotations[tail]);
        }
        for (const CrewId crew : kept.kept_crews) {
          EXPECT_EQ(plan.plan.duties[crew], waiting.plan.duties[crew]);
        }
        EXPECT_EQ(rejected_plans(result), 0);
        EXPECT_LE(result.verdict.cost, (storm ? 0.95 : 1) * result.waiting_cost);
      }
    }
  }
}

/// Every run's plan is legal with nothing kept, so the unrestricted bounds have to be under all of them. A restricted
/// run's bound is under the plans of the runs with that restriction.
void expect_bounds_under_all_plans(Problem problem, const Network& network, const Disruption& disruption) {
  std::vector<SolveResult> all;
  for (const Replanning& restriction :
       {Replanning{.now = network.flights[FlightId(network.flights.size() / 2)].departure},
        keeping_every_fifth(network), Replanning{}}) {
    const std::size_t first = all.size();
    for (const std::string& method : own_methods(problem)) {
      for (int variant = 0; variant < 3; ++variant) {
        SolveOptions options{
            .work_limit = 0.04, .threads = 1, .method = method, .replanning = restriction, .robust = variant == 2};
        options.replanning.cost_alone = variant == 0;
        options.replanning.change_cost = variant == 1 ? 700 : 0;
        all.push_back(solve(problem, network, disruption, options));
        EXPECT_EQ(rejected_plans(all.back()), 0) << method << ", run " << all.size() - 1;
      }
    }
    for (std::size_t run = first; run < all.size(); ++run) {
      for (std::size_t other = restriction.restricts() ? first : 0; other < all.size(); ++other) {
        ASSERT_LE(all[run].lower_bound.value_or(-1e18), bounded_value(all[run], all[other].verdict) + 0.01)
            << "run " << run << " against " << other;
      }
    }
  }
  EXPECT_TRUE(std::ranges::any_of(all, [](const SolveResult& each) { return each.lower_bound > 0.0; }) ||
              network.rules.max_speedup_percent > 0);
}

TEST(SlowBounds, NoneExceedsAPlanThatAnyMethodOrOptionFinds) {
  for (unsigned seed = 0; seed < 7; ++seed) {
    const Network network = varied_network(seed % 3 == 0 ? 70 : 24, seed);
    for (const Problem problem : kProblems) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : ""));
      expect_bounds_under_all_plans(problem, network, sample_disruption(problem, network, seed));
    }
  }
}

TEST(Draft, PricesChangesAndRiskAsTheRulebookDoes) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Network network = varied_network(60, seed);
    for (const Problem problem : kProblems) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : ""));
      const Disruption disruption = sample_disruption(problem, network, seed);
      const Workbench bench(problem, network, disruption, {.robust = seed % 3 != 0},
                            seed % 3 == 2 ? ChangePrices{} : kUnequalPrices);
      Draft draft(bench.day, bench.context.routes, bench.start.plan, 1);
      Edits edits(draft, false);
      double objective = objective_of(bench.day, draft.plan());
      int taken = 0;
      for (std::uint64_t edit = 0; edit < 600; ++edit) {
        const double change = edits.make_one(Random(edit)) ? draft.price(5000) : 1e9;
        if (change > 5000) {
          draft.roll_back();
          continue;
        }
        draft.commit();
        objective += change;
        ++taken;
        ASSERT_NEAR(objective_of(bench.day, draft.plan()), objective, 0.02) << "edit " << edit;
      }
      EXPECT_GT(taken, 10);
    }
  }
}

TEST(Undoing, PricesEachDecisionAsTheCheckerDoes) {
  for (const Problem problem : kProblems) {
    int undone = 0;
    for (const unsigned seed : {0, 1, 3}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << (problem == Problem::crew ? ", crew" : ""));
      const Network network = varied_network(80, seed);
      const Disruption disruption = sample_disruption(problem, network, seed);
      const Plan plan = solve(problem, network, disruption, {.work_limit = 0.05, .threads = 1}).plan;
      const Workbench bench(problem, network, disruption, {}, kUnequalPrices);
      for (const PlanDecision& decision : find_decisions(bench.day, bench.state.waiting, {bench.day, plan}, 0)) {
        Undoing undoing(bench.day, bench.context.routes, bench.state.waiting, plan);
        if (const std::optional<double> loss = undoing.undo(decision)) {
          undoing.draft().commit();
          EXPECT_NEAR(objective_of(bench.day, undoing.draft().plan()) - objective_of(bench.day, plan), *loss, 0.02);
          ++undone;
        }
      }
    }
    EXPECT_GT(undone, 5);
  }
}

}  // namespace
}  // namespace irops
