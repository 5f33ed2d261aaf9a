#pragma once

#include <string_view>

#include "learning/prediction/matching.hpp"
#include "learning/prediction/recovery_model.hpp"
#include "recovery/steps/step.hpp"

namespace irops {

/// What a method may base its fixings on.
struct Evidence {
  const Day& day;
  const Guidance& guidance;
  const learning::Setting& setting;
  const Predictions& predictions;  ///< For its problem, whether they are to be fixed or not.
  const learning::Match* match;    ///< Of the model to the network; null with no model.
};

/// What a method cannot do without.
enum class Needs {
  nothing,
  predictions,  ///< A model's, or the caller's own.
  statistics,   ///< Those of a model that was learned on this network.
};

/// Fixes the predictions that reach the threshold.
[[nodiscard]] Fixings fix_confident_predictions(const Evidence& evidence);

/// A way to solve one problem. To add one, write a file that makes its value, and list it in registry.cpp.
struct Method {
  std::string_view name;
  Problem problem = Problem::crew;
  Step (*steps)(const Context&) = nullptr;
  /// The decisions that it takes before the search. They reach the models through `Reduction`.
  Fixings (*fix)(const Evidence&) = fix_confident_predictions;
  /// Its part of a model's calibration.
  learning::Setting (*setting)(const learning::Calibration&) = [](const learning::Calibration& all) {
    return all.search;
  };
  /// If set, the method is these searches run at once, and the best of their plans.
  std::vector<SolveOptions> (*searches)(const SolveOptions&) = nullptr;

  Needs needs = Needs::nothing;
  bool predicts = true;      ///< It uses the predictions that it is given.
  bool binding = false;      ///< It keeps its fixings to the end, as the thesis's methods do. It then cannot re-plan.
  bool takes_rules = false;  ///< Rules of thumb break its ties.
  bool prices_changes = false;  ///< It takes the rules' change prices, unless it is given others.
  Bounded bounded = Bounded::cost;
  bool proves = true;     ///< It minimises what its bound is on, so that a closed gap is an optimum.
  bool one_tree = false;  ///< It is one tree and nothing else, for experiments. Only such a method takes a cutoff.
  bool honours_details = false;  ///< On a day that has any, `detailed_steps` run around its own.
};

/// The problem's methods, the default first.
[[nodiscard]] std::vector<Method> methods_for(Problem problem);
/// An empty name is the default's. Throws std::invalid_argument for an unknown one.
[[nodiscard]] Method method_named(Problem problem, std::string_view name);

}  // namespace irops
