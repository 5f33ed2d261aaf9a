#include <gtest/gtest.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <stdexcept>
#include <vector>

#include "branching/branch_and_price.hpp"

namespace irops::branch_and_price {
namespace {

constexpr int kTasks = 9;
constexpr double kNoSolution = 1e30;

/// Its pricer offers only the first improving column of a list, and every column uses one of resource 0.
class Listed : public Model {
 public:
  Listed(unsigned seed, bool ordered, int most_columns = kTasks) : ordered_(ordered), most_columns_(most_columns) {
    branching::Random random(seed);
    for (int set = 1; set < 1 << kTasks; ++set) {
      const int size = std::popcount(static_cast<unsigned>(set));
      if (size == 1 || (size <= 3 && draw_below(random, 3) == 0)) {
        Column& column = columns_.emplace_back(Column{1e4 * (3 + size + draw_fraction(random)), {}, {{0, 1}}});
        for (int task = 0; task < kTasks; ++task) {
          if ((set >> task & 1) != 0) {
            column.tasks.push_back(task);
          }
        }
        shuffle(column.tasks, random);
      }
    }
  }

  Master master() override {
    return {.tasks = kTasks, .resources = 1, .ordered = ordered_, .constraints = {{{{0, -1}}, -1.0 * most_columns_}}};
  }

  std::vector<Column> price(const Pricing& pricing) override {
    const auto found = std::ranges::find_if(
        columns_, [&](const Column& column) { return pricing.allows(column) && pricing.reduced_cost(column) < -1e-4; });
    return found == columns_.end() ? std::vector<Column>{} : std::vector{*found};
  }

  [[nodiscard]] double optimum(int covered = 0, int used = 0) const {
    double least = covered == (1 << kTasks) - 1 ? 0 : kNoSolution;
    for (const Column& column : columns_) {
      int own = 0;
      std::ranges::for_each(column.tasks, [&](int task) { own |= 1 << task; });
      if (used < most_columns_ && (own & covered) == 0 && (own & (covered + 1)) != 0) {
        least = std::min(least, column.cost + optimum(covered | own, used + 1));
      }
    }
    return least;
  }

 private:
  bool ordered_;
  int most_columns_;
  std::vector<Column> columns_;
};

TEST(OwnProblem, ProvesTheOptimumOnPairsAndOnFollowOns) {
  for (const bool ordered : {false, true}) {
    int nodes = 0;
    for (unsigned seed = 0; seed < 12; ++seed) {
      Listed model(seed, ordered, 4);
      const Result result = search(model, {.seed = seed % 2});
      EXPECT_EQ(result.status, Status::optimal) << seed;
      EXPECT_NEAR(result.cost.value_or(0), model.optimum(), 1e-3) << seed;
      EXPECT_LE(result.tree.root_bound.value_or(kNoSolution), model.optimum() + 1e-3);
      nodes += result.tree.nodes;
    }
    EXPECT_GT(nodes, 24);
  }
}

TEST(OwnProblem, LimitsAndInfeasibilityProveNothing) {
  Listed model(1, false);
  EXPECT_EQ(search(model, {.node_limit = 0}).status, Status::node_limit);
  EXPECT_EQ(search(model, {.time_limit = 0}).status, Status::time_limit);
  EXPECT_EQ(search(model, {.cutoff = model.optimum() - 1}).status, Status::cutoff);
  EXPECT_EQ(search(model, {.cutoff = model.optimum() + 1}).status, Status::optimal);
  Listed infeasible(1, false, 2);
  const Result result = search(infeasible);
  EXPECT_EQ(result.status, Status::finished);
  EXPECT_FALSE(result.cost);
}

/// Three tasks in a cycle of pairs, whose relaxation takes half of each.
struct Triangle : Model {
  Master master() override { return {.tasks = 3, .resources = 1, .whole_costs = true}; }
  std::vector<Column> price(const Pricing& pricing) override {
    std::vector<Column> columns = all;
    std::erase_if(columns, [&](const Column& column) { return obeys && !pricing.allows(column); });
    return columns;
  }
  std::vector<Constraint> separate(const std::vector<ColumnValue>& /*relaxed*/) override { return cuts; }
  std::vector<Column> heuristic(const std::vector<ColumnValue>& /*relaxed*/) override { return guess; }

  std::vector<Column> all{
      {2, {0, 1}, {{0, 1}}}, {2, {1, 2}, {{0, 1}}}, {2, {0, 2}, {{0, 1}}}, {5, {0}}, {6, {1}}, {7, {2}}};
  std::vector<Constraint> cuts;
  std::vector<Column> guess;
  bool obeys = true;
};

TEST(OwnProblem, ACutClosesTheRootAndAHeuristicGivesASolutionThere) {
  Triangle model;
  EXPECT_FALSE(search(model, {.node_limit = 1}).cost);
  model.guess = {model.all[0], model.all[5]};
  EXPECT_EQ(search(model, {.node_limit = 1}).cost, 9);
  model.cuts = {{{{0, -1}}, -1}};
  const Result result = search(model);
  EXPECT_EQ(result.cost, 7);
  EXPECT_EQ(result.tree.nodes, 1);
}

TEST(OwnProblem, ABreachOfTheContractIsNamed) {
  const std::vector<std::pair<std::function<void(Triangle&)>, std::string>> faults{
      {[](Triangle& model) { model.obeys = false; }, "break a branching decision"},
      {[](Triangle& model) {
         model.all[0].tasks = {0, 3};
       },
       "the tasks [0, 3]"},
      {[](Triangle& model) { model.all[0].cost = 2.5; }, "costs 2.5"},
      {[](Triangle& model) {
         model.cuts = {{{{1, 1}}, 0}};
       },
       "resource 1"},
      {[](Triangle& model) { model.guess = {model.all[0]}; }, "has task 2 in 0 columns"}};
  for (const auto& [spoil, words] : faults) {
    Triangle model;
    spoil(model);
    try {
      static_cast<void>(search(model));
      ADD_FAILURE() << words;
    } catch (const std::invalid_argument& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  }
}

}  // namespace
}  // namespace irops::branch_and_price
