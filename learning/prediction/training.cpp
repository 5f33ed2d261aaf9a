#include "learning/prediction/training.hpp"

#include <algorithm>

#include "learning/tuning.hpp"

namespace irops::learning {
namespace {

constexpr int kDeepTreeDepth = 10;
constexpr int kBoostingDepth = 4;
/// The steps of all rounds of boosting add up to this.
constexpr double kTotalBoostingStep = 8;
/// More restarts gain less than more scenarios do in the same time.
constexpr int kRestartsInPanel = 2;
/// A leaf holds at least this many rows, and this share of them, so that its probability means something.
constexpr std::size_t kFewestRowsInLeaf = 4;
constexpr double kLeastShareInLeaf = 0.002;
/// How many missed decisions one wrong one outweighs.
constexpr std::array kPanelCautions{3.0, 12.0};
constexpr std::size_t kMostPooledRows = 150'000;

}  // namespace

Examples::Examples(const std::vector<std::string>& feature_names) : test{feature_names, {"free", "fix"}} {
  fitting = {test, test};
}

void Examples::add(std::size_t day, std::span<const double> row, bool holds) {
  const std::array parts{&fitting.training, &fitting.validation, &test, &fitting.training};
  Dataset& part = *parts[day % parts.size()];
  part.values.insert(part.values.end(), row.begin(), row.begin() + std::ssize(part.feature_names));
  part.labels.push_back(holds ? kHolds : 0);
}

bool Examples::complete() const {
  return fitting.training.rows() > 0 && fitting.validation.rows() > 0 && test.rows() > 0;
}

Panel train_panel(const Examples& examples, int trees, std::uint64_t seed) {
  Panel panel;
  if (!examples.complete()) {
    return panel;
  }
  const auto rows = static_cast<double>(examples.fitting.training.rows());
  TrainingOptions options{
      .min_leaf_rows = std::max(kFewestRowsInLeaf, static_cast<std::size_t>(kLeastShareInLeaf * rows)),
      .restarts = kRestartsInPanel,
      .trees = trees,
      .learning_rate = std::min(1.0, kTotalBoostingStep / trees),
      .seed = seed};
  const Tuning tuning{.cautions = {kPanelCautions.begin(), kPanelCautions.end()}, .depths = {}};
  double to_beat = 0;
  for (const auto& [method, depth] : {std::pair{Method::local, kReadableDepth},
                                      {Method::local, kDeepTreeDepth},
                                      {Method::forest, kReadableDepth},
                                      {Method::boosted, kBoostingDepth}}) {
    options.method = method;
    options.depth = depth;
    Tuned tuned = tune(examples.fitting, options, tuning);
    // The validation rows choose, so that the test rows flatter no classifier.
    if (const double assured = tuned.validation.assured_precision(kHolds); assured > to_beat) {
      to_beat = assured;
      const Metrics::ClassTotals tested = evaluate(tuned.classifier, examples.test).classes[kHolds];
      std::ranges::fill(tuned.classifier.feature_names, "");
      panel.push_back({std::move(tuned.classifier), smoothed_share(tested.correct, tested.predicted)});
    }
  }
  return panel;
}

std::size_t pooling_stride(std::size_t rows) {
  return 1 + rows / kMostPooledRows;
}

}  // namespace irops::learning
