#include "recovery/methods/approach.hpp"

#include <fmt/core.h>

#include <cmath>

#include "learning/prediction/answers.hpp"
#include "learning/prediction/predict.hpp"
#include "learning/rulesets/ruleset.hpp"
#include "recovery/methods/learned_rule.hpp"
#include "recovery/steps/predicted_duties.hpp"

namespace irops {
namespace {

/// Among a thousand duties at 0.95, the few wrong ones can cost a percent that only a whole search wins back. A wrong
/// delay limit can force a cancellation on the dive, which annealing seldom undoes.
constexpr double kCrewThreshold = 0.99;
constexpr double kScheduleThreshold = 0.99;

/// The statistics of a database mean nothing on another network, but the general classifiers do.
void tell_of_another_network(const Method& method, const learning::Match& match, const SolveOptions& options) {
  const std::string fault = fmt::format(
      "the model was learned on another network: only {:.0f}% of the flights are the same", 100 * match.share);
  if (method.needs == Needs::statistics) {
    throw std::invalid_argument(fmt::format("{}; learn one on this network for the method {}", fault, method.name));
  }
  if (method.predicts && !options.guidance.general && !options.guidance.model->is_general() &&
      options.guidance.on_warning) {
    options.guidance.on_warning(fault + "; its general classifiers are used, which name no flight");
  }
}

/// Drops the kinds of prediction that the method has no use for.
void keep_suitable(const Method& method, Predictions& predictions) {
  const bool crews = method.problem == Problem::crew;
  if (method.binding || method.bounded != Bounded::cost || method.one_tree) {
    predictions = crews ? Predictions{.follow_ons = std::move(predictions.follow_ons)}
                        : Predictions{.limits = std::move(predictions.limits)};
  } else if (crews) {
    predictions.rotations.clear();
    predictions.cancellations.clear();
  }
}

}  // namespace

double first_plan_threshold(Problem problem) {
  return problem == Problem::crew ? kCrewThreshold : kScheduleThreshold;
}

bool asks_predictors(const Method& method, const Day& day, const SolveOptions& options) {
  const Guidance& guidance = options.guidance;
  // They have learned only of fresh days, and for crews of single duties.
  const bool fresh = !options.replanning.start && !options.replanning.restricts() && !day.frozen() &&
                     (day.problem() == Problem::integrated || (has_single_duties(day) && day.crews_modelled()));
  return guidance.model && !guidance.model->predictors.empty() && !guidance.predictions && method.predicts &&
         !method.one_tree && fresh && setting_for(method, options).threshold <= 1;
}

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
  const bool first_plan = asks_predictors(method, day, options);
  const bool has_predictors = guidance.model && !guidance.model->predictors.empty() && !guidance.predictions;
  if (has_predictors && !first_plan && !method.binding && guidance.on_warning) {
    guidance.on_warning(
        "the model's predictors are left out: they serve no re-plan, no method exact, and no crew problem with rests, "
        "several positions or no crews");
  }
  // The default method asks a model that has predictors nothing else.
  const bool fixes = setting.threshold <= 1 && (method.binding || !has_predictors);
  if (guidance.predictions) {
    approach.predictions = *guidance.predictions;
  } else if (match && (fixes || wants_learned_rule(options.strategy))) {
    approach.predictions = learning::predict(*guidance.model, *match, day.network(), day.disruption(),
                                             {setting.alpha, guidance.general, guidance.readable})
                               .predictions;
  }
  keep_suitable(method, approach.predictions);
  Predictions to_fix = fixes || guidance.predictions ? approach.predictions : Predictions{};
  if (first_plan && day.problem() == Problem::integrated) {
    const learning::Questionnaire questions = questions_on(day);
    to_fix = learning::as_predictions(day, questions.draft,
                                      learning::answer_all(guidance.model->predictors, questions, guidance.readable));
    keep_suitable(method, to_fix);
  }
  approach.fixings = method.fix({day, guidance, setting, to_fix, match ? &*match : nullptr});
  approach.fixings.binding = method.binding;
  if (first_plan && day.problem() == Problem::crew) {
    approach.fixings.consultation = {
        guidance.model, method.binding ? first_plan_threshold(Problem::crew) : setting.threshold, guidance.readable};
  }
  return approach;
}

}  // namespace irops
