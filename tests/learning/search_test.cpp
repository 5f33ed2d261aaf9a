#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <bit>
#include <cmath>
#include <limits>
#include <map>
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

/// The least cost of any tree, by trying every one. A set of rows is the bits of one word.
class BruteForce {
 public:
  BruteForce(const Dataset& data, const TrainingOptions& options) : data_(data), options_(options) {
    for (std::size_t feature = 0; feature < data.features(); ++feature) {
      for (std::size_t pivot = 0; pivot < data.rows(); ++pivot) {
        std::uint64_t passing = 0;
        std::uint64_t missing = 0;
        for (std::size_t row = 0; row < data.rows(); ++row) {
          passing |= data.value(row, feature) <= data.value(pivot, feature) ? std::uint64_t{1} << row : 0;
          missing |= std::isnan(data.value(row, feature)) ? std::uint64_t{1} << row : 0;
        }
        left_sets_.insert({passing, passing | missing});
      }
    }
  }

  double least_cost(std::uint64_t rows, int depth) {
    const auto [known, is_new] = costs_.try_emplace({rows, depth});
    double& best = known->second;
    if (!is_new) {
      return best;
    }
    std::vector<double> totals(data_.classes());
    for (std::uint64_t rest = rows; rest != 0; rest &= rest - 1) {
      totals[data_.labels[std::countr_zero(rest)]] += full_weight(data_, options_, std::countr_zero(rest));
    }
    best = std::accumulate(totals.begin(), totals.end(), 0.0) - std::ranges::max(totals);
    for (auto left = left_sets_.begin(); depth > 0 && left != left_sets_.end(); ++left) {
      const int smaller = std::min(std::popcount(rows & *left), std::popcount(rows & ~*left));
      if (static_cast<std::size_t>(smaller) >= options_.min_leaf_rows) {
        best = std::min(
            best, options_.split_cost + least_cost(rows & *left, depth - 1) + least_cost(rows & ~*left, depth - 1));
      }
    }
    return best;
  }

 private:
  const Dataset& data_;
  const TrainingOptions& options_;
  std::set<std::uint64_t> left_sets_;
  std::map<std::pair<std::uint64_t, int>, double> costs_;
};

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

  const double least = BruteForce(data, options).least_cost((std::uint64_t{1} << data.rows()) - 1, depth);
  const Classifier classifier = fit(data, options);
  EXPECT_TRUE(classifier.optimal);
  EXPECT_NEAR(cost_of(classifier, data, options), least, 1e-8);
}

TEST(ExactSearch, MatchesBruteForceAtDepthsZeroAndOne) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    expect_brute_force_cost({40, 3, 0, 12, 0}, seed < 4 ? 0 : 1, seed);
  }
}

TEST(ExactSearch, MatchesBruteForceAtDepthTwo) {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    expect_brute_force_cost({50, 3, 0, seed < 24 ? 8U : 50U, 0}, 2, seed);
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
