#include "learning/metrics.hpp"

#include <cmath>
#include <stdexcept>

namespace irops::learning {

double Metrics::accuracy() const {
  double correct = 0;
  double total = 0;
  for (const ClassTotals& totals : classes) {
    correct += totals.correct;
    total += totals.actual;
  }
  return total > 0 ? correct / total : 0;
}

std::optional<double> Metrics::precision(Label label) const {
  const ClassTotals& totals = classes.at(label);
  return totals.predicted > 0 ? std::optional(totals.correct / totals.predicted) : std::nullopt;
}

std::optional<double> Metrics::recall(Label label) const {
  const ClassTotals& totals = classes.at(label);
  return totals.actual > 0 ? std::optional(totals.correct / totals.actual) : std::nullopt;
}

double Metrics::assured_precision(Label label) const {
  constexpr double kNormalQuantile = 1.645;
  const double share = precision(label).value_or(0);
  if (share == 0) {
    return 0;
  }
  const double doubt = kNormalQuantile * kNormalQuantile / static_cast<double>(classes[label].predicted_rows);
  return (share + doubt / 2 - std::sqrt(doubt * (share * (1 - share) + doubt / 4))) / (1 + doubt);
}

Metrics evaluate(const Classifier& classifier, const Dataset& data) {
  if (data.feature_names != classifier.feature_names || data.class_names != classifier.class_names) {
    throw std::invalid_argument("the data must have the features and classes that the classifier was trained on");
  }
  Metrics metrics;
  metrics.classes.resize(data.classes());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    const double weight = data.weight(row);
    if (weight == 0) {
      continue;
    }
    const Label predicted = classifier.predict(data.row(row));
    const bool correct = predicted == data.labels[row];
    ++metrics.rows;
    metrics.misclassified += correct ? 0 : 1;
    metrics.classes.at(data.labels[row]).actual += weight;
    metrics.classes[predicted].predicted += weight;
    metrics.classes[predicted].correct += correct ? weight : 0;
    ++metrics.classes[predicted].predicted_rows;
  }
  return metrics;
}

}  // namespace irops::learning
