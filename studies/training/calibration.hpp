#pragma once

#include "learning/prediction/recovery_model.hpp"
#include "studies/training/tasks.hpp"

namespace irops {

/// For each time limit, the weights and then the thresholds and alpha that cost least on the days given.
/// The options are settled, and the model has a calibration, of any value.
[[nodiscard]] std::vector<learning::Calibration> calibrate(const LearnedModel& model, const Network& network,
                                                           const std::vector<Disruption>& days,
                                                           const LearnOptions& options, const TaskRunner& runner);

}  // namespace irops
