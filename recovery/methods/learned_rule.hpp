#pragma once

#include "branching/plugins.hpp"
#include "learning/prediction/predictions.hpp"

namespace irops {

/// Whether the strategy names the rule `learned`, and has none of that name of its own.
[[nodiscard]] bool wants_learned_rule(const branching::Strategy& strategy);

/// Adds the rule `learned`, which branches on the fractional decision that is predicted with most confidence.
void add_learned_rule(const Predictions& predictions, branching::Plugins& plugins);

}  // namespace irops
