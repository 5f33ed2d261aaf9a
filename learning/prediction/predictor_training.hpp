#pragma once

#include "learning/prediction/questions.hpp"

namespace irops::learning {

/// A day to learn from.
struct Lesson {
  Questionnaire questions;
  /// What each of several good plans decides. A decision is right if any of them has it, so that a tie is no error.
  std::vector<Predictions> plans;
  Table<FlightId, Minutes> draft_delays;  ///< From each flight's earliest departure.
  Table<FlightId, double> dual_shares;    ///< For crews: the cover duals, as shares of `kLargestDual`.
};

/// The problem's predictors, with only their subjects and limits set.
[[nodiscard]] std::vector<Predictor> untrained_predictors(Problem problem);

/// Three lessons in four train it, and the fourth calibrates it. Nothing if either part has no question for it.
[[nodiscard]] std::optional<Predictor> trained(Predictor predictor, std::span<const Lesson> lessons,
                                               std::uint64_t seed);

/// Fits confidences to pairs of a probability and whether it held: an isotonic regression on bins of some size, each
/// smoothed by Laplace's rule.
void calibrate_confidence(CalibratedClassifier& classifier, std::vector<std::pair<double, double>> outcomes);

}  // namespace irops::learning
