#pragma once

#include "learning/prediction/recovery_model.hpp"
#include "studies/training/tasks.hpp"

namespace irops {

struct LessonDay {
  const Network& network;
  Disruption disruption;  ///< For the crew problem, its rotations are flyable.
  double work = 0;        ///< For each of its plans.
};

/// Solves each day with several seeds, and trains the problem's predictors on the plans that are nearly its best.
[[nodiscard]] std::vector<learning::Predictor> learn_predictors(Problem problem, const std::vector<LessonDay>& days,
                                                                const LearnOptions& options, const TaskRunner& runner);

}  // namespace irops
