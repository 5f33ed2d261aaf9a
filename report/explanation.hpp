#pragma once

#include "learning/prediction/predict.hpp"
#include "recovery/plan/fixings.hpp"
#include "recovery/solve.hpp"

namespace irops {

/// Its size, precision, variable importance by group (thesis 2.4.5 and 3.5.2), and calibration.
[[nodiscard]] std::string describe_model(const learning::RecoveryModel& model);

/// How much two plans of one network have in common (thesis 2.4.4).
[[nodiscard]] std::string describe_overlap(const Network& network, const Plan& one, const Plan& other);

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

 private:
  [[nodiscard]] std::vector<std::size_t> predictions_on(FlightId flight) const;
  [[nodiscard]] bool is_fixed(std::size_t prediction) const;
  [[nodiscard]] std::string statement(std::size_t prediction) const;
  [[nodiscard]] learning::Classifier named(const learning::Reason& reason) const;

  const Network& network_;
  const learning::RecoveryModel& model_;
  learning::Setting setting_;
  learning::Forecast forecast_;
  Fixings fixings_;
};

}  // namespace irops
