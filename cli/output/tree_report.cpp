#include "cli/output/tree_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <numeric>
#include <vector>

#include "learning/rules.hpp"

namespace irops::cli {
namespace {

using learning::Classifier;
using learning::Label;
using learning::Metrics;
using learning::printable;

constexpr std::size_t kMostFeaturesListed = 10;

std::string share_text(std::optional<double> share) {
  return share ? fmt::format("{:.1f}%", 100 * *share) : "-";
}

std::string metrics_text(const std::string& title, const Classifier& classifier, const Metrics& metrics) {
  std::string text = fmt::format("\n{}: {} of {} rows misclassified, accuracy {}\n  precision  recall  class\n", title,
                                 metrics.misclassified, metrics.rows, share_text(metrics.accuracy()));
  for (std::size_t label = 0; label < metrics.classes.size(); ++label) {
    text +=
        fmt::format("  {:>9}  {:>6}  {}\n", share_text(metrics.precision(static_cast<Label>(label))),
                    share_text(metrics.recall(static_cast<Label>(label))), printable(classifier.class_names[label]));
  }
  return text;
}

std::string importance_text(const Classifier& classifier) {
  std::vector<std::size_t> features(classifier.importance.size());
  std::iota(features.begin(), features.end(), 0);
  std::erase_if(features, [&](std::size_t feature) { return classifier.importance[feature] == 0; });
  std::ranges::stable_sort(features, {}, [&](std::size_t feature) { return -classifier.importance[feature]; });
  features.resize(std::min(features.size(), kMostFeaturesListed));
  std::string text = features.empty() ? "" : "\nImportance\n";
  for (const std::size_t feature : features) {
    text += fmt::format("  {:>6}  {}\n", share_text(classifier.importance[feature]),
                        printable(classifier.feature_names[feature]));
  }
  return text;
}

/// A tuned tree is at most optimal for the rows that were not held out.
bool is_proved(const TreeReport& report) {
  return report.classifier.optimal && !report.validation;
}

std::string outcome_text(const TreeReport& report) {
  const learning::TrainingOptions& options = report.options;
  if (is_proved(report)) {
    return fmt::format("The tree is proved optimal for depth {}.", options.depth);
  }
  std::string text = report.stopped ? "Training was stopped early; this is the best so far. " : "";
  if (report.validation) {
    const std::string complexity = options.method == learning::Method::logistic
                                       ? fmt::format("ridge {:g}", options.ridge)
                                       : fmt::format("depth {}, split cost {:g}", options.depth, options.split_cost);
    return text + fmt::format("Validation chose {} and class weights {:g}.", complexity,
                              fmt::join(options.class_weights, " : "));
  }
  return text + (std::holds_alternative<learning::Tree>(report.classifier.model) ? "The tree is not proved optimal."
                                                                                 : "The model is trained.");
}

nlohmann::ordered_json metrics_json(const Classifier& classifier, const Metrics& metrics) {
  using Object = nlohmann::ordered_json;
  const auto or_null = [](std::optional<double> share) { return share ? Object(*share) : Object(); };
  Object json = {{"misclassified", metrics.misclassified}, {"rows", metrics.rows}, {"accuracy", metrics.accuracy()}};
  for (std::size_t label = 0; label < metrics.classes.size(); ++label) {
    json["precision"][classifier.class_names[label]] = or_null(metrics.precision(static_cast<Label>(label)));
    json["recall"][classifier.class_names[label]] = or_null(metrics.recall(static_cast<Label>(label)));
  }
  return json;
}

}  // namespace

std::string tree_text(const TreeReport& report) {
  const Classifier& classifier = report.classifier;
  std::string text = fmt::format("Predicting column \"{}\" from {} features\n\n{}{}", printable(report.target),
                                 classifier.feature_names.size(), describe(classifier), importance_text(classifier));
  text += metrics_text(report.validation ? "Whole file" : "Training", classifier, report.training);
  text += report.validation ? metrics_text("Validation", classifier, *report.validation) : "";
  text += report.test ? metrics_text("Test", classifier, *report.test) : "";
  return text + fmt::format("\n{} Done after {:.2f} s.\n", outcome_text(report), report.seconds);
}

std::string tree_json(const TreeReport& report) {
  const Classifier& classifier = report.classifier;
  auto json = metrics_json(classifier, report.training);
  json["optimal"] = is_proved(report);
  json["stopped"] = report.stopped && !is_proved(report);
  json["seconds"] = report.seconds;
  json["training_seconds"] = report.training_seconds;
  json["target"] = report.target;
  json["depth"] = report.options.depth;
  json["split_cost"] = report.options.split_cost;
  for (std::size_t label = 0; label < classifier.class_names.size(); ++label) {
    json["class_weights"][classifier.class_names[label]] = classifier.class_weights[label];
  }
  if (const auto* tree = std::get_if<learning::Tree>(&classifier.model)) {
    json["leaves"] = tree->leaves();
  }
  json["rules"] = describe(classifier);
  json["importance"] = nlohmann::ordered_json::object();
  for (std::size_t feature = 0; feature < classifier.importance.size(); ++feature) {
    if (classifier.importance[feature] > 0) {
      json["importance"][classifier.feature_names[feature]] = classifier.importance[feature];
    }
  }
  if (report.validation) {
    json["validation"] = metrics_json(classifier, *report.validation);
  }
  if (report.test) {
    json["test"] = metrics_json(classifier, *report.test);
  }
  return json.dump(2) + "\n";
}

}  // namespace irops::cli
