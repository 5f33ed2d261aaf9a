#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "instances/actions.hpp"
#include "instances/generator/generator.hpp"
#include "instances/input_error.hpp"
#include "learning/prediction/follow_on_training.hpp"
#include "learning/prediction/limit_training.hpp"
#include "learning/prediction/predict.hpp"
#include "learning/prediction/profiles.hpp"

namespace irops::learning {
namespace {

TEST(Profiles, KMeansFindsClearClustersAndNoEmptyOnes) {
  EXPECT_EQ(k_means({{0, 0}, {50, 50}, {1, 0}, {51, 49}, {0, 90}}, 3, 1), (std::vector{0, 1, 0, 1, 2}));
  EXPECT_EQ(k_means({{4}, {4}, {4}}, 10, 1), (std::vector{0, 0, 0}));
}

TEST(Profiles, RecoversAShiftedLogNormal) {
  std::mt19937 random(1);
  std::lognormal_distribution<double> distribution(3, 0.8);
  std::vector<double> values(5000);
  std::ranges::generate(values, [&] { return distribution(random) - 20; });
  const ShiftedLogNormal fitted = ShiftedLogNormal::fit(values);
  EXPECT_NEAR(fitted.shift, -20, 1.5);
  EXPECT_NEAR(fitted.mean_log, 3, 0.1);
  EXPECT_NEAR(fitted.deviation_log, 0.8, 0.08);
  const ShiftedLogNormal constant = ShiftedLogNormal::fit({7, 7, 7});
  EXPECT_DOUBLE_EQ(constant.shift + std::exp(constant.mean_log), 7);
}

TEST(Profiles, SamplesKeepCalmAndStormyDaysApart) {
  const Network network = generate_network({100, 1});
  std::vector<Disruption> history(2, no_disruption(network));
  for (const FlightId flight : network.flights.ids()) {
    history[1].flights[flight].delay = Minutes{100 + flight.index() % 20};
  }
  const ScenarioSampler sampler(network, history, 0);
  EXPECT_EQ(sampler.profile_count(), 2);
  int stormy = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const auto late = std::ranges::count_if(sampler.sample(seed).flights,
                                            [](const FlightDisruption& each) { return each.delay > Minutes{50}; });
    EXPECT_TRUE(late == 0 || late > 90) << late;
    stormy += late > 0 ? 1 : 0;
  }
  EXPECT_NEAR(stormy, 10, 7);
}

TEST(Features, HaveTheThesissSizesAndSeeAClosure) {
  const Network network = generate_network({100, 1});
  const FlightId flight(50);
  const Flight& planned = network.flights[flight];
  Disruption day = no_disruption(network);
  const Time hour = std::chrono::floor<std::chrono::hours>(planned.departure);
  day.capacities.push_back({planned.origin, hour, hour + Minutes{120}, 0, std::nullopt});
  const FlightFeatures features(network, day);
  EXPECT_EQ(airport_feature_names().size(), 80);
  EXPECT_EQ(features.at_airport(flight).size(), 80);
  const auto value = [&](const std::string& name) {
    const FeatureNames& names = flight_feature_names();
    return features.general(flight).at(std::ranges::find(names, name, &FeatureName::name) - names.begin());
  };
  EXPECT_EQ(value("origin's capacity in hour 0"), 0);
  EXPECT_EQ(value("origin's capacity in hour 2"), 999);
  EXPECT_EQ(value("queue at the origin"), (hour + Minutes{120} - planned.departure).count());
  const FollowOnFeatures pairs(network, day);
  EXPECT_EQ(pairs.general(pairs.candidates().front()).size(), follow_on_feature_names().size());
}

/// Days on which one crew gives up its second flight whenever its first is over 40 minutes late.
class PlantedPattern : public testing::Test {
 protected:
  PlantedPattern() {
    const auto crew = std::ranges::find_if(network_.crews, [](const Crew& each) { return each.flights.size() >= 2; });
    pair_ = {crew->flights[0], crew->flights[1]};
    std::vector<SolvedDay> database;
    for (int day = 0; day < 60; ++day) {
      const Minutes delay{day * 7 % 61};
      database.push_back({day_with(delay), schedule_as_plan(network_)});
      if (delay > Minutes{40}) {
        database.back().plan.flights[pair_.second].crew = {};
      }
    }
    const FollowOnTraining training(network_, database);
    for (const KnownFollowOn& follow_on : training.follow_ons()) {
      model_.follow_ons.push_back(follow_on.first == pair_.first ? training.trained(follow_on, 2, 0) : follow_on);
    }
  }

