#pragma once

#include "instances/disruption.hpp"
#include "learning/prediction/matching.hpp"

namespace irops::learning {

struct PredictionOptions {
  double alpha = 1;
  bool general = false;   ///< Only the classifiers that name no flight.
  bool readable = false;  ///< Only readable trees.
};

/// Why a decision has its confidence. It points into the model.
struct Reason {
  const RatedClassifier* classifier = nullptr;  ///< Null where the frequency alone speaks.
  const KnownFollowOn* follow_on = nullptr;     ///< Set if the classifier or frequency is that follow-on's own.
  std::string panel;                            ///< Whose classifier it is, in words.
  std::vector<double> row;
  double probability = 0;
  double confidence = 0;
  double readable_confidence = 0;  ///< The best that any readable tree gives.
};

/// `reasons` has one for each follow-on, or for each limit.
struct Forecast {
  Predictions predictions;
  std::vector<Reason> reasons;
};

/// Confidence is precision^alpha times probability, the best over the classifiers that say to fix (thesis 2.3.5).
[[nodiscard]] Forecast predict(const RecoveryModel& model, const Match& match, const Network& network,
                               const Disruption& disruption, const PredictionOptions& options);

/// What the database's statistics say, whatever the day: follow-ons by frequency, or the limits of db-stats.
[[nodiscard]] Predictions usual_decisions(const RecoveryModel& model, const Match& match);

/// Each crew's duties in the database, less the flights that are cancelled or gone. A crew that the model does not know
/// has none.
[[nodiscard]] Table<CrewId, std::vector<Legs>> usual_duties(const RecoveryModel& model, const Match& match,
                                                            const Network& network, const Disruption& disruption);

}  // namespace irops::learning
