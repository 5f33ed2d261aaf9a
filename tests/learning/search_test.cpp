#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <numeric>
#include <set>

#include "examples.hpp"
#include "learning/classifier.hpp"
#include "learning/metrics.hpp"

namespace irops::learning::test {
namespace {

constexpr double kEndless = std::numeric_limits<double>::infinity();

double full_weight(const Dataset& data, const TrainingOptions& options, std::size_t row) {
  return data.weight(row) * options.class_weight(data.labels[row]);
}

/// The least cost of any tree, by trying every one.
double brute_force(const Dataset& data, const TrainingOptions& options, const std::vector<std::size_t>& rows,
                   int depth) {
  std::vector<double> totals(data.classes());
  for (const std::size_t row : rows) {
    totals[data.labels[row]] += full_weight(data, options, row);
  }
  double best = std::accumulate(totals.begin(), totals.end(), 0.0) - std::ranges::max(totals);
  for (std::size_t feature = 0; depth > 0 && best > 0 && feature < data.features(); ++feature) {
    std::set<std::pair<double, bool>> tests;
    const bool any_missing = std::ranges::any_of(rows, [&](auto row) { return std::isnan(data.value(row, feature)); });
    for (const std::size_t row : rows) {
      if (!std::isnan(data.value(row, feature))) {
        tests.insert({{data.value(row, feature), false}, {data.value(row, feature), any_missing}});
      }
    }
    for (const auto& [threshold, missing_left] : tests) {
      std::vector<std::size_t> left;
      std::vector<std::size_t> right;
      for (const std::size_t row : rows) {
        const double value = data.value(row, feature);
        ((std::isnan(value) ? missing_left : value <= threshold) ? left : right).push_back(row);
      }
      if (std::min(left.size(), right.size()) >= options.min_leaf_rows) {
        best = std::min(best, options.split_cost + brute_force(data, options, left, depth - 1) +
                                  brute_force(data, options, right, depth - 1));
      }
    }
  }
  return best;
}

int depth_below(const Tree& tree, std::size_t index) {
  const Tree::Node& node = tree.nodes[index];
  return node.is_leaf() ? 0 : 1 + std::max(depth_below(tree, node.left), depth_below(tree, node.right));
}

/// What the finished tree costs on the values themselves. Also checks its depth and the size of its leaves.
double cost_of(const Classifier& classifier, const Dataset& data, const TrainingOptions& options) {
  const Tree& tree = std::get<Tree>(classifier.model);
  double cost = options.split_cost * static_cast<double>(tree.leaves() - 1);
  std::vector<std::size_t> sizes(tree.nodes.size());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    cost += classifier.predict(data.row(row)) == data.labels[row] ? 0 : full_weight(data, options, row);
    ++sizes[tree.leaf_of(data.row(row))];
  }
  for (std::size_t index = 0; index < sizes.size(); ++index) {
    EXPECT_TRUE(!tree.nodes[index].is_leaf() || sizes[index] >= options.min_leaf_rows);
  }
  EXPECT_LE(depth_below(tree, 0), options.depth);
  return cost;
}

TrainingOptions by(Method method, int depth) {
  TrainingOptions options;
  options.method = method;
  options.depth = depth;
  return options;
}

double trained_cost(const Dataset& data, const TrainingOptions& options) {
  return cost_of(fit(data, options), data, options);
}

/// The seed chooses the kind of weights, which decides the width of the lanes, and which other options are on.
void expect_brute_force_cost(Shape shape, int depth, std::uint64_t seed) {
  SCOPED_TRACE(seed);
  std::mt19937_64 random(seed);
  shape.classes = 2 + random() % 3;
  shape.noise_percent = 10 + random() % 60;
  shape.missing_percent = random() % 4 == 0 ? 15 : 0;
  Dataset data = diagonal(shape, seed);
  TrainingOptions options = by(Method::exact, depth);
  options.restarts = 1;  // A poor first tree leaves the exact search more to find.
  for (std::size_t row = 0; row < data.rows() && seed % 4 != 0; ++row) {
    const auto draw = static_cast<double>(1 + random() % 5000);
    data.weights.push_back(seed % 4 == 1 ? std::ceil(draw / 1000) : (seed % 4 == 2 ? draw : std::sqrt(draw)));
  }
  for (std::size_t label = 0; label < data.classes() && seed % 3 == 0; ++label) {
    options.class_weights.push_back(static_cast<double>(1 + random() % 4) / 2);
  }
  options.min_leaf_rows = random() % 3 == 0 ? 2 + random() % (shape.rows / 4) : 1;
  options.split_cost = random() % 3 == 0 ? 1.5 * data.weight(0) : 0;

  std::vector<std::size_t> rows(data.rows());
  std::iota(rows.begin(), rows.end(), 0);
  const Classifier classifier = fit(data, options);
  EXPECT_TRUE(classifier.optimal);
  EXPECT_NEAR(cost_of(classifier, data, options), brute_force(data, options, rows, depth), 1e-8);
}

TEST(ExactSearch, MatchesBruteForceAtDepthsZeroAndOne) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    expect_brute_force_cost({40, 3, 0, 12, 0}, seed < 4 ? 0 : 1, seed);
  }
}