  [[nodiscard]] Disruption day_with(Minutes delay) const {
    Disruption day = no_disruption(network_);
    day.flights[pair_.first].delay = delay;
    return day;
  }

  [[nodiscard]] double confidence(Minutes delay, double alpha = 1) const {
    const Forecast forecast = predict(model_, {model_, network_}, network_, day_with(delay), {alpha});
    const auto& follow_ons = forecast.predictions.follow_ons;
    const auto found = std::ranges::find(follow_ons, pair_.first, &PredictedFollowOn::first);
    return found == follow_ons.end() ? 0 : found->confidence;
  }

  Network network_ = generate_network({30, 1});
  FlightPair pair_;
  RecoveryModel model_{.flights = known_flights(network_), .calibrations = {{}}};
};

TEST_F(PlantedPattern, IsPredictedWithPrecisionToTheAlphaTimesProbability) {
  EXPECT_GT(confidence(Minutes{10}), 0.85);
  EXPECT_LT(confidence(Minutes{10}), 1);
  EXPECT_NEAR(confidence(Minutes{10}, 2), std::pow(confidence(Minutes{10}), 2), 1e-9);
  EXPECT_EQ(confidence(Minutes{55}), 0);
}

TEST_F(PlantedPattern, ReadsBackAndIsRefusedIfUnsound) {
  const std::string bytes = encode_recovery_model(model_);
  EXPECT_EQ(encode_recovery_model(decode_recovery_model(bytes, "model")), bytes);
  EXPECT_THROW(static_cast<void>(decode_recovery_model(bytes.substr(0, bytes.size() - 1), "model")), InputError);
  model_.follow_ons.front().second = FlightId(30);
  EXPECT_THROW(static_cast<void>(decode_recovery_model(encode_recovery_model(model_), "model")), InputError);
}

TEST_F(PlantedPattern, SurvivesSmallChangesOfScheduleAndKnowsAnotherNetwork) {
  Network changed = network_;
  for (Flight& flight : changed.flights) {
    flight.name += " of the next day";
    flight.departure += Minutes{24 * 60 + 5};
  }
  changed.flights[FlightId(3)].departure += Minutes{700};
  const Match match(model_, changed);
  EXPECT_TRUE(match.same_network());
  EXPECT_FALSE(match.in_network[FlightId(3)].valid());
  EXPECT_EQ(match.in_network[FlightId(4)], FlightId(4));
  EXPECT_FALSE(Match(model_, generate_network({30, 2})).same_network());
}

TEST(FollowOnTraining, KeepsADutyThatWasUsedOnce) {
  const Network network = generate_network({20, 1});
  const CrewId crew(0);
  const Legs planned = network.crews[crew].flights;
  ASSERT_GT(planned.size(), 1);
  std::vector<SolvedDay> database(200, {no_disruption(network), schedule_as_plan(network)});
  database[1].plan.duties[crew] = {planned.front()};
  database[2].plan.duties[crew] = {};
  EXPECT_EQ(FollowOnTraining(network, database).crews().front().duties,
            (std::vector<Legs>{{planned.front()}, planned}));
}

TEST(LimitTraining, UsualLimitIsTheMeanAndFourDeviations) {
  const Network network = generate_network({20, 1});
  std::vector<SolvedDay> database(3, {no_disruption(network), schedule_as_plan(network)});
  database[1].plan.flights[FlightId(0)].departure += Minutes{20};
  database[2].plan.flights[FlightId(0)].operated = false;
  const Table<FlightId, Minutes> limits = LimitTraining(network, database).usual_limits();
  EXPECT_EQ(limits[FlightId(0)], Minutes{10 + 4 * 10});
  EXPECT_EQ(limits[FlightId(1)], Minutes{0});
}

}  // namespace
}  // namespace irops::learning
