#include "learning/prediction/predictor_training.hpp"

#include <algorithm>
#include <cmath>

#include "learning/prediction/training.hpp"

namespace irops::learning {
namespace {

constexpr std::array kPredictedLimits{Minutes{0}, Minutes{20}, Minutes{60}};
constexpr std::size_t kLessonsPerHeldOut = 4;

/// A solve asks each ensemble thousands of times, and a general model has to be small.
constexpr int kEnsembleTrees = 50;
constexpr int kEnsembleDepth = 5;
constexpr double kEnsembleStep = 0.25;
constexpr double kEnsembleRidge = 20;
constexpr int kPredictorTreeDepth = 4;
constexpr std::size_t kMostEnsembleRows = 80'000;
constexpr std::size_t kMostTreeRows = 10'000;
constexpr std::size_t kRowsPerLeastLeaf = 200;
/// A tree is to find what is safe to fix, so a wrong decision outweighs this many missed ones.
constexpr double kTreeCaution = 9;

constexpr std::size_t kCalibrationBins = 60;
constexpr std::size_t kFewestInBin = 50;

/// From 0 to 1: whether the decision holds, or a dual's share.
struct Target {
  const Question* question;
  double value;
};

/// Marks the lesson's questions whose decision the plan has.
void mark_held(const Predictor& predictor, const Lesson& lesson, const Predictions& plan, std::vector<double>& held) {
  const std::size_t flights = lesson.draft_delays.size();
  Table<FlightId, FlightId> next(flights);
  for (const PredictedFollowOn& each : plan.follow_ons) {
    next[each.first] = each.second;
  }
  Table<FlightId, std::optional<Minutes>> delays(flights);
  for (const PredictedLimit& each : plan.limits) {
    delays[each.flight] = each.limit;
  }
  const auto holds = [&](const Topic& topic) {
    switch (predictor.subject) {
      case Subject::follow_on:
        return next[topic.flight] == topic.next;
      case Subject::duty:
        return std::ranges::binary_search(plan.duties, topic.crew, {}, &PredictedDuty::crew);
      case Subject::rotation:
        return std::ranges::binary_search(plan.rotations, topic.tail, {}, &PredictedRotation::tail);
      case Subject::cancellation:
        return !delays[topic.flight];
      default:
        // A cancelled flight keeps any limit, but counting it so would teach a limit to the flights in most trouble.
        return delays[topic.flight].value_or(Minutes::max()) <=
               (predictor.subject == Subject::limit ? predictor.limit : lesson.draft_delays[topic.flight]);
    }
  };
  const Questions& questions = lesson.questions.on(predictor.subject);
  for (std::size_t each = 0; each < questions.size(); ++each) {
    held[each] = holds(questions[each].topic) ? 1 : held[each];
  }
}

void add_targets(const Predictor& predictor, const Lesson& lesson, std::vector<Target>& targets) {
  const Questions& questions = lesson.questions.on(predictor.subject);
  const bool is_dual = predictor.subject == Subject::cover_dual;
  std::vector<double> held(questions.size(), 0);
  for (const Predictions& plan : is_dual ? std::span<const Predictions>{} : lesson.plans) {
    mark_held(predictor, lesson, plan, held);
  }
  for (std::size_t each = 0; each < questions.size(); ++each) {
    targets.push_back({&questions[each], is_dual ? lesson.dual_shares[questions[each].topic.flight] : held[each]});
  }
}

/// A share is a row of each class, weighted by it and by its rest, so that the fitted probability is its mean.
Dataset dataset_of(Subject subject, const std::vector<Target>& targets, std::size_t most) {
  Dataset data{names_of(feature_names_of(subject)), {"free", "fix"}};
  const std::size_t rows = std::min(most, targets.size());
  for (std::size_t row = 0; row < rows; ++row) {
    const auto& [question, value] = targets[row * targets.size() / rows];
    for (const auto& [label, weight] : {std::pair{kHolds, value}, std::pair{Label{0}, 1 - value}}) {
      if (weight > 0) {
        data.values.insert(data.values.end(), question->row.begin(), question->row.end());
        data.labels.push_back(label);
        data.weights.push_back(weight);
      }
    }
  }
  return data;
}

std::vector<std::pair<double, double>> outcomes_of(const Classifier& classifier, const std::vector<Target>& targets) {
  std::vector<std::pair<double, double>> outcomes;
  outcomes.reserve(targets.size());
  for (const auto& [question, value] : targets) {
    outcomes.emplace_back(classifier.predict_proba(question->row)[kHolds], value);
  }
  return outcomes;
}

double explained_variance(const std::vector<std::pair<double, double>>& outcomes) {
  double sum = 0;
  double squares = 0;
  double errors = 0;
  for (const auto& [probability, value] : outcomes) {
    sum += value;
    squares += value * value;
    errors += std::pow(value - probability, 2);
  }
  const double spread = squares - sum * sum / static_cast<double>(outcomes.size());
  return errors < spread ? 1 - errors / spread : 0;
}

}  // namespace

std::vector<Predictor> untrained_predictors(Problem problem) {
  if (problem == Problem::crew) {
    return {{Subject::follow_on}, {Subject::duty}, {Subject::no_hold}, {Subject::cover_dual}};
  }
  std::vector<Predictor> predictors{{Subject::rotation}, {Subject::cancellation}};
  for (const Minutes limit : kPredictedLimits) {
    predictors.push_back({Subject::limit, limit});
  }
  return predictors;
}

void calibrate_confidence(CalibratedClassifier& classifier, std::vector<std::pair<double, double>> outcomes) {
  struct Bin {
    double from = 0;
    double hits = 0;
    double trials = 0;

    [[nodiscard]] double share() const { return smoothed_share(hits, trials); }
  };
  std::ranges::sort(outcomes);
  const std::size_t size = std::max(kFewestInBin, outcomes.size() / kCalibrationBins);
  std::vector<Bin> bins;
  for (std::size_t each = 0; each < outcomes.size();) {
    Bin bin{outcomes[each].first};
    do {
      bin.hits += outcomes[each++].second;
      ++bin.trials;
    } while (each < outcomes.size() &&
             (bin.trials < static_cast<double>(size) || outcomes[each].first == outcomes[each - 1].first));
    for (; !bins.empty() && bins.back().share() >= bin.share(); bins.pop_back()) {
      bin = {bins.back().from, bins.back().hits + bin.hits, bins.back().trials + bin.trials};
    }
    bins.push_back(bin);
  }
  classifier.probabilities.clear();
  classifier.confidences.clear();
  for (const Bin& bin : bins) {
    classifier.probabilities.push_back(bin.from);
    classifier.confidences.push_back(bin.share());
  }
}

std::optional<Predictor> trained(Predictor predictor, std::span<const Lesson> lessons, std::uint64_t seed) {
  std::vector<Target> training;
  std::vector<Target> held_out;
  for (std::size_t lesson = 0; lesson < lessons.size(); ++lesson) {
    add_targets(predictor, lessons[lesson], lesson % kLessonsPerHeldOut == 1 ? held_out : training);
  }
  if (training.empty() || held_out.empty()) {
    return std::nullopt;
  }
  const bool is_dual = predictor.subject == Subject::cover_dual;
  const TrainingOptions options{.method = Method::boosted,
                                .depth = kEnsembleDepth,
                                .trees = kEnsembleTrees,
                                .learning_rate = kEnsembleStep,
                                .ridge = kEnsembleRidge,
                                .seed = seed};
  predictor.ensemble.classifier = fit(dataset_of(predictor.subject, training, kMostEnsembleRows), options);
  const Dataset few = dataset_of(predictor.subject, training, kMostTreeRows);
  // Gini's impurity is the variance of a share, which the errors that the optimal trees count are not.
  predictor.tree.classifier = fit(few, {.method = is_dual ? Method::greedy : Method::local,
                                        .depth = kPredictorTreeDepth,
                                        .min_leaf_rows = 1 + few.rows() / kRowsPerLeastLeaf,
                                        .class_weights = {is_dual ? 1 : kTreeCaution, 1},
                                        .restarts = 1,
                                        .seed = seed});
  predictor.skill = explained_variance(outcomes_of(predictor.ensemble.classifier, held_out));
  for (CalibratedClassifier* each : {&predictor.ensemble, &predictor.tree}) {
    std::ranges::fill(each->classifier.feature_names, "");
    if (!is_dual) {
      calibrate_confidence(*each, outcomes_of(each->classifier, held_out));
    }
  }
  return predictor;
}

}  // namespace irops::learning
