#pragma once

#include "learning/prediction/recovery_model.hpp"
#include "recovery/plan/fixings.hpp"
#include "recovery/solve.hpp"

// A method is a list of decisions taken before the search starts. The options here have a method named.

namespace irops {

/// Units of work that two cores do in a second. Calibrations are for seconds on two cores.
inline constexpr double kWorkPerSecond = 1.7;

/// Whether it is one of those that keep what they fix, as the thesis's do.
[[nodiscard]] bool is_binding(const std::string& method);
[[nodiscard]] bool needs_model(const std::string& method);

/// Throws std::invalid_argument if the guidance does not suit the problem or the method.
void require_suitable_guidance(Problem problem, const SolveOptions& options);

/// The model's calibration for the method and limit, under what the caller has set.
[[nodiscard]] learning::Setting setting_for(const SolveOptions& options);

struct Approach {
  Predictions predictions;  ///< Fixed or not.
  Fixings fixings;
  BreakWeights weights;
};

/// `running` is the plan in which delays run.
[[nodiscard]] Approach approach_for(Problem problem, const Day& day, const Plan& running, const SolveOptions& options);

}  // namespace irops
