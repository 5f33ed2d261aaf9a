#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "instances/input_error.hpp"
#include "recovery/steps/step.hpp"
#include "support/folders.hpp"
#include "support/solving.hpp"

namespace irops {
namespace {

using branching::Budget;

void expect_allowances(const std::vector<Claim>& claims, double turns, const std::vector<double>& expected) {
  EXPECT_THAT(allowances(claims, turns), testing::Pointwise(testing::DoubleNear(1e-9), expected));
}

TEST(Allowances, FollowTheWeightsWithinTheLimits) {
  expect_allowances({{.weight = 1}, {.weight = 3}, kInstant}, 8, {2, 6, 0});
  expect_allowances({{.weight = 1}, {.weight = 3, .most = 1}}, 8, {7, 1});
  expect_allowances({{.most = 1}, {.most = 2}}, 8, {1, 2});
  expect_allowances({{.weight = 1}, {.weight = 3}}, 0, {0, 0});
}

TEST(Allowances, GiveFloorsFirstButNeverMoreThanHalf) {
  expect_allowances({{.weight = 1, .floor = 3}, {.weight = 99}}, 8, {3, 5});
  expect_allowances({{.weight = 1, .floor = 7}, {.weight = 99}}, 8, {4, 4});
}

TEST(Allowances, LeaveOutTheNeediestStepSoThatOthersMayHaveEnough) {
  expect_allowances({{}, {.least = 2.5}, {.least = 5}}, 6, {3, 3, 0});
}

/// Steps that each take a turn, on a day where every crew that goes back to its duty is a gain.
class ByGain : public testing::Test {
 protected:
  ByGain() : bench_(Problem::crew, network_, calm_, {.threads = 1, .replanning = {.start = without_duties()}}) {
    bench_.state.turn = 1;
  }

  [[nodiscard]] Plan without_duties() const {
    Plan plan = unrecovered_plan(Problem::crew, network_, calm_);
    plan.duties = Table<CrewId, Legs>(network_.crews.size());
    for (FlightPlan& flight : plan.flights) {
      flight.crew = {};
    }
    return plan;
  }

  [[nodiscard]] static RepeatedStep gaining(const std::string& name, int times) {
    return {{name, [times](SearchState& state, const Budget& budget) mutable {
               budget.charge(1);
               const auto& crews = state.context.day.network().crews;
               Plan plan = state.context.incumbent.plan();
               int crew = 0;
               while (plan.duties[CrewId(crew)] == crews[CrewId(crew)].flights) {
                 ++crew;
               }
               for (const FlightId flight : plan.duties[CrewId(crew)] = crews[CrewId(crew)].flights) {
                 plan.flights[flight].crew = CrewId(crew);
               }
               EXPECT_TRUE(times-- <= 0 || state.offer(plan));
             }}};
  }

  [[nodiscard]] const StepReport& report(int step) const { return bench_.state.reports.at(step); }

  Network network_ = generate_network({.flights = 200, .seed = 1});
  Disruption calm_ = no_disruption(network_);
  Workbench bench_;
};

TEST_F(ByGain, GivesMostOfTheTimeToTheStepThatGainsAndSomeToTheOther) {
  const double before = bench_.incumbent.objective();
  by_gain({gaining("idle", 0), gaining("useful", 100)}, 3).run(bench_.state, Budget::of_work(30));
  EXPECT_GT(report(1).work, 3 * report(0).work);
  EXPECT_GT(report(0).runs, 2);
  EXPECT_EQ(report(0).work + report(1).work, 30);
  EXPECT_EQ(report(0).gain, 0);
  EXPECT_NEAR(report(1).gain, before - bench_.incumbent.objective(), 1e-6);
  EXPECT_TRUE(bench_.state.cut_short);
}

TEST_F(ByGain, StopsOnceNoStepGains) {
  const Budget budget = Budget::of_work(1000);
  by_gain({gaining("idle", 0), gaining("useful", 4)}, 3).run(bench_.state, budget);
  EXPECT_EQ(report(1).runs, 4 + 3);
  EXPECT_LT(budget.work_done(), 15);
  EXPECT_FALSE(bench_.state.cut_short);
}

TEST_F(ByGain, CountsAnIllegalPlanAgainstItsStep) {
  const Step broken{"broken", [](SearchState& state, const Budget& /*budget*/) {
                      Plan plan = state.draft;
                      plan.flights[FlightId(0)].departure -= Minutes{1};
                      state.offer(plan);
                    }};
  by_gain({gaining("idle", 0), {broken}}, 2).run(bench_.state, Budget::of_work(10));
  EXPECT_EQ(report(0).rejected, 0);
  EXPECT_EQ(report(1).rejected, 2);
}

std::shared_ptr<const SearchTuning> tuning_from(const std::string& text) {
  const test::ScratchFolder folder;
  test::write_text(folder / "tuning.toml", text);
  return load_tuning(folder / "tuning.toml");
}

TEST(TuningFile, ItsValuesTakeEffect) {
  const Stormy stormy(Problem::crew, 20);
  const auto first_step = [&](const std::string& text) {
    return solve(Problem::crew, stormy.network, stormy.disruption,
                 {.work_limit = 0.02, .threads = 1, .replanning = {.cost_alone = true}, .tuning = tuning_from(text)})
        .steps.at(0)
        .name;
  };
  EXPECT_EQ(first_step(""), "tree");
  EXPECT_NE(first_step("most_flights_for_tree = 0\n"), "tree");
}

TEST(TuningFile, ABadKeyOrValueIsNamedWithItsLine) {
  for (const std::string line : {"patiense = 3", "patience = 0", "gain_memory = 2", "turn_base = \"long\""}) {
    EXPECT_THAT([&] { return tuning_from("least_share = 0.2\n" + line + "\n"); },
                testing::ThrowsMessage<InputError>(testing::AllOf(testing::HasSubstr("tuning.toml:2:"),
                                                                  testing::HasSubstr(line.substr(0, line.find(' '))))));
  }
}

}  // namespace
}  // namespace irops
