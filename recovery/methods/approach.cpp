#include "recovery/methods/approach.hpp"

#include <fmt/core.h>

#include <cmath>

#include "learning/prediction/predict.hpp"
#include "learning/rulesets/ruleset.hpp"
#include "recovery/methods/learned_rule.hpp"

namespace irops {
namespace {

/// The statistics of a database mean nothing on another network, but the general classifiers do.
void tell_of_another_network(const Method& method, const learning::Match& match, const SolveOptions& options) {
  const std::string fault = fmt::format(
      "the model was learned on another network: only {:.0f}% of the flights are the same", 100 * match.share);
  if (method.needs == Needs::statistics) {
    throw std::invalid_argument(fmt::format("{}; learn one on this network for the method {}", fault, method.name));
  }
  if (method.predicts && !options.guidance.general && options.guidance.on_warning) {
    options.guidance.on_warning(fault + "; its general classifiers are used, which name no flight");
  }
}

}  // namespace

Fixings fix_confident_predictions(const Evidence& evidence) {
  return fix_predictions(evidence.day, evidence.predictions, evidence.setting.threshold);
}

void require_suitable_guidance(const Method& method, const SolveOptions& options) {
  const Problem problem = method.problem;
  const Guidance& guidance = options.guidance;
  const bool has_predictions = guidance.model || guidance.predictions;
  const auto require = [](bool holds, const std::string& fault) {
    if (!holds) {
      throw std::invalid_argument(fault);
    }
  };
  const std::string name = problem == Problem::crew ? "crew" : "integrated";
  require(method.needs == Needs::nothing ||
              (method.needs == Needs::predictions ? has_predictions : guidance.model != nullptr),
          fmt::format("the method {} needs a model; make one with irops learn {}", method.name, name));
  require(!guidance.model || guidance.model->problem() == problem,
          fmt::format("the model is for the other problem; make one with irops learn {}", name));
  require(has_predictions || !wants_learned_rule(options.strategy),
          fmt::format("the branching rule learned needs a model; make one with irops learn {}", name));
  require(has_predictions || !(guidance.threshold || guidance.alpha || guidance.general || guidance.readable),
          "a threshold, alpha and the choice of classifiers need a model; give one, or leave them out");
  require(!guidance.rules || method.takes_rules, "rules of thumb break the ties of the method swap; choose it");
  require(!guidance.rules || guidance.rules->problem == problem,
          fmt::format("the rules of thumb are for the other problem; make some with irops rules learn {}", name));
  require(!method.binding || !(options.replanning.has_standing_plan() || options.replanning.restricts() ||
                               options.replanning.max_changes),
          fmt::format("the method {} cannot re-plan; use the default method", method.name));
  require(!options.cutoff || method.one_tree, "a cutoff is for the method exact; choose it, or leave the cutoff out");
  require(options.node_limit.value_or(0) >= 0 && !std::isnan(options.cutoff.value_or(0)),
          "a node limit has to be 0 or more, and a cutoff a number");
  require(guidance.searches >= 1 && guidance.swap_candidates >= 0 && guidance.threshold.value_or(0) >= 0 &&
              guidance.alpha.value_or(0) >= 0,
          "a threshold, alpha and the swap candidates have to be 0 or more, and the searches 1 or more");
}

learning::Setting setting_for(const Method& method, const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  learning::Setting setting;
  if (guidance.model) {
    const learning::Calibration& calibration =
        guidance.model->calibration_for(options.work_limit ? *options.work_limit / kWorkPerSecond : options.time_limit);
    setting = method.setting(calibration);
  }
  return {guidance.threshold.value_or(guidance.predictions ? 0 : setting.threshold),
          guidance.alpha.value_or(setting.alpha), guidance.weights.value_or(setting.weights)};
}

Approach approach_for(const Method& method, const Day& day, const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  const learning::Setting setting = setting_for(method, options);
  Approach approach{.weights = setting.weights};
  std::optional<learning::Match> match;
  if (guidance.model && !match.emplace(*guidance.model, day.network()).same_network()) {
    tell_of_another_network(method, *match, options);
  }
  if (guidance.predictions) {
    approach.predictions = *guidance.predictions;
  } else if (match && (setting.threshold <= 1 || wants_learned_rule(options.strategy))) {
    approach.predictions = learning::predict(*guidance.model, *match, day.network(), day.disruption(),
                                             {setting.alpha, guidance.general, guidance.readable})
                               .predictions;
  }
  if (day.problem() == Problem::crew) {
    approach.predictions.limits.clear();
  } else {
    approach.predictions.follow_ons.clear();
  }
  approach.fixings = method.fix({day, guidance, setting, approach.predictions, match ? &*match : nullptr});
  approach.fixings.binding = method.binding;
  return approach;
}

}  // namespace irops
