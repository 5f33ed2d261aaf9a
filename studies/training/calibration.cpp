#include "studies/training/calibration.hpp"

#include <cmath>

#include "learning/prediction/database.hpp"
#include "learning/trees/payload.hpp"
#include "recovery/methods/approach.hpp"
#include "recovery/solve.hpp"

namespace irops {
namespace {

using learning::Setting;

/// A later setting has to be this much cheaper, so that noise seldom talks a model into fixing.
constexpr double kCrewMargin = 2e-4;
constexpr double kIntegratedMargin = 3e-3;
constexpr double kWeighedThreshold = 0.98;

/// Settings that vie for one method at one limit. The most cautious comes first.
struct Contest {
  std::string method;
  double seconds = 0;
  std::vector<Setting> settings;
  Setting* winner = nullptr;
};

class Calibrator {
 public:
  Calibrator(const LearnedModel& model, const Network& network, const std::vector<Disruption>& days,
             const LearnOptions& options, const TaskRunner& runner)
      : model_(model), network_(network), days_(days), options_(options), runner_(runner) {
    const std::string shared = fingerprint(model_bytes(model) + learning::encode_network(network));
    for (const Disruption& day : days) {
      day_keys_.push_back(fingerprint(shared + learning::encode_day({day})));
    }
  }

  void hold(const std::string& stage, const std::vector<Contest>& contests) const {
    std::vector<SolveOptions> trials;
    std::vector<std::string> keys;
    for (const Contest& contest : contests) {
      for (const auto& [threshold, alpha, weights] : contest.settings) {
        trials.push_back({.work_limit = kWorkPerSecond * contest.seconds,
                          .threads = 1,
                          .seed = options_.seed,
                          .method = contest.method,
                          .interrupt = options_.interrupt,
                          .replanning = {.cost_alone = true},
                          .guidance = {.model = model_, .threshold = threshold, .alpha = alpha, .weights = weights}});
        for (const std::string& day : day_keys_) {
          keys.push_back(fingerprint(learning::encode(day, contest.method, contest.seconds, threshold, alpha,
                                                      weights.itinerary, weights.duty, options_.seed)));
        }
      }
    }
    const auto try_setting = [&](int index) {
      return learning::encode(
          solve(model_->problem(), network_, days_[index % days_.size()], trials[index / days_.size()]).verdict.cost);
    };
    const auto is_cost = [&](int /*index*/, std::string_view bytes) {
      return std::isfinite(learning::decode<double>(bytes, stage));
    };
    const std::vector<std::string> costs = runner_.run(stage, keys, try_setting, is_cost);
    auto cost = costs.begin();
    for (const Contest& contest : contests) {
      double best = std::numeric_limits<double>::infinity();
      for (const Setting& setting : contest.settings) {
        double mean_log = 0;  // Of the cost, as far as that is not near 0 or below it.
        for (std::size_t day = 0; day < days_.size(); ++day) {
          mean_log += std::asinh(learning::decode<double>(*cost++, stage)) / static_cast<double>(days_.size());
        }
        if (mean_log < best - (model_->for_crews ? kCrewMargin : kIntegratedMargin)) {
          best = mean_log;
          *contest.winner = setting;
        }
      }
    }
  }

 private:
  const LearnedModel& model_;
  const Network& network_;
  const std::vector<Disruption>& days_;
  const LearnOptions& options_;
  const TaskRunner& runner_;
  std::vector<std::string> day_keys_;
};

/// Weights depend little on the limit, so they are tried at one.
learning::Calibration calibrate_weights(const Calibrator& calibrator, double seconds, bool for_default) {
  learning::Calibration best;
  Contest search{"refined", seconds, {}, &best.search};
  for (const double duty : {1.0, 0.5, 2.0}) {
    search.settings.push_back({.weights = {1, duty}});
  }
  Contest learned{"ml", seconds, {}, &best.learned};
  for (const BreakWeights weights : {BreakWeights{1, 1}, {1, 0.3}, {0.5, 0.3}, {0.5, 1}, {2, 1}}) {
    learned.settings.push_back({.threshold = kWeighedThreshold, .weights = weights});
  }
  calibrator.hold("weights", for_default ? std::vector{search, learned} : std::vector{learned});
  return best;
}

}  // namespace

std::vector<learning::Calibration> calibrate(const LearnedModel& model, const Network& network,
                                             const std::vector<Disruption>& days, const LearnOptions& options,
                                             const TaskRunner& runner) {
  const Calibrator calibrator(model, network, days, options, runner);
  std::vector<double> limits = options.time_limits;
  std::sort(limits.begin(), limits.end());
  const learning::Calibration weighed =
      model->for_crews ? learning::Calibration{}
                       : calibrate_weights(calibrator, limits[(limits.size() - 1) / 2], model->predictors.empty());
  std::vector<learning::Calibration> calibrations(limits.size());
  std::vector<Contest> contests;
  for (std::size_t limit = 0; limit < limits.size(); ++limit) {
    learning::Calibration& calibration = calibrations[limit];
    calibration.seconds = limits[limit];
    const auto enter = [&](const std::string& method, std::vector<Setting> settings, BreakWeights weights,
                           Setting& winner) {
      for (Setting& setting : settings) {
        setting.weights = weights;
      }
      contests.push_back({method, calibration.seconds, std::move(settings), &winner});
    };
    // Each is a threshold and, if it is not 1, alpha.
    const bool has_predictors = !model->predictors.empty();
    if (has_predictors) {
      // Their confidences are calibrated already, and a few days would choose among thresholds by chance.
      calibration.search.threshold = first_plan_threshold(model->problem());
    } else if (model->for_crews) {
      enter("joint", {{}, {0.97}, {0.9}}, {}, calibration.search);
    } else {
      enter("refined", {{}, {0.99}, {0.95}}, weighed.search.weights, calibration.search);
    }
    if (model->for_crews) {
      enter("ml", {{0.99}, {0.97}, {0.9}, {0.9, 2}, {0.7}}, {}, calibration.learned);
      enter("freq", {{0.995}, {0.98}, {0.9}}, {}, calibration.frequent);
    } else {
      enter("ml", {{0.995}, {0.98}, {0.98, 2}, {0.9}}, weighed.learned.weights, calibration.learned);
    }
  }
  calibrator.hold("thresholds", contests);
  return calibrations;
}

}  // namespace irops
