#include "learning/prediction/predict.hpp"
#include "recovery/methods/registry.hpp"

namespace irops {

/// Fixes the follow-ons that the database's plans nearly always have.
Method freq_method() {
  Method method = thesis_method(Problem::crew, "freq", Needs::statistics);
  method.setting = [](const learning::Calibration& all) {
    return learning::Setting{all.frequent.threshold, all.learned.alpha, all.learned.weights};
  };
  method.fix = [](const Evidence& evidence) {
    const Predictions usual = learning::usual_decisions(*evidence.guidance.model, *evidence.match);
    return with_usual_duties(fix_predictions(evidence.day, usual, evidence.setting.threshold), evidence);
  };
  return method;
}

}  // namespace irops
