#pragma once

#include <array>
#include <map>

#include "learning/prediction/features.hpp"
#include "learning/prediction/predict.hpp"
#include "recovery/plan/fixings.hpp"
#include "recovery/solve.hpp"
#include "report/predictor_explanation.hpp"

namespace irops {

/// Totals over some of a model's panels.
struct Census {
  double panels = 0;
  double with_readable = 0;
  double classifiers = 0;
  double precision = 0;
  std::map<std::string_view, double> importance;  ///< By group of features.

  void add(const learning::Panel& panel, const learning::FeatureNames& names);
};

/// Of the classifiers for the model's own network, and of the general ones.
[[nodiscard]] std::pair<Census, Census> take_census(const learning::RecoveryModel& model);

/// How many decisions of one kind each of two plans has, and how many are in both.
struct Overlap {
  std::string decisions;
  std::array<double, 3> counts;
};

[[nodiscard]] std::vector<Overlap> count_overlap(const Network& network, const Plan& one, const Plan& other);

/// Its size, precision, variable importance by group (thesis 2.4.5 and 3.5.2), and calibration.
[[nodiscard]] std::string describe_model(const learning::RecoveryModel& model);

/// How much two plans of one network have in common (thesis 2.4.4).
[[nodiscard]] std::string describe_overlap(const Network& network, const Plan& one, const Plan& other);

/// The same two as JSON objects.
[[nodiscard]] std::string model_json(const learning::RecoveryModel& model);
[[nodiscard]] std::string overlap_json(const Network& network, const Plan& one, const Plan& other);

/// What a solve with these options would fix, and why. The arguments have to outlive it.
class DayExplanation {
 public:
  /// The options have a model. Throws std::invalid_argument as `solve` does.
  DayExplanation(const Network& network, const Disruption& disruption, const SolveOptions& options);

  /// How much is fixed, and how much of that a readable tree backs.
  [[nodiscard]] std::string overview() const;
  /// Each prediction that names the flight, with its classifier, path, precision and confidence.
  [[nodiscard]] std::string of_flight(FlightId flight) const;
  /// The surest single tree behind one of those, with its features named.
  [[nodiscard]] std::optional<learning::Classifier> tree_of(FlightId flight) const;

  /// The overview and each prediction, or only those that name `flight` if it is valid, as a JSON object.
  [[nodiscard]] std::string json(FlightId flight) const;

 private:
  [[nodiscard]] std::string classifiers_overview() const;
  [[nodiscard]] std::vector<std::size_t> predictions_on(FlightId flight) const;
  [[nodiscard]] bool is_fixed(std::size_t prediction) const;
  [[nodiscard]] std::string statement(std::size_t prediction) const;
  [[nodiscard]] learning::Classifier named(const learning::Reason& reason) const;

  const Network& network_;
  const learning::RecoveryModel& model_;
  learning::Setting setting_;
  learning::Forecast forecast_;
  Fixings fixings_;
  std::optional<FirstPlanExplanation> first_plan_;
};

}  // namespace irops
