#include "recovery/methods/method.hpp"

#include <fmt/core.h>

#include "learning/prediction/predict.hpp"
#include "learning/rulesets/ruleset.hpp"
#include "recovery/methods/learned_rule.hpp"
#include "recovery/methods/swap.hpp"

namespace irops {
namespace {

bool predicts(const std::string& method) {
  return !is_binding(method) || method == "ml" || method == "mts";
}

/// The statistics of a database mean nothing on another network, but the general classifiers do.
void tell_of_another_network(const learning::Match& match, const SolveOptions& options) {
  const std::string fault = fmt::format(
      "the model was learned on another network: only {:.0f}% of the flights are the same", 100 * match.share);
  if (needs_model(options.method) && !predicts(options.method)) {
    throw std::invalid_argument(fmt::format("{}; learn one on this network for the method {}", fault, options.method));
  }
  if (predicts(options.method) && !options.guidance.general && options.guidance.on_warning) {
    options.guidance.on_warning(fault + "; its general classifiers are used, which name no flight");
  }
}

}  // namespace

bool is_binding(const std::string& method) {
  return method != "joint" && method != "refined" && method != "staged";
}

bool needs_model(const std::string& method) {
  return is_binding(method) && method != "swap" && method != "sequential";
}

void require_suitable_guidance(Problem problem, const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  const bool has_predictions = guidance.model || guidance.predictions;
  const auto require = [](bool holds, const std::string& fault) {
    if (!holds) {
      throw std::invalid_argument(fault);
    }
  };
  const std::string name = problem == Problem::crew ? "crew" : "integrated";
  require(!needs_model(options.method) || (predicts(options.method) ? has_predictions : guidance.model != nullptr),
          fmt::format("the method {} needs a model; make one with irops learn {}", options.method, name));
  require(!guidance.model || guidance.model->problem() == problem,
          fmt::format("the model is for the other problem; make one with irops learn {}", name));
  require(has_predictions || !wants_learned_rule(options.strategy),
          fmt::format("the branching rule learned needs a model; make one with irops learn {}", name));
  require(has_predictions || !(guidance.threshold || guidance.alpha || guidance.general || guidance.readable),
          "a threshold, alpha and the choice of classifiers need a model; give one, or leave them out");
  require(!guidance.rules || options.method == "swap", "rules of thumb break the ties of the method swap; choose it");
  require(!guidance.rules || guidance.rules->problem == problem,
          fmt::format("the rules of thumb are for the other problem; make some with irops rules learn {}", name));
  require(!is_binding(options.method) || !(options.replanning.has_standing_plan() || options.replanning.restricts()),
          fmt::format("the method {} cannot re-plan; use the default method", options.method));
  require(guidance.searches >= 1 && guidance.swap_candidates >= 0 && guidance.threshold.value_or(0) >= 0 &&
              guidance.alpha.value_or(0) >= 0,
          "a threshold, alpha and the swap candidates have to be 0 or more, and the searches 1 or more");
}

learning::Setting setting_for(const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  learning::Setting setting;
  if (guidance.model) {
    const learning::Calibration& calibration =
        guidance.model->calibration_for(options.work_limit ? *options.work_limit / kWorkPerSecond : options.time_limit);
    setting = is_binding(options.method) ? calibration.learned : calibration.search;
    setting.threshold = options.method == "freq" ? calibration.frequent.threshold : setting.threshold;
    // It is there to minimise the rules' own estimate.
    setting.weights = options.method == "staged" ? BreakWeights{} : setting.weights;
  }
  return {guidance.threshold.value_or(guidance.predictions ? 0 : setting.threshold),
          guidance.alpha.value_or(setting.alpha), guidance.weights.value_or(setting.weights)};
}

Approach approach_for(Problem problem, const Day& day, const Plan& running, const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  const std::string& method = options.method;
  const learning::Setting setting = setting_for(options);
  Approach approach{.weights = setting.weights};
  std::optional<learning::Match> match;
  if (guidance.model && !match.emplace(*guidance.model, day.network()).same_network()) {
    tell_of_another_network(*match, options);
  }
  if (guidance.predictions) {
    approach.predictions = *guidance.predictions;
  } else if (match && (setting.threshold <= 1 || wants_learned_rule(options.strategy))) {
    approach.predictions = learning::predict(*guidance.model, *match, day.network(), day.disruption(),
                                             {setting.alpha, guidance.general, guidance.readable})
                               .predictions;
  }
  if (problem == Problem::crew) {
    approach.predictions.limits.clear();
  } else {
    approach.predictions.follow_ons.clear();
  }
  if (method == "swap") {
    approach.fixings =
        problem == Problem::crew ? freeze_duties(day, running, guidance) : freeze_rotations(day, running, guidance);
  } else if (method == "freq" || method == "db-stats") {
    approach.fixings = fix_predictions(day, learning::usual_decisions(*guidance.model, *match),
                                       method == "freq" ? setting.threshold : 0);
  } else {
    approach.fixings = fix_predictions(day, approach.predictions,
                                       predicts(method) ? setting.threshold : learning::Setting::kFixNothing);
  }
  if (problem == Problem::crew && needs_model(method) && match && match->same_network() && !guidance.general) {
    approach.fixings.menus = learning::usual_duties(*guidance.model, *match, day.network());
  }
  approach.fixings.binding = is_binding(method);
  return approach;
}

}  // namespace irops
