#include "learning/rulesets/extraction.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "learning/prediction/follow_on_training.hpp"
#include "learning/prediction/limit_training.hpp"

namespace irops::learning {
namespace {

/// More is no longer a rule of thumb.
constexpr std::size_t kMostConditions = 3;
constexpr std::array kRuleLimits{Minutes{30}, Minutes{45}, Minutes{60}};
/// Shares of the rows: the least in a leaf, and what a split has to put right.
constexpr double kLeastLeafShare = 0.01;
constexpr double kSplitCostShare = 0.002;
constexpr int kAggregateRestarts = 4;

struct Coverage {
  double support = 0;
  double precision = 0;
};

Coverage coverage_of(const RuleOfThumb& rule, const Dataset& data) {
  double covered = 0;
  double right = 0;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (std::ranges::all_of(rule.conditions,
                            [&](const Condition& each) { return each.holds(data.value(row, each.feature)); })) {
      ++covered;
      right += (data.labels[row] == kHolds) == (rule.advice != Advice::avoid) ? 1 : 0;
    }
  }
  return {covered / static_cast<double>(data.rows()), right / std::max(1.0, covered)};
}

/// The conditions on the way to each node, where they are few enough. People get whole numbers.
void collect_paths(const Tree& tree, std::size_t index, const std::vector<Condition>& path,
                   std::vector<std::vector<Condition>>& paths) {
  const Tree::Node& node = tree.nodes[index];
  if (node.is_leaf()) {
    return;
  }
  for (const Comparison side : {Comparison::at_most, Comparison::over}) {
    std::vector<Condition> longer = path;
    std::erase_if(longer,
                  [&](const Condition& each) { return each.feature == node.feature && each.comparison == side; });
    longer.push_back({node.feature, side, std::floor(node.threshold)});
    if (longer.size() <= kMostConditions) {
      paths.push_back(longer);
      collect_paths(tree, side == Comparison::at_most ? node.left : node.right, longer, paths);
    }
  }
}

/// The path of the best weighted relative accuracy (Lavrač, Flach and Zupan, 1999), with the gain in precision squared,
/// as a rule that is often wrong is of no use however much it covers.
std::optional<RuleOfThumb> best_rule(const Classifier& tree, const Examples& examples, RuleOfThumb rule) {
  std::vector<std::vector<Condition>> paths;
  collect_paths(std::get<Tree>(tree.model), 0, {}, paths);
  const double base = coverage_of(rule, examples.fitting.validation).precision;
  std::optional<RuleOfThumb> best;
  double best_score = 0;
  for (const std::vector<Condition>& path : paths) {
    rule.conditions = path;
    const auto [support, precision] = coverage_of(rule, examples.fitting.validation);
    if (const double score = support * std::pow(std::max(0.0, precision - base), 2); score > best_score) {
      best_score = score;
      best = rule;
    }
  }
  if (best) {
    const auto [support, precision] = coverage_of(*best, examples.test);
    rule.conditions.clear();
    best->remark = fmt::format("support {:.1f}%, precision {:.1f}%, against {:.1f}% overall", 100 * support,
                               100 * precision, 100 * coverage_of(rule, examples.test).precision);
  }
  return best;
}

/// The classes weigh the same, or the tree would be one leaf for the usual one.
Classifier aggregate_tree(const Dataset& data, std::uint64_t seed, int threads) {
  const auto rows = static_cast<double>(data.rows());
  const double holding = smoothed_share(static_cast<double>(std::ranges::count(data.labels, kHolds)), rows);
  return fit(data, {.method = Method::local,
                    .depth = kReadableDepth,
                    .min_leaf_rows = 1 + static_cast<std::size_t>(kLeastLeafShare * rows),
                    .split_cost = kSplitCostShare * rows,
                    .class_weights = {1 / (2 * (1 - holding)), 1 / (2 * holding)},
                    .restarts = kAggregateRestarts,
                    .seed = seed,
                    .threads = threads});
}

}  // namespace

Insights extract_rules(Problem problem, const Network& network, Database database, std::uint64_t seed, int threads) {
  Insights insights{.ruleset = {problem}};
  const auto study = [&](std::string name, const Examples& examples, const std::vector<RuleOfThumb>& advice,
                         const std::vector<Condition>& scope) {
    if (!examples.complete()) {
      return;
    }
    insights.trees.push_back({std::move(name), aggregate_tree(examples.fitting.training, seed, threads)});
    for (const RuleOfThumb& each : advice) {
      if (std::optional<RuleOfThumb> rule = best_rule(insights.trees.back().classifier, examples, each)) {
        rule->conditions.insert(rule->conditions.begin(), scope.begin(), scope.end());
        insights.ruleset.rules.push_back(std::move(*rule));
      }
    }
  };
  if (problem == Problem::crew) {
    const FollowOnTraining training(network, database);
    for (int quarter = 1; quarter <= kQuarters; ++quarter) {
      study(fmt::format("quarter-{}", quarter), training.pooled(kAggregateFollowOnFeatures, quarter),
            {{Advice::prefer}, {Advice::avoid}},
            {{kAggregateFollowOnFeatures, Comparison::equal, static_cast<double>(quarter)}});
    }
  } else {
    const LimitTraining training(network, database);
    for (const Minutes limit : kRuleLimits) {
      study(fmt::format("limit-{}", limit.count()), training.pooled(kAggregateFlightFeatures, limit),
            {{Advice::limit, limit}}, {});
    }
  }
  return insights;
}

}  // namespace irops::learning
