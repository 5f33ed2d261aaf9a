#pragma once

#include <optional>

#include "learning/prediction/answers.hpp"
#include "recovery/plan/fixings.hpp"

namespace irops {

/// What it predicts, as a heading.
[[nodiscard]] std::string subject_wording(const learning::Predictor& predictor);
/// A row for each of a model's predictors. Empty if it has none.
[[nodiscard]] std::string describe_predictors(const learning::RecoveryModel& model);
/// The feature that its ensemble leans on most.
[[nodiscard]] const std::string& main_feature(const learning::Predictor& predictor);

/// What a model's predictors say of one day, and what the first plan fixes of it. The arguments have to outlive it.
class FirstPlanExplanation {
 public:
  struct Entry {
    learning::Answer answer;
    std::string statement;
    bool fixed = false;
  };

  FirstPlanExplanation(const Network& network, const Disruption& disruption, const Consultation& consultation);
  FirstPlanExplanation(const FirstPlanExplanation&) = delete;
  FirstPlanExplanation& operator=(const FirstPlanExplanation&) = delete;

  [[nodiscard]] std::string overview() const;
  [[nodiscard]] std::string of_flight(FlightId flight) const;
  /// Those on the flight, its planned crew and its planned aircraft, or all if it is not valid.
  [[nodiscard]] std::vector<const Entry*> entries_on(FlightId flight) const;
  [[nodiscard]] double threshold() const { return threshold_; }
  /// The readable tree of its predictor, with its features named.
  [[nodiscard]] static learning::Classifier tree_of(const Entry& entry);

 private:
  const Network& network_;
  const learning::RecoveryModel& model_;
  double threshold_;
  bool readable_;
  learning::Questionnaire questions_;
  std::vector<Entry> entries_;
};

/// The tests that a row meets on its way through a single tree, a line each.
[[nodiscard]] std::string path_taken(const learning::Classifier& classifier, const std::vector<double>& row);

}  // namespace irops
