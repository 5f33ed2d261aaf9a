#include "learning/classifier.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>
#include <numeric>
#include <stdexcept>

#include "examples.hpp"
#include "instances/input_error.hpp"
#include "learning/metrics.hpp"
#include "learning/model_file.hpp"
#include "learning/rules.hpp"
#include "learning/tuning.hpp"

namespace irops::learning::test {
namespace {

TrainingOptions small_model(Method method) {
  TrainingOptions options;
  options.method = method;
  options.depth = method == Method::exact ? 3 : 5;
  options.restarts = 2;
  options.trees = 15;
  options.learning_rate = 0.4;
  return options;
}

class EveryMethod : public testing::TestWithParam<Method> {};

TEST_P(EveryMethod, LearnsARuleAndFindsItsFeatures) {
  for (const std::size_t classes : {2, 3}) {
    const Shape shape{400, 4, classes, 20, 0, 2};
    const Classifier classifier = fit(diagonal(shape, 1), small_model(GetParam()));
    const Dataset unseen = diagonal(shape, 2);
    EXPECT_GT(evaluate(classifier, unseen).accuracy(), 0.75);
    EXPECT_GT(classifier.importance[0] + classifier.importance[1], 0.8);
    EXPECT_NEAR(std::accumulate(classifier.importance.begin(), classifier.importance.end(), 0.0), 1, 1e-9);
    const std::vector<double> probabilities = classifier.predict_proba(std::vector{19.0, 19.0, kMissing, 0.0});
    EXPECT_NEAR(std::accumulate(probabilities.begin(), probabilities.end(), 0.0), 1, 1e-9);
    EXPECT_GT(probabilities.back(), 0.7);
  }
}

TEST_P(EveryMethod, KeepsProbabilitiesTrueToRowWeightsAndDecidesByClassWeights) {
  Dataset data = named(1, 2);
  for (int row = 0; row < 400; ++row) {
    data.values.push_back(5);
    data.labels.push_back(static_cast<Label>(row % 2));
    data.weights.push_back(row % 2 == 0 ? 3 : 1);
  }
  TrainingOptions options = small_model(GetParam());
  EXPECT_EQ(fit(data, options).predict(data.row(0)), 0);
  options.class_weights = {1, 5};
  const Classifier classifier = fit(data, options);
  EXPECT_NEAR(classifier.predict_proba(data.row(0))[1], 0.25, 0.02);
  EXPECT_EQ(classifier.predict(data.row(0)), 1);
}

TEST_P(EveryMethod, TellsApartValuesThatAFloatCannot) {
  Dataset data = named(1, 2);
  for (int row = 0; row < 60; ++row) {
    data.values.push_back(1.2e12 + row % 2);
    data.labels.push_back(static_cast<Label>(row % 2));
  }
  EXPECT_EQ(evaluate(fit(data, small_model(GetParam())), data).misclassified, 0);
}

TEST_P(EveryMethod, CopesWithOneRowOrOneClass) {
  for (const std::size_t classes : {1, 3}) {
    Dataset data = named(2, classes);
    data.values = {1, kMissing};
    data.labels = {static_cast<Label>(classes - 1)};
    const Classifier classifier = fit(data, small_model(GetParam()));
    EXPECT_TRUE(decode_classifier(encode_classifier(classifier), "m") == classifier);
    EXPECT_GT(classifier.predict_proba(data.row(0)).back(), 0.3);
  }
}

TEST_P(EveryMethod, IsRepeatableAndSurvivesSaving) {
  const Dataset data = diagonal({100, 3, 3, 20, 20, 5}, 3);
  const Classifier classifier = fit(data, small_model(GetParam()));
  EXPECT_TRUE(fit(data, small_model(GetParam())) == classifier);
  EXPECT_TRUE(decode_classifier(encode_classifier(classifier), "m") == classifier);
}

/// The chance of the second class is the first feature over 11, so caution buys precision.
Dataset graded(std::size_t rows, std::uint64_t seed) {
  Dataset data = diagonal({rows, 2, 2, 12, 0}, seed);
  for (std::size_t row = 0; row < rows; ++row) {
    data.labels[row] = static_cast<double>(row % 11) < data.value(row, 0) ? 1 : 0;
  }
  return data;
}

TEST_P(EveryMethod, TunedForPrecisionIsMorePreciseOnUnseenRows) {
  const HoldOut data = hold_out(graded(1200, 4), 0.3, 0);
  TrainingOptions options = small_model(GetParam());
  options.depth = 3;
  Tuning tuning;
  tuning.min_recall = 0.25;
  const Tuned precise = tune(data, options, tuning);
  tuning.goal = Goal::accuracy;
  const Tuned accurate = tune(data, options, tuning);
  const Dataset unseen = graded(5000, 5);
  EXPECT_GT(evaluate(precise.classifier, unseen).precision(1), evaluate(accurate.classifier, unseen).precision(1));
  EXPECT_GE(precise.validation.recall(1), 0.25);
  EXPECT_EQ(precise.validation.precision(1), evaluate(precise.classifier, data.validation).precision(1));
}

INSTANTIATE_TEST_SUITE_P(Classifier, EveryMethod,
                         testing::Values(Method::exact, Method::local, Method::forest, Method::boosted,
                                         Method::logistic),
                         [](const auto& method) { return std::to_string(static_cast<int>(method.param)); });

TEST(Logistic, RecoversTheLogOddsOfTwoGroups) {
  Dataset data = named(1, 2);
  data.values = {10, 10, 14, 14};
  data.labels = {0, 1, 0, 1};
  data.weights = {4, 1, 1, 9};
  TrainingOptions options = small_model(Method::logistic);
  options.ridge = 1e-6;
  const Classifier classifier = fit(data, options);
  EXPECT_NEAR(classifier.predict_proba(std::vector{10.0})[1], 0.2, 1e-3);
  EXPECT_NEAR(classifier.predict_proba(std::vector{12.0})[1], 0.6, 1e-3);  // Odds of 1/4 and 9 meet at 3/2.
}

TEST(Tuning, PrunesANoisyTreeToItsOneTrueSplit) {
  Dataset data = diagonal({800, 3, 2, 100, 100}, 6);
  for (std::size_t row = 0; row < data.rows(); ++row) {
    data.labels[row] = (data.value(row, 2) < 50) == (row % 10 == 0) ? 1 : 0;
  }
  Tuning tuning;
  tuning.goal = Goal::accuracy;
  tuning.depths.clear();
  const Tuned tuned = tune(hold_out(data, 0.5, 0), small_model(Method::greedy), tuning);
  EXPECT_EQ(std::get<Tree>(tuned.classifier.model).leaves(), 2);
  EXPECT_GT(tuned.options.split_cost, 0);
}

TEST(Tuning, HoldsOutAShareOfEachClassButNeverItsLastRow) {
  Dataset data = named(0, 3);
  data.labels = {0, 0, 0, 0, 0, 0, 1, 1, 2};
  const HoldOut parts = hold_out(data, 0.5, 1);
  EXPECT_EQ(parts.validation.labels, (std::vector<Label>{0, 0, 0, 1}));
  EXPECT_EQ(parts.training.labels, (std::vector<Label>{0, 0, 0, 1, 2}));
}

TEST(Metrics, TrustManyRightPredictionsMoreThanAFew) {
  const Metrics metrics{0, 0, {{2, 2, 2, 2}, {100, 100, 90, 100}}};
  EXPECT_NEAR(metrics.assured_precision(0), 0.425, 1e-3);
  EXPECT_NEAR(metrics.assured_precision(1), 0.840, 1e-3);
}

TEST(Fit, RefusesWhatMakesNoSense) {
  using Spoil = std::function<void(Dataset&, TrainingOptions&)>;
  for (const Spoil& spoil : std::vector<Spoil>{
           [](Dataset&data, TrainingOptions&) { data.values.pop_back(); },
           [](Dataset&data, TrainingOptions&) { data.values[0] = INFINITY; },
           [](Dataset&data, TrainingOptions&) { data.labels[0] = 2; },
           [](Dataset&data, TrainingOptions&) { data.weights.assign(data.rows(), 0); },
           [](Dataset&data, TrainingOptions&) { data.weights.assign(data.rows(), kMissing); },
           [](Dataset&, TrainingOptions&options) { options.depth = kMaxDepth + 1; },
           [](Dataset&, TrainingOptions&options) { options.min_leaf_rows = 0; },
           [](Dataset&, TrainingOptions&options) { options.class_weights = {1}; },
       }) {
    Dataset data = diagonal({10, 2, 2, 5, 0}, 0);
    TrainingOptions options;
    spoil(data, options);
    EXPECT_THROW(static_cast<void>(fit(data, options)), std::invalid_argument);
  }
}

Classifier follow_on_tree() {
  Dataset data{{"delay", "routed"}, {"no", "yes"}, {}, {1, 1, 1, 0, 0, 0, 1, 1}, {}};
  data.values = {5, 0, 65, 0, kMissing, 0, 66, 0, 70, 0, 90, 0, 66, 1, 95, 1};
  TrainingOptions options;
  options.depth = 2;
  options.method = Method::greedy;
  return fit(data, options);
}

TEST(Rules, SpellOutEveryBranch) {
  EXPECT_EQ(describe(follow_on_tree()),
            "if delay <= 65.5 or missing: predict yes  (probability 100.0%, 37.5% of rows)\n"
            "if delay > 65.5:\n"
            "  if routed <= 0.5: predict no  (probability 100.0%, 37.5% of rows)\n"
            "  if routed > 0.5: predict yes  (probability 100.0%, 25.0% of rows)\n");
}

/// The message with which the bytes are refused, or nothing.
std::string refusal_of(const std::string& bytes) {
  try {
    const Classifier classifier = decode_classifier(bytes, "m");
    EXPECT_LT(classifier.predict(std::vector<double>(classifier.feature_names.size())), classifier.class_names.size());
    EXPECT_FALSE(describe(classifier).empty());
    return "";
  } catch (const InputError& error) {
    return error.what();
  }
}

TEST(ModelFile, RefusesEveryTruncationAndEveryAlteredByte) {
  const std::string bytes = encode_classifier(follow_on_tree());
  EXPECT_EQ(refusal_of(bytes), "");
  for (std::size_t position = 1; position < bytes.size(); ++position) {
    EXPECT_NE(refusal_of(bytes.substr(0, position)).find("cut short"), std::string::npos) << position;
    std::string altered = bytes;
    altered[position] ^= 2;
    EXPECT_NE(refusal_of(altered), "") << position;
  }
  EXPECT_NE(refusal_of(bytes + '\0').find("too long"), std::string::npos);
  EXPECT_NE(refusal_of("a,b\n1,2\n").find("not a model"), std::string::npos);
  EXPECT_NE(refusal_of(seal({kClassifierFormat.magic, 2}, "")).find("newer irops"), std::string::npos);
}

TEST(ModelFile, RefusesMalformedContentBehindARightChecksum) {
  const std::string bytes = encode_classifier(follow_on_tree());
  const std::string payload(unseal(kClassifierFormat, bytes, "m").bytes);
  for (std::size_t position = 0; position < payload.size(); ++position) {
    std::string altered = payload;
    altered[position] = '\x7f';
    const std::string refusal = refusal_of(seal(kClassifierFormat, altered));
    EXPECT_TRUE(refusal.empty() || refusal.starts_with("m: the model is malformed")) << refusal;
  }
  Classifier looped = follow_on_tree();
  std::get<Tree>(looped.model).nodes[2].right = 2;
  EXPECT_NE(refusal_of(encode_classifier(looped)).find("do not form a tree"), std::string::npos);
}

}  // namespace
}  // namespace irops::learning::test
