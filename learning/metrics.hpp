#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "learning/classifier.hpp"

namespace irops::learning {

/// How a classifier does on some rows. Shares go by the rows' own weights, without class weights.
struct Metrics {
  struct ClassTotals {
    double actual = 0;
    double predicted = 0;
    double correct = 0;
    std::size_t predicted_rows = 0;
  };

  std::size_t rows = 0;
  std::size_t misclassified = 0;
  std::vector<ClassTotals> classes;

  [[nodiscard]] double accuracy() const;
  /// The share of the predictions of this class that are right; none if it is never predicted.
  [[nodiscard]] std::optional<double> precision(Label label) const;
  /// The share of this class that is predicted as such; none if it has no rows.
  [[nodiscard]] std::optional<double> recall(Label label) const;
  /// The precision that the number of predictions supports with 95% confidence (Wilson's lower bound).
  [[nodiscard]] double assured_precision(Label label) const;
};

/// The data must have the classifier's features and classes.
[[nodiscard]] Metrics evaluate(const Classifier& classifier, const Dataset& data);

}  // namespace irops::learning
