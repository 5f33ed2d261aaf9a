#pragma once

#include "branching/node_view.hpp"

// Written by bench/train_branching_rule.py, from 4117 candidates of 144 nodes.

namespace irops::branching {

/// The chance that full strong branching puts a candidate near the best.
[[nodiscard]] inline double chance_near_best(const Features& features) {
  if (features[Feature::tasks_for] <= 1.4 && features[Feature::cost_difference] <= 0.315 &&
      features[Feature::columns_against] <= 1.5) {
    return 0.133;
  }
  if (features[Feature::tasks_for] <= 1.4 && features[Feature::cost_difference] <= 0.315 &&
      features[Feature::columns_against] > 1.5) {
    return 0.297;
  }
  if (features[Feature::tasks_for] <= 1.4 && features[Feature::cost_difference] > 0.315 &&
      features[Feature::cost_difference] <= 1.075) {
    return 0.147;
  }
  if (features[Feature::tasks_for] <= 1.4 && features[Feature::cost_difference] > 0.315 &&
      features[Feature::cost_difference] > 1.075) {
    return 0.489;
  }
  if (features[Feature::tasks_for] > 1.4 && features[Feature::cost_difference] <= 0.085 &&
      features[Feature::kind] <= 0.5) {
    return 0.309;
  }
  if (features[Feature::tasks_for] > 1.4 && features[Feature::cost_difference] <= 0.085 &&
      features[Feature::kind] > 0.5) {
    return 0.183;
  }
  if (features[Feature::tasks_for] > 1.4 && features[Feature::cost_difference] > 0.085 &&
      features[Feature::tasks_against] <= 0.88) {
    return 0.136;
  }
  return 0.331;
}

}  // namespace irops::branching
