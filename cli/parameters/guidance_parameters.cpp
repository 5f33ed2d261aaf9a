#include "cli/parameters/guidance_parameters.hpp"

namespace irops::cli {
namespace {

constexpr double kMostBreakWeight = 100;

}  // namespace

std::vector<Parameter> GuidanceParameters::prediction_parameters() {
  return {path("--model FILE", "A model from irops learn, or general-crew or general-integrated", model_file_),
          number("--threshold CONFIDENCE", "Fix the predictions this sure, in place of the calibrated choice",
                 guidance_.threshold, 0, 1),
          number("--alpha POWER", "How much precision counts in a confidence", guidance_.alpha, 0, kMostAlpha),
          flag("--general", "Use only the classifiers that name no flight", guidance_.general),
          flag("--readable", "Use only trees of depth 5 or less", guidance_.readable)};
}

std::vector<Parameter> GuidanceParameters::parameters() {
  return joined({prediction_parameters(),
                 {number("--itinerary-weight FACTOR", "On the expected cost of a broken itinerary", itinerary_weight_,
                         0, kMostBreakWeight),
                  number("--duty-weight FACTOR", "On that of a broken duty", duty_weight_, 0, kMostBreakWeight),
                  number("--searches N", "Thresholds that mts tries at once", guidance_.searches, 1, kMostSearches),
                  number("--swap-candidates N", "That swap frees for each broken duty or rotation",
                         guidance_.swap_candidates, 0, kMostSwapCandidates),
                  path("--rules FILE", "Rules of thumb that break swap's ties", rules_file_)}});
}

Guidance GuidanceParameters::read(const ReadOptions& options) const {
  Guidance guidance = guidance_;
  guidance.model = model_file_.empty() ? nullptr : load_model(model_file_);
  guidance.rules = rules_file_.empty() ? nullptr : load_rules_of_thumb(rules_file_, options);
  if (itinerary_weight_ || duty_weight_) {
    guidance.weights = {itinerary_weight_.value_or(1), duty_weight_.value_or(1)};
  }
  guidance.on_warning = options.on_warning;
  return guidance;
}

}  // namespace irops::cli
