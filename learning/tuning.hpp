#pragma once

#include <cstdint>
#include <vector>

#include "learning/classifier.hpp"
#include "learning/metrics.hpp"

namespace irops::learning {

enum class Goal : std::uint8_t { accuracy, precision };

/// What to aim for on validation data, and what to try. Each depth and caution of a single tree is one training.
struct Tuning {
  Goal goal = Goal::precision;
  Label positive = 1;  ///< The class whose predictions must be right.
  /// Precision comes cheap to a model that hardly ever predicts the class. One that finds less of it is a last resort.
  double min_recall = 0.1;
  /// For precision: how many missed positives one false positive is to weigh.
  std::vector<double> cautions = {1, 3, 9};
  /// Those below the depth in the options are tried, and that depth itself.
  std::vector<int> depths = {1, 2, 3, 5, 7, 10};
};

struct Tuned {
  Classifier classifier;    ///< Trained on the training rows alone, so that `validation` describes this very model.
  TrainingOptions options;  ///< With the depth, class weights, split cost and ridge that were chosen.
  Metrics validation;       ///< A little flattering, as these rows also made the choice.
};

/// Trains candidates of rising complexity, and returns the first that does best on the validation rows.
[[nodiscard]] Tuned tune(const HoldOut& data, const TrainingOptions& options, const Tuning& tuning);

}  // namespace irops::learning
