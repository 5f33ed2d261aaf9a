#include <gtest/gtest.h>

#include "instances/files.hpp"
#include "learning/envelope.hpp"
#include "studies/training/scenarios.hpp"
#include "support/folders.hpp"
#include "support/solving.hpp"
#include "support/varied_network.hpp"

namespace irops {
namespace {

TEST(Tasks, AreDoneOnceAndAgainOnlyIfLostOrDamaged) {
  const test::ScratchFolder folder;
  const LearnOptions options{.work = folder.path(), .threads = 3};
  std::atomic<int> calls = 0;
  const auto run = [&] {
    calls = 0;
    return TaskRunner(options).run("stage", {"a", "b", "c", "d"}, [&](int index) {
      ++calls;
      return std::to_string(index);
    });
  };
  const std::vector<std::string> expected{"0", "1", "2", "3"};
  EXPECT_EQ(run(), expected);
  EXPECT_EQ(calls, 4);
  std::filesystem::remove(folder / "stage-a.task");
  std::filesystem::resize_file(folder / "stage-c.task", 10);
  EXPECT_EQ(run(), expected);
  EXPECT_EQ(calls, 2);
  std::filesystem::rename(folder / "stage-a.task", folder / "stage-d.task");
  EXPECT_EQ(run(), expected);
  EXPECT_EQ(calls, 2);
  test::write_text(folder / "stage-b.task", learning::seal({"IROPSTSK", 3}, "from a later irops"));
  EXPECT_THROW(run(), InputError);
}

TEST(Tasks, KeepNothingThatWasCutShortOrFailed) {
  const test::ScratchFolder folder;
  const std::atomic<bool> interrupt = true;
  const LearnOptions options{.work = folder.path(), .threads = 2, .interrupt = &interrupt};
  const auto run = [&](const TaskRunner::Task& task) { return TaskRunner(options).run("stage", {"a", "b"}, task); };
  EXPECT_THROW(run([](int) { return "half"; }), LearningInterrupted);
  EXPECT_THROW(run([](int) -> std::string { throw std::range_error("no"); }), std::range_error);
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
}

std::vector<Disruption> made_up_history(Problem problem, const Network& network, int days) {
  std::vector<Disruption> history;
  for (int day = 1; day <= days; ++day) {
    history.push_back(sample_disruption(problem, network, 100 + day));
  }
  return history;
}

TEST(Scenarios, KeepCalibrationDaysOutOfTheDatabaseAndHaveFlyableRotations) {
  const test::ScratchFolder folder;
  const Network network = generate_network({20, 1});
  const std::vector<Disruption> history = made_up_history(Problem::crew, network, 4);
  const LearnOptions options = settled_for(Problem::crew, network, history.size(),
                                           {.work = folder.path(), .scenarios = 5, .scenario_work = 0.005});
  const TaskRunner runner(options);
  Scenarios scenarios(Problem::crew, network, history, options);
  const std::vector<Disruption> held = scenarios.calibration_days(runner);
  ASSERT_EQ(held.size(), 1);
  EXPECT_EQ(std::ranges::count(history, held.front()), 1);
  std::ptrdiff_t real = 0;
  for (const auto& [disruption, plan] : scenarios.solve_all(runner)) {
    EXPECT_NE(disruption, held.front());
    EXPECT_TRUE(rotations_are_flyable(network, disruption));
    EXPECT_TRUE(check_plan(Problem::crew, network, disruption, plan).legal());
    real += std::ranges::count(history, disruption);
  }
  EXPECT_EQ(real, 3);
}

TEST(SlowLearning, GivesEveryMethodALegalPlanUnderVariedRules) {
  for (unsigned seed = 0; seed < 6; ++seed) {
    const Network network = varied_network(seed % 2 == 0 ? 70 : 30, seed);
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      if (problem == Problem::crew && network.crews.empty()) {
        continue;
      }
      const test::ScratchFolder folder;
      const LearnedModel model =
          learn(problem, network, made_up_history(problem, network, 3),
                {.work = folder.path(), .scenarios = 8, .scenario_work = 0.03, .time_limits = {0.005}});
      const Disruption day = sample_disruption(problem, network, seed);
      for (const std::string& method : method_names(problem)) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << method);
        const SolveResult result =
            solve(problem, network, day,
                  {.work_limit = 0.05, .threads = 1, .method = method, .guidance = {.model = model, .threshold = 0.6}});
        EXPECT_TRUE(check_plan(problem, network, day, result.plan).legal());
        EXPECT_LE(result.lower_bound.value_or(-1e18), bounded_value(result, result.verdict) + 0.01);
        EXPECT_EQ(rejected_plans(result), 0);
      }
    }
  }
}

}  // namespace
}  // namespace irops
