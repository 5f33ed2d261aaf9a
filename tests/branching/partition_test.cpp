#include "branching/partitioning/partition.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace irops {
namespace {

using branching::Budget;
using branching::kInfinity;

constexpr int kRows = 12;

/// Some have no solution, fractional costs or negative ones.
PartitionInstance drawn_instance(unsigned seed, bool covering, int columns = 70) {
  branching::Random random(seed);
  PartitionInstance instance{.row_count = kRows, .covering = covering};
  std::vector<int> rows(kRows);
  std::iota(rows.begin(), rows.end(), 0);
  for (int column = 0; column < columns; ++column) {
    shuffle(rows, random);
    const int count = 2 + draw_below(random, 3);
    std::sort(rows.begin(), rows.begin() + count);
    instance.entries.insert(instance.entries.end(), rows.begin(), rows.begin() + count);
    const double cost = seed % 4 == 0 ? 1 : 10 + draw_below(random, 6) + (seed % 4 == 1 ? draw_fraction(random) : 0);
    instance.close_column(seed % 5 == 0 && column == 0 ? -cost : cost);
  }
  return instance;
}

/// By dynamic programming over the sets of rows.
double least_cost(const PartitionInstance& instance) {
  std::vector<double> least(1 << kRows, kInfinity);
  least[0] = 0;
  for (int column = 0; column < instance.column_count(); ++column) {
    int own = 0;
    std::ranges::for_each(instance.rows(column), [&](int row) { own |= 1 << row; });
    for (int set = (1 << kRows) - 1; set >= 0; --set) {
      if (instance.covering || (set & own) == 0) {
        least[set | own] = std::min(least[set | own], least[set] + instance.costs[column]);
      }
    }
  }
  return least.back();
}

void expect_solution(const PartitionInstance& instance, const PartitionResult& result, double optimum) {
  EXPECT_TRUE(result.proved);
  ASSERT_EQ(result.cost.has_value(), optimum < kInfinity);
  std::vector<int> covers(kRows, 0);
  double cost = 0;
  for (const int column : result.columns) {
    cost += instance.costs[column];
    std::ranges::for_each(instance.rows(column), [&](int row) { ++covers[row]; });
  }
  if (result.cost) {
    EXPECT_NEAR(cost, optimum, 1e-9);
    EXPECT_NEAR(*result.cost, optimum, 1e-9);
    EXPECT_GE(std::ranges::min(covers), 1);
    EXPECT_TRUE(instance.covering || std::ranges::max(covers) == 1);
  }
}

TEST(Partition, EveryWayOfSearchingProvesTheOptimum) {
  const std::vector<std::string>& rules = branching::built_in_plugins().rules.names();
  const std::vector<std::string>& selections = branching::built_in_plugins().selections.names();
  for (const bool covering : {false, true}) {
    std::int64_t branched = 0;
    for (unsigned seed = 0; seed < 60; ++seed) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << (covering ? ", covering" : ""));
      const PartitionInstance instance = drawn_instance(seed, covering, seed % 7 == 0 ? 20 : 70);
      const double optimum = least_cost(instance);
      PartitionOptions options{
          .strategy = {.rule = rules[seed % rules.size()], .selection = selections[seed / 4 % selections.size()]},
          .trace = {[&](const branching::NodeRecord& node) { EXPECT_LE(node.tree_bound, optimum + 1e-9); }},
          .seed = seed,
          .heuristics = seed % 3 == 0};
      const PartitionResult result = solve_partition(instance, options, Budget::of_work(10));
      expect_solution(instance, result, optimum);
      branched += result.branched;
      if (!covering) {
        options.most_dense_rows = 0;
        expect_solution(instance, solve_partition(instance, options, Budget::of_work(10)), optimum);
      }
    }
    EXPECT_GT(branched, 60);
  }
}

TEST(Partition, ACutoffHidesNothingCheaper) {
  for (unsigned seed = 1; seed < 13; ++seed) {
    const PartitionInstance instance = drawn_instance(seed, seed > 6);
    const double optimum = least_cost(instance);
    expect_solution(instance, solve_partition(instance, {.cutoff = optimum + 0.25}, Budget::of_work(10)), optimum);
    const PartitionResult none = solve_partition(instance, {.cutoff = optimum - 0.25}, Budget::of_work(10));
    EXPECT_TRUE(none.cut_off && !none.cost) << seed;
    EXPECT_NEAR(none.lower_bound.value_or(0), optimum - 0.25, 1e-9);
  }
}

TEST(Partition, ACoverTooLargeForATreeGetsDivesAndAValidBound) {
  for (unsigned seed = 1; seed < 5; ++seed) {
    const PartitionInstance instance = drawn_instance(seed, true);
    const double optimum = least_cost(instance);
    const PartitionResult result = solve_partition(instance, {.most_dense_rows = 0}, Budget::of_work(0.01));
    EXPECT_EQ(result.nodes, 0);
    EXPECT_LE(result.lower_bound.value_or(kInfinity), optimum + 1e-9);
    EXPECT_LE(result.cost.value_or(kInfinity), 1.05 * optimum);
    EXPECT_THROW(
        static_cast<void>(solve_partition(instance, {.heuristics = false, .most_dense_rows = 0}, Budget::of_work(1))),
        std::invalid_argument);
  }
}

/// Looks at all that has no side effects, and then chooses as `strong` does.
class Onlooker final : public branching::BranchingRule {
 public:
  void score(branching::NodeView& node, std::span<double> scores) override {
    const branching::NodeProgram program = node.program();
    double objective = program.constant;
    for (const branching::NodeProgram::Variable& column : program.columns) {
      objective += column.cost * column.value;
    }
    EXPECT_NEAR(objective, node.bound(), 0.1);
    const branching::Candidate& first = node.candidates().front();
    const branching::Features before = node.features(first);
    const branching::Gains priced = node.strong_gains(first, true).value();
    const branching::Gains unpriced = node.strong_gains(first, false).value();
    EXPECT_LE(priced.required, unpriced.required + 1);
    strong_->score(node, scores);
    EXPECT_EQ(node.features(first).values, before.values);
  }

 private:
  std::unique_ptr<BranchingRule> strong_ = branching::built_in_plugins().rules.make("strong");
};

TEST(Partition, LookingAtANodeChangesNothing) {
  branching::Plugins plugins = branching::built_in_plugins();
  plugins.rules.add<Onlooker>("onlooker");
  std::int64_t branched = 0;
  for (unsigned seed = 2; seed < 40; seed += 4) {
    const PartitionInstance instance = drawn_instance(seed, seed % 3 == 0);
    const auto figures = [&](const std::string& rule) {
      const Budget budget = Budget::of_work(10);
      const PartitionResult result = solve_partition(instance,
                                                     {.strategy = {.rule = rule, .plugins = &plugins},
                                                      .heuristics = false,
                                                      .most_dense_rows = seed % 3 == 1 ? 0 : kRows},
                                                     budget);
      branched += result.branched;
      return std::tuple(result.nodes, result.lp_iterations, result.pricing_rounds, result.columns, budget.work_done());
    };
    EXPECT_EQ(figures("onlooker"), figures("strong")) << seed;
  }
  EXPECT_GT(branched, 10);
}

}  // namespace
}  // namespace irops