TEST(ExactSearch, MatchesBruteForceAtDepthTwo) {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    expect_brute_force_cost({60, 3, 0, seed < 24 ? 8U : 100U, 0}, 2, seed);
  }
}

TEST(ExactSearch, MatchesBruteForceAtDepthThree) {
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    expect_brute_force_cost({40, 3, 0, 7, 0}, 3, seed);
  }
}

TEST(ExactSearch, MatchesBruteForceAtDepthFour) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    expect_brute_force_cost({45, 3, 0, 4, 0}, 4, seed);
  }
}

TEST(ExactSearch, GivesOneTreeOnAnyNumberOfThreads) {
  for (const auto& [shape, depth] :
       {std::pair(Shape{4000, 6, 2, 500, 30}, 2), std::pair(Shape{200, 4, 3, 50, 40}, 3)}) {
    const Dataset data = diagonal(shape, 1);
    TrainingOptions options = by(Method::exact, depth);
    const Classifier alone = fit(data, options);
    options.threads = 2;
    EXPECT_TRUE(fit(data, options) == alone);
  }
}

TEST(ExactSearch, StoppedEarlyClaimsNoProofAndIsNoWorseThanGreedy) {
  const Dataset data = diagonal({2000, 8, 3, 1000, 50}, 2);
  const std::atomic<bool> interrupt = true;
  for (const auto& [depth, deadline] : {std::pair(2, Deadline(0)), std::pair(3, Deadline(1000, &interrupt)),
                                        std::pair(6, Deadline(0)), std::pair(6, Deadline(0.1))}) {
    TrainingOptions options = by(Method::exact, depth);
    options.restarts = 1;
    options.deadline = deadline;
    const Classifier classifier = fit(data, options);
    EXPECT_FALSE(classifier.optimal);
    EXPECT_LE(cost_of(classifier, data, options), trained_cost(data, by(Method::greedy, depth)));
  }
}

TEST(ExactSearch, SeparatesNeighbouringAndExtremeValues) {
  Dataset data = named(1, 2);
  constexpr double kLargest = std::numeric_limits<double>::max();
  data.values = {-kLargest, -0.0, 0.0, 1, std::nextafter(1.0, kEndless), kLargest};
  data.labels = {0, 1, 1, 0, 1, 0};
  EXPECT_EQ(trained_cost(data, by(Method::exact, 3)), 0);
  data.labels[1] = 0;  // No threshold parts the two zeros.
  EXPECT_EQ(trained_cost(data, by(Method::exact, 3)), 1);
}

TEST(ExactSearch, LeavesOutConstantFeaturesAndWeightlessRows) {
  Dataset data = named(3, 2);
  data.values = {7, kMissing, 65, 7, kMissing, 66, 7, kMissing, 66, 9, 1, 65.2};
  data.labels = {0, 1, 1, 1};
  data.weights = {1, 1, 1, 0};
  const Classifier classifier = fit(data, by(Method::exact, 3));
  const Tree& tree = std::get<Tree>(classifier.model);
  EXPECT_EQ(tree.leaves(), 2);
  EXPECT_EQ(tree.nodes[0].threshold, 65.5);
  EXPECT_EQ(classifier.importance, (std::vector<double>{0, 0, 1}));
  EXPECT_EQ(classifier.predict(std::vector{7.0, 0.0, kMissing}), 1) << "the side with more rows";
}

TEST(LocalSearch, BeatsGreedyWithinTheLimitsOnAnyNumberOfThreads) {
  for (const auto& [features, depth] : {std::pair(4U, 5), std::pair(40U, 5), std::pair(4U, 10)}) {
    const Dataset data = diagonal({300, features, 3, 100, 40, 2}, 3);
    TrainingOptions options = by(Method::greedy, depth);
    options.min_leaf_rows = 4;
    options.split_cost = 0.5;
    options.restarts = 6;
    const double greedy = trained_cost(data, options);
    options.method = Method::automatic;
    const Classifier classifier = fit(data, options);
    EXPECT_LT(cost_of(classifier, data, options), greedy);
    EXPECT_FALSE(classifier.optimal);
    options.threads = 2;
    EXPECT_TRUE(fit(data, options) == classifier);
  }
}

TEST(LocalSearch, SolvesTheLowestTwoLevelsExactly) {
  for (std::uint64_t seed = 0; seed < 5; ++seed) {
    const Dataset data = diagonal({200, 5, 2, 100, 70}, seed);
    TrainingOptions options = by(Method::local, 2);
    options.restarts = 1;
    EXPECT_EQ(trained_cost(data, options), trained_cost(data, by(Method::exact, 2)));
  }
}

}  // namespace
}  // namespace irops::learning::test
