#pragma once

#include "recovery/methods/method.hpp"

// From a method and the caller's guidance to what is fixed before the search.

namespace irops {

/// Units of work that two cores do in a second. Calibrations are for seconds on two cores.
inline constexpr double kWorkPerSecond = 1.7;

/// Throws std::invalid_argument if the options do not suit the method.
void require_suitable_guidance(const Method& method, const SolveOptions& options);

/// The model's calibration for the method and limit, under what the caller has set.
[[nodiscard]] learning::Setting setting_for(const Method& method, const SolveOptions& options);

/// The least confidence at which a model's predictors fix a decision, unless its calibration or the caller differs.
[[nodiscard]] double first_plan_threshold(Problem problem);

/// Whether the solve would consult the predictors of its model.
[[nodiscard]] bool asks_predictors(const Method& method, const Day& day, const SolveOptions& options);

struct Approach {
  Predictions predictions;  ///< Fixed or not.
  Fixings fixings;
  BreakWeights weights;
};

[[nodiscard]] Approach approach_for(const Method& method, const Day& day, const SolveOptions& options);

}  // namespace irops
