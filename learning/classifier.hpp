#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "learning/dataset.hpp"
#include "learning/options.hpp"
#include "learning/tree.hpp"

namespace irops::learning {

/// How many classes get trees of their own in an ensemble. They are the last ones: of two, only the second.
inline std::size_t scored_classes(std::size_t classes) {
  return classes == 2 ? 1 : classes;
}

/// Trees for the scored classes in turn. A class's mean score is its probability.
struct Forest {
  std::vector<Tree> trees;
  bool operator==(const Forest&) const = default;
};

/// Trees for the scored classes in turn. A class's total score is its log-odds.
struct BoostedTrees {
  std::vector<Tree> trees;
  bool operator==(const BoostedTrees&) const = default;
};

/// A class's log-odds is its intercept, plus its coefficients times the features' distances from their means.
struct Logistic {
  std::vector<double> means;
  std::vector<double> intercepts;
  std::vector<double> coefficients;  ///< Class after class.
  bool operator==(const Logistic&) const = default;
};

/// A trained model of any method. Predicting needs nothing but this value.
struct Classifier {
  std::vector<std::string> feature_names;
  std::vector<std::string> class_names;
  std::vector<double> class_weights;
  std::vector<double> importance;  ///< By feature. It adds up to 1, unless no feature is used.
  bool optimal = false;            ///< A single tree, proved to cost the least that its options allow.
  std::variant<Tree, Forest, BoostedTrees, Logistic> model;

  /// The probability of each class. Class weights do not distort it.
  [[nodiscard]] std::vector<double> predict_proba(std::span<const double> row) const;
  /// The class with the largest probability times class weight.
  [[nodiscard]] Label predict(std::span<const double> row) const { return decide(predict_proba(row)); }
  /// The same decision, from probabilities or any multiple of them.
  [[nodiscard]] Label decide(std::span<const double> probabilities) const;
  /// Sets `importance` from amounts on any scale.
  void set_importance(std::vector<double> amounts);

  bool operator==(const Classifier&) const = default;
};

/// Trains by `options.method`. Throws `std::invalid_argument` for data or options that make no sense.
[[nodiscard]] Classifier fit(const Dataset& data, const TrainingOptions& options);

/// Turns log-odds into probabilities.
void softmax(std::span<double> scores);

}  // namespace irops::learning
