#pragma once

#include "learning/prediction/questions.hpp"
#include "recovery/steps/step.hpp"

namespace irops {

/// Whether a flight needs one crew, and a crew flies one duty. Only then do the crews have predictors and a first plan.
[[nodiscard]] bool has_single_duties(const Day& day);

/// What a model's predictors are asked of a fresh day. The draft is the one that a solve starts from, given the time.
[[nodiscard]] learning::Questionnaire questions_on(const Day& day);

/// Where there are predictions, a first plan on the day that they reduce comes before `rest`. Its length goes with what
/// they leave open, and not with the limit. Unless they are binding, `rest` then runs with nothing fixed.
[[nodiscard]] Step after_predicted_duties(const Context& context, Step rest);

}  // namespace irops
