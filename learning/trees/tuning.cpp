#include "learning/tuning.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <utility>

namespace irops::learning {
namespace {

/// Tuning trains many trees, so unless told otherwise it proves only those that take milliseconds.
constexpr int kMaxTunedExactDepth = 2;

/// Keeps the best of the candidates that it is shown.
class Contest {
 public:
  Contest(const Dataset& validation, const Tuning& tuning) : validation_(validation), tuning_(tuning) {}

  void enter(const Classifier& classifier, const TrainingOptions& options) {
    Metrics metrics = evaluate(classifier, validation_);
    if (!best_ || score(metrics, classifier) > score(best_->validation, best_->classifier)) {
      best_ = Tuned{classifier, options, std::move(metrics)};
    }
  }

  /// Enters a single tree, and what is left of it as the cost of a split doubles.
  void enter_with_prunings(Classifier classifier, TrainingOptions options, double mean_weight) {
    std::vector<std::pair<Classifier, TrainingOptions>> candidates{{classifier, options}};
    while (std::get<Tree>(classifier.model).leaves() > 1) {
      const Tree& tree = std::get<Tree>(classifier.model);
      options.split_cost = std::max(2 * options.split_cost, mean_weight);
      if (Tree pruned = prune(tree, classifier.class_weights, options.split_cost); pruned.leaves() < tree.leaves()) {
        classifier.set_importance(gini_gains(pruned, classifier.feature_names.size()));
        classifier.model = std::move(pruned);
        classifier.optimal = false;  // A search at this split cost might find a better one.
        candidates.emplace_back(classifier, options);
      }
    }
    std::for_each(candidates.rbegin(), candidates.rend(), [&](const auto& entry) { enter(entry.first, entry.second); });
  }

  [[nodiscard]] bool has_winner() const { return best_.has_value(); }
  Tuned winner() && { return std::move(best_).value(); }

 private:
  [[nodiscard]] std::pair<double, double> score(const Metrics& metrics, const Classifier& classifier) const {
    if (tuning_.goal == Goal::accuracy) {
      double correct = 0;
      for (std::size_t label = 0; label < metrics.classes.size(); ++label) {
        correct += metrics.classes[label].correct * classifier.class_weights[label];
      }
      return {correct, 0};
    }
    return {std::min(metrics.recall(tuning_.positive).value_or(0), tuning_.min_recall),
            metrics.assured_precision(tuning_.positive)};
  }

  const Dataset& validation_;
  const Tuning& tuning_;
  std::optional<Tuned> best_;
};

/// The options to try, from the simplest model to the most complex.
std::vector<TrainingOptions> rising_complexity(const TrainingOptions& options, const Tuning& tuning) {
  std::vector<TrainingOptions> settings;
  if (options.method == Method::logistic) {
    for (const double factor : {100.0, 10.0, 1.0, 0.1}) {
      settings.emplace_back(options).ridge *= factor;
    }
    return settings;
  }
  for (const int depth : tuning.depths) {
    if (depth < options.depth) {
      settings.emplace_back(options).depth = depth;
    }
  }
  settings.push_back(options);
  for (TrainingOptions& setting : settings) {
    if (setting.method == Method::automatic) {
      setting.method = setting.depth <= kMaxTunedExactDepth ? Method::exact : Method::local;
    }
  }
  return settings;
}

std::vector<double> cautious_weights(const TrainingOptions& options, std::size_t classes, Label positive,
                                     double caution) {
  std::vector<double> weights = options.class_weights;
  weights.resize(classes, 1.0);
  for (std::size_t label = 0; label < classes; ++label) {
    weights[label] *= label == positive ? 1 : caution;
  }
  return weights;
}

double mean_row_weight(const Dataset& data) {
  double total = 0;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    total += data.weight(row);
  }
  return total / static_cast<double>(data.rows());
}

}  // namespace

Tuned tune(const HoldOut& data, const TrainingOptions& options, const Tuning& tuning) {
  validate(data.training);
  validate(data.validation);
  const std::size_t classes = data.training.classes();
  const std::vector<double> cautions = tuning.goal == Goal::precision ? tuning.cautions : std::vector{1.0};
  if (tuning.goal == Goal::precision && (tuning.positive >= classes || cautions.empty())) {
    throw std::invalid_argument("tuning for precision needs one of the classes as positive, and a caution to try");
  }

  Contest contest(data.validation, tuning);
  std::vector<TrainingOptions> settings = rising_complexity(options, tuning);
  std::size_t trainings_left = settings.size() * cautions.size();
  for (TrainingOptions& setting : settings) {
    std::optional<Classifier> classifier;
    for (const double caution : cautions) {
      if (contest.has_winner() && options.deadline.passed()) {
        break;
      }
      setting.class_weights = cautious_weights(options, classes, tuning.positive, caution);
      setting.deadline = options.deadline.part(1.0 / static_cast<double>(trainings_left--));
      // Class weights shape a single tree, but enter the other models only when they decide.
      if (!classifier || std::holds_alternative<Tree>(classifier->model)) {
        classifier = fit(data.training, setting);
      }
      classifier->class_weights = setting.class_weights;
      if (std::holds_alternative<Tree>(classifier->model)) {
        contest.enter_with_prunings(*classifier, setting, mean_row_weight(data.training));
      } else {
        contest.enter(*classifier, setting);
      }
    }
  }
  Tuned tuned = std::move(contest).winner();
  tuned.options.deadline = options.deadline;
  return tuned;
}

}  // namespace irops::learning
