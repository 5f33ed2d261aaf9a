#include "recovery/learn.hpp"

#include "instances/features.hpp"
#include "learning/prediction/follow_on_training.hpp"
#include "learning/prediction/limit_training.hpp"
#include "learning/prediction/matching.hpp"
#include "learning/trees/payload.hpp"
#include "recovery/options/tuning.hpp"
#include "recovery/steps/predicted_duties.hpp"
#include "studies/training/calibration.hpp"
#include "studies/training/lessons.hpp"
#include "studies/training/scenarios.hpp"

namespace irops {
namespace {

using learning::RecoveryModel;

/// A few seconds' work, so that the work folder has hundreds of files and not thousands.
constexpr std::size_t kFollowOnsPerTask = 32;

/// `is_own` says whether a part is about what a task trains.
/// Task 0 trains the general classifiers, and each of the `count` others some of the model's own.
void train_parts(const TaskRunner& runner, const std::string& inputs, std::size_t count,
                 const std::function<learning::Examples()>& pooled,
                 const std::function<void(std::size_t, RecoveryModel&)>& train_own,
                 const std::function<bool(std::size_t, const RecoveryModel&)>& is_own, std::uint64_t seed,
                 RecoveryModel& model) {
  std::vector<std::string> keys;
  for (std::size_t task = 0; task <= count; ++task) {
    keys.push_back(fingerprint(learning::encode(inputs, seed, std::uint64_t{task})));
  }
  const auto train = [&](int task) {
    RecoveryModel part;
    if (task == 0) {
      part.general = learning::train_panel(pooled(), learning::kTreesInSharedEnsemble, seed);
    } else {
      train_own(task - 1, part);
    }
    return learning::encode_part(part);
  };
  const auto fits = [&](int task, std::string_view bytes) {
    const RecoveryModel part = learning::decode_part(bytes);
    return task == 0 ? part.follow_ons.empty() && part.airports.empty() : is_own(task - 1, part);
  };
  for (const std::string& bytes : runner.run("classifiers", keys, train, fits)) {
    RecoveryModel part = learning::decode_part(bytes);
    std::ranges::move(part.general, std::back_inserter(model.general));
    std::ranges::move(part.follow_ons, std::back_inserter(model.follow_ons));
    std::ranges::move(part.airports, std::back_inserter(model.airports));
  }
}

void learn_follow_ons(const learning::FollowOnTraining& training, const std::string& database_key,
                      const LearnOptions& options, const TaskRunner& runner, RecoveryModel& model) {
  const std::vector<learning::KnownFollowOn>& follow_ons = training.follow_ons();
  const auto train_own = [&](std::size_t task, RecoveryModel& part) {
    const std::size_t end = std::min(follow_ons.size(), (task + 1) * kFollowOnsPerTask);
    for (std::size_t each = task * kFollowOnsPerTask; each < end; ++each) {
      part.follow_ons.push_back(training.trained(follow_ons[each], options.hops, options.seed + each));
    }
  };
  const auto is_own = [&](std::size_t task, const RecoveryModel& part) {
    const learning::KnownFollowOn& own = follow_ons[task * kFollowOnsPerTask];
    return !part.follow_ons.empty() && part.follow_ons[0].first == own.first && part.follow_ons[0].second == own.second;
  };
  train_parts(
      runner, learning::encode(database_key, options.hops),
      (follow_ons.size() + kFollowOnsPerTask - 1) / kFollowOnsPerTask,
      [&] { return training.pooled(learning::follow_on_feature_names().size()); }, train_own, is_own, options.seed,
      model);
  model.crews = training.crews();
}

void learn_limits(const Network& network, const learning::LimitTraining& training, const std::string& database_key,
                  const LearnOptions& options, const TaskRunner& runner, RecoveryModel& model) {
  model.separator = options.separator ? *options.separator : training.best_separator();
  const std::vector<AirportId> airports = training.busiest_airports();
  const auto train_own = [&](std::size_t task, RecoveryModel& part) {
    part.airports.push_back(training.trained(airports[task], model.separator, options.seed + task));
  };
  const auto is_own = [&](std::size_t task, const RecoveryModel& part) {
    return part.airports.size() == 1 && part.airports[0].name == network.airports[airports[task]].name;
  };
  train_parts(
      runner, learning::encode(database_key, model.separator), airports.size(),
      [&] { return training.pooled(learning::flight_feature_names().size(), model.separator); }, train_own, is_own,
      options.seed, model);
  model.usual_limits = training.usual_limits();
}

}  // namespace

LearnedModel learn(Problem problem, const Network& network, std::span<const Disruption> history,
                   const LearnOptions& options) {
  if (std::ranges::any_of(history, [](const Disruption& day) { return !day.movements.empty(); })) {
    throw std::invalid_argument(
        "a day of the history has movements, which leave nothing to decide; take movements.csv out");
  }
  if (const std::vector<std::string_view> details = details_used(problem, network); !details.empty()) {
    throw std::invalid_argument("a search with a model cannot honour the network's " + std::string(details.front()) +
                                "; learn on a network without it");
  }
  const LearnOptions own = settled_for(problem, network, history.size(), options);
  const TaskRunner runner(own);
  Scenarios scenarios(problem, network, history, own);
  const std::vector<learning::SolvedDay> database = scenarios.solve_all(runner);
  const auto model = std::make_shared<RecoveryModel>(RecoveryModel{.for_crews = problem == Problem::crew,
                                                                   .scenarios = *own.scenarios,
                                                                   .flights = learning::known_flights(network),
                                                                   .calibrations = {{}}});
  if (problem == Problem::crew) {
    learn_follow_ons({network, database}, scenarios.key(), own, runner, *model);
  } else {
    learn_limits(network, {network, database}, scenarios.key(), own, runner, *model);
  }
  // A tree solves a smaller day whole, and needs no first plan.
  if (std::ssize(network.flights) > SearchTuning{}.most_flights_for_tree &&
      (problem == Problem::integrated || has_single_duties(Day(problem, network, history.front())))) {
    std::vector<LessonDay> days;
    for (Disruption& day : scenarios.lesson_days(runner)) {
      days.push_back({network, std::move(day), *own.scenario_work});
    }
    model->predictors = learn_predictors(problem, days, own, runner);
  }
  model->calibrations = calibrate(model, network, scenarios.calibration_days(runner), own, runner);
  return model;
}

}  // namespace irops
