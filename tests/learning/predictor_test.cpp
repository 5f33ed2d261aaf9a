#include <gtest/gtest.h>

#include <random>

#include "instances/generator/generator.hpp"
#include "instances/input_error.hpp"
#include "learning/prediction/answers.hpp"
#include "learning/prediction/general_models.hpp"
#include "learning/prediction/predictor_training.hpp"
#include "learning/prediction/profiles.hpp"

namespace irops::learning {
namespace {

TEST(Confidence, IsHowOftenAProbabilityHeld) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> uniform;
  std::vector<std::pair<double, double>> outcomes(20'000);
  for (auto& [probability, held] : outcomes) {
    probability = uniform(random);
    held = uniform(random) < probability * probability ? 1 : 0;
  }
  CalibratedClassifier overconfident;
  calibrate_confidence(overconfident, outcomes);
  EXPECT_TRUE(std::ranges::is_sorted(overconfident.confidences));
  for (const double probability : {0.0, 0.3, 0.6, 0.9}) {
    EXPECT_NEAR(overconfident.confidence(probability), probability * probability, 0.06);
  }
  EXPECT_LT(overconfident.confidence(1), 1);
}

/// Of 200 flights, the first half wait in one plan only, and a quarter in both.
Lesson lesson_with_ties() {
  Lesson lesson{.plans = {{}, {}}};
  for (int flight = 0; flight < 200; ++flight) {
    std::vector<double> row(feature_names_of(Subject::no_hold).size(), 0);
    row.front() = flight;
    lesson.questions.flights.push_back({{FlightId(flight)}, row});
    lesson.draft_delays.add(Minutes{0});
    lesson.dual_shares.add(flight < 100 ? 0.2 : 0.7);
    lesson.plans[0].limits.push_back({FlightId(flight), Minutes{flight < 100 ? 10 : 0}});
    lesson.plans[1].limits.push_back({FlightId(flight), Minutes{flight < 50 ? 10 : 0}});
  }
  return lesson;
}

TEST(Predictors, CountATieAsRightAndEstimateDuals) {
  const std::vector<Lesson> lessons(4, lesson_with_ties());
  const std::vector<Predictor> predictors{trained({Subject::no_hold}, lessons, 0).value(),
                                          trained({Subject::cover_dual}, lessons, 0).value()};
  for (const bool readable : {false, true}) {
    const std::vector<Answer> answers = answer_all(predictors, lessons.front().questions, readable);
    EXPECT_LT(answers[10].value, 0.1);
    EXPECT_GT(answers[70].value, 0.95);
    EXPECT_NEAR(answers[210].value, 0.2 * kLargestDual, 8);
    EXPECT_NEAR(answers[390].value, 0.7 * kLargestDual, 8);
  }
  EXPECT_FALSE(trained({Subject::duty}, lessons, 0));
}

TEST(Predictors, AreStoredInFormatTwoAndChecked) {
  for (const bool for_crews : {true, false}) {
    const std::string_view bytes = general_model_bytes(for_crews);
    RecoveryModel model = decode_recovery_model(bytes, "general");
    EXPECT_EQ(model.predictors.size(), untrained_predictors(model.problem()).size());
    EXPECT_EQ(encode_recovery_model(model), bytes);
    model.predictors.front().ensemble.confidences.pop_back();
    EXPECT_THROW(static_cast<void>(decode_recovery_model(encode_recovery_model(model), "altered")), InputError);
    model.predictors.clear();
    const std::string without = encode_recovery_model(model);
    EXPECT_EQ(unseal(kRecoveryModelFormat, without, "without").version, 1);
  }
}

TEST(Profiles, StressedSamplesHaveTroubleThatTheHistoryLacks) {
  const Network network = generate_network({400, 1});
  const std::vector<Disruption> calm{no_disruption(network)};
  const ScenarioSampler sampler(network, calm, 0);
  std::size_t outages = 0;
  std::ptrdiff_t absences = 0;
  std::ptrdiff_t late = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Disruption integrated = sampler.stressed_sample(Problem::integrated, seed);
    EXPECT_FALSE(integrated.capacities.empty());
    outages += integrated.outages.size();
    const Disruption crew = sampler.stressed_sample(Problem::crew, seed);
    absences += std::ranges::count(crew.absent, true);
    late += std::ranges::count_if(crew.flights, [](const FlightDisruption& each) { return each.delay > Minutes{20}; });
  }
  EXPECT_GT(outages, 0);
  EXPECT_GT(absences, 20);
  EXPECT_GT(late, 20);
}

}  // namespace
}  // namespace irops::learning
