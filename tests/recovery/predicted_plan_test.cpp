#include <gtest/gtest.h>

#include "learning/prediction/database.hpp"
#include "recovery/guidance.hpp"
#include "recovery/methods/approach.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/feedback.hpp"
#include "recovery/steps/predicted_duties.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

/// What the first plan alone makes of the fixings.
struct FirstPlan {
  FirstPlan(const Stormy& stormy, const std::function<Fixings(const Day&)>& fix) {
    Workbench bench(Problem::crew, stormy.network, stormy.disruption);
    bench.context.fixings = fix(bench.day);
    const branching::Budget budget = branching::Budget::of_work(10);
    after_predicted_duties(bench.context, from_nothing()).run(bench.state, budget);
    EXPECT_EQ(bench.incumbent.rejected(), 0);
    plan = bench.incumbent.plan();
    held = bench.state.held;
    cost = bench.incumbent.verdict().cost;
    work = budget.work_done();
  }

  static Step from_nothing() {
    return {"", [](SearchState& /*state*/, const branching::Budget& /*budget*/) {}};
  }

  Plan plan;
  Plan held;  ///< The duties that work in it are the ones that can be frozen.
  double cost = 0;
  double work = 0;
};

TEST(SlowPredictedDuties, EndSoonerTheMoreIsFixedAndReleaseWhatIsWrong) {
  const Stormy stormy(Problem::crew, 400);
  const FirstPlan general(stormy, [](const Day& /*day*/) {
    return Fixings{.consultation = {{general_model(Problem::crew), 1}}};
  });
  const SolveResult best = solve(Problem::crew, stormy.network, stormy.disruption, {.work_limit = 0.6, .threads = 1});
  EXPECT_LT(general.cost, 1.03 * best.verdict.cost);
  EXPECT_LT(general.work, 0.6);

  const FirstPlan oracle(stormy, [&](const Day& day) {
    return fix_predictions(day, learning::decisions_of(stormy.network, stormy.disruption, best.plan), 0);
  });
  EXPECT_LT(oracle.cost, 1.01 * best.verdict.cost);
  EXPECT_LT(oracle.work, general.work);

  const auto freeze_all = [&](const Day& day) {
    Predictions wrong;
    for (const CrewId crew : stormy.network.crews.ids()) {
      wrong.duties.push_back({crew, 1});
    }
    return fix_predictions(day, wrong, 0);
  };
  const FirstPlan mended(stormy, freeze_all);
  int released = 0;
  for (const CrewId crew : stormy.network.crews.ids()) {
    const Legs& planned = stormy.network.crews[crew].flights;
    const auto is_new = [&](FlightId flight) { return std::ranges::count(planned, flight) == 0; };
    const bool frozen = !planned.empty() && mended.held.duties[crew] == planned;
    released += frozen && std::ranges::any_of(mended.plan.duties[crew], is_new) ? 1 : 0;
  }
  EXPECT_GT(released, 0);
}

TEST(PredictedSchedule, KeepsItsCancellationsAndUnchangedAircraftThroughTheDive) {
  const Stormy stormy(Problem::integrated, 100);
  Workbench bench(Problem::integrated, stormy.network, stormy.disruption);
  dispatch_first().run(bench.state, branching::Budget::of_work(1));
  Timetable& timetable = bench.state.draft.flights;
  const Table<AircraftId, bool> unchanged = learning::unchanged_rotations(stormy.network, stormy.disruption, timetable);
  const Table<AircraftId, Legs> rotations = rotations_of(bench.day, timetable);
  Predictions predictions;
  for (const AircraftId tail : unchanged.ids()) {
    if (unchanged[tail] && !rotations[tail].empty() && predictions.cancellations.empty()) {
      predictions.cancellations.push_back({rotations[tail].back(), 1});
    } else if (unchanged[tail]) {
      predictions.rotations.push_back({tail, 1});
    }
  }
  ASSERT_FALSE(predictions.rotations.empty());
  const Fixings& fixings = bench.context.fixings = fix_predictions(bench.day, predictions, 0);
  feed_back_costs().run(bench.state, branching::Budget::of_work(0.08));
  EXPECT_FALSE(timetable[predictions.cancellations.front().flight].operated);
  EXPECT_EQ(learning::count_held(stormy.network, stormy.disruption, bench.state.draft, fixings.taken),
            fixings.taken.size());
}

TEST(Fixings, TakeTheTightestLimitAndRefuseWhatTheNetworkLacks) {
  const Stormy stormy(Problem::integrated, 20);
  const Day day(Problem::integrated, stormy.network, stormy.disruption);
  const FlightId flight = day.flyable().front();
  const Predictions graded{
      .limits = {{flight, Minutes{60}, 0.99}, {flight, Minutes{20}, 0.9}, {flight, Minutes{0}, 0.5}}};
  EXPECT_EQ(fix_predictions(day, graded, 0.8).limits[flight], Minutes{20});
  for (const Predictions& wrong :
       {Predictions{.duties = {{CrewId(999), 1}}}, Predictions{.rotations = {{AircraftId(0), 2}}},
        Predictions{.cancellations = {{FlightId(20), 1}}}, Predictions{.duals = {{flight, -1}}}}) {
    EXPECT_THROW(static_cast<void>(fix_predictions(day, wrong, 0)), std::invalid_argument);
  }
}

TEST(Fixings, AChainThatNoCrewFliesLosesOneFlightToACallOut) {
  Plan plan;
  for (const int departure : {0, 200, 270, 500}) {
    plan.flights.add({true, Time{Minutes{departure}}, Time{Minutes{departure + 30}}});
  }
  Fixings fixings;
  for (const FlightId next : {FlightId(1), FlightId(2), FlightId(3), FlightId{}}) {
    fixings.next.add(next);
  }
  call_out_of_uncovered_chains(plan, fixings);
  EXPECT_EQ(Legs(fixings.next.begin(), fixings.next.end()), (Legs{FlightId(1), {}, {}, {}}));
  EXPECT_TRUE(fixings.called_out[FlightId(2)]);
  EXPECT_EQ(std::ranges::count(fixings.called_out, true), 1);
}

}  // namespace
}  // namespace irops
