#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "learning/prediction/predictions.hpp"

// Public, through recovery/guidance.hpp: what a solve is told beforehand. See docs/learning.md.

namespace irops {

namespace learning {
struct RecoveryModel;
struct Ruleset;
}  // namespace learning

// Handles, whose contents are internal. They can be shared between threads.
using LearnedModel = std::shared_ptr<const learning::RecoveryModel>;
using RulesOfThumb = std::shared_ptr<const learning::Ruleset>;

/// What is left unset comes from the model's calibration for the time limit.
struct Guidance {
  LearnedModel model;
  std::optional<Predictions> predictions;  ///< The caller's own, in place of the model's. All are fixed by default.
  std::optional<double> threshold;         ///< The least confidence of a decision that is fixed.
  std::optional<double> alpha;
  std::optional<BreakWeights> weights;
  bool general = false;     ///< Only the classifiers that name no flight.
  bool readable = false;    ///< Only trees of depth 5 or less.
  int searches = 2;         ///< That mts runs at once.
  int swap_candidates = 2;  ///< That swap frees for each broken duty or rotation.
  RulesOfThumb rules;       ///< They break swap's ties.
  std::function<void(const std::string&)> on_warning;
};

}  // namespace irops
