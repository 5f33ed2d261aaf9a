#include "learning/classifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "learning/trees/ensembles.hpp"
#include "learning/trees/logistic.hpp"
#include "learning/trees/single_tree.hpp"

namespace irops::learning {
namespace {

void scale_to_one(std::span<double> amounts) {
  const double total = std::accumulate(amounts.begin(), amounts.end(), 0.0);
  for (double& amount : amounts) {
    amount = total > 0 ? amount / total : 0;
  }
}

std::vector<double> total_scores(const std::vector<Tree>& trees, std::span<const double> row, std::size_t classes) {
  std::vector<double> scores(classes);
  const auto scored = std::span(scores).last(scored_classes(classes));
  for (std::size_t index = 0; index < trees.size(); ++index) {
    scored[index % scored.size()] += trees[index].outputs[trees[index].leaf_of(row)];
  }
  return scores;
}

std::vector<double> probabilities_from(const Tree& tree, std::span<const double> row, std::size_t /*classes*/) {
  const auto weights = tree.output(tree.leaf_of(row));
  std::vector<double> shares(weights.begin(), weights.end());
  scale_to_one(shares);
  return shares;
}

std::vector<double> probabilities_from(const Forest& forest, std::span<const double> row, std::size_t classes) {
  std::vector<double> scores = total_scores(forest.trees, row, classes);
  if (classes == 2) {
    scores[0] = static_cast<double>(forest.trees.size()) - scores[1];
  }
  for (double& score : scores) {
    score = std::max(score, std::numeric_limits<double>::min());  // If no tree votes, all classes are alike.
  }
  scale_to_one(scores);
  return scores;
}

std::vector<double> probabilities_from(const BoostedTrees& boosted, std::span<const double> row, std::size_t classes) {
  std::vector<double> scores = total_scores(boosted.trees, row, classes);
  softmax(scores);
  return scores;
}

std::vector<double> probabilities_from(const Logistic& logistic, std::span<const double> row, std::size_t classes) {
  std::vector<double> scores = logistic.intercepts;
  for (std::size_t feature = 0; feature < row.size(); ++feature) {
    const double distance = std::isnan(row[feature]) ? 0 : row[feature] - logistic.means[feature];
    for (std::size_t label = 0; label < classes; ++label) {
      scores[label] += logistic.coefficients[label * row.size() + feature] * distance;
    }
  }
  softmax(scores);
  return scores;
}

void validate(const TrainingOptions& options, std::size_t classes) {
  const auto require = [](bool holds, const char* name, double value, const std::string& allowed) {
    if (!holds || !std::isfinite(value)) {
      throw std::invalid_argument(fmt::format("{} is {}; it must be {}", name, value, allowed));
    }
  };
  require(options.depth >= 0 && options.depth <= kMaxDepth, "depth", options.depth, fmt::format("0 to {}", kMaxDepth));
  require(options.min_leaf_rows >= 1 && options.min_leaf_rows <= std::numeric_limits<std::uint32_t>::max(),
          "min_leaf_rows", static_cast<double>(options.min_leaf_rows), "a number of rows, 1 or more");
  require(options.split_cost >= 0, "split_cost", options.split_cost, "0 or more");
  require(options.restarts >= 0, "restarts", options.restarts, "0 or more");
  require(options.trees >= 1, "trees", options.trees, "1 or more");
  require(options.learning_rate > 0, "learning_rate", options.learning_rate, "above 0");
  require(options.ridge > 0, "ridge", options.ridge, "above 0");
  require(options.threads >= 1, "threads", options.threads, "1 or more");
  require(options.class_weights.empty() || options.class_weights.size() == classes, "the number of class weights",
          static_cast<double>(options.class_weights.size()), fmt::format("0 or {}", classes));
  for (const double weight : options.class_weights) {
    require(weight > 0, "a class weight", weight, "above 0");
  }
}

}  // namespace

void softmax(std::span<double> scores) {
  const double highest = std::ranges::max(scores);
  for (double& score : scores) {
    score = score == highest ? 1 : std::exp(score - highest);  // The test also covers an infinite score.
  }
  scale_to_one(scores);
}

std::vector<double> Classifier::predict_proba(std::span<const double> row) const {
  if (row.size() != feature_names.size()) {
    throw std::invalid_argument(
        fmt::format("the row has {} values, and the model {} features", row.size(), feature_names.size()));
  }
  return std::visit([&](const auto& kind) { return probabilities_from(kind, row, class_names.size()); }, model);
}

Label Classifier::decide(std::span<const double> probabilities) const {
  std::size_t best = 0;
  for (std::size_t label = 1; label < probabilities.size(); ++label) {
    best = probabilities[label] * class_weights[label] > probabilities[best] * class_weights[best] ? label : best;
  }
  return static_cast<Label>(best);
}

void Classifier::set_importance(std::vector<double> amounts) {
  importance = std::move(amounts);
  scale_to_one(importance);
}

Classifier fit(const Dataset& data, const TrainingOptions& options) {
  validate(data);
  validate(options, data.classes());
  Classifier classifier{data.feature_names, data.class_names, options.class_weights, {}, false, {}};
  classifier.class_weights.resize(data.classes(), 1.0);

  std::vector<double> gains(data.features());
  // Where nothing can be learned, every method gives the one leaf that holds the shares of the classes.
  const bool trivial = data.classes() == 1 || data.features() == 0 || options.depth == 0;
  if (!trivial && options.method == Method::forest) {
    classifier.model = fit_forest(data, options, gains);
  } else if (!trivial && options.method == Method::boosted) {
    classifier.model = fit_boosted_trees(data, options, gains);
  } else if (!trivial && options.method == Method::logistic) {
    classifier.model = fit_logistic(data, options, gains);
  } else {
    FittedTree fitted = fit_single_tree(data, options);
    gains = gini_gains(fitted.tree, data.features());
    classifier.optimal = fitted.optimal;
    classifier.model = std::move(fitted.tree);
  }
  classifier.set_importance(std::move(gains));
  return classifier;
}

}  // namespace irops::learning
