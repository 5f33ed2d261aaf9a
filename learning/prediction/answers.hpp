#pragma once

#include "learning/prediction/questions.hpp"

namespace irops::learning {

/// The predictor of dual values estimates them as a share of this many minutes of pay. Few are larger.
inline constexpr double kLargestDual = 400;

/// It points into a model and a questionnaire.
struct Answer {
  const Predictor* predictor = nullptr;
  const Question* question = nullptr;
  double probability = 0;
  double value = 0;  ///< The confidence, or for `Subject::cover_dual` the dual value.
};

/// Each predictor's answer to each of its questions. With `readable`, the trees answer in place of the ensembles.
[[nodiscard]] std::vector<Answer> answer_all(std::span<const Predictor> predictors, const Questionnaire& questions,
                                             bool readable);

/// A flight that no crew holds has the limit that keeps it at its time in the draft.
[[nodiscard]] Predictions as_predictions(const Day& day, const Timetable& draft, std::span<const Answer> answers);

}  // namespace irops::learning
