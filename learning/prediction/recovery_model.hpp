#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/plan.hpp"
#include "learning/classifier.hpp"
#include "learning/envelope.hpp"
#include "learning/prediction/predictions.hpp"

namespace irops::learning {

inline constexpr BinaryFormat kRecoveryModelFormat{"IROPSMDL", 2};

/// The class that says to fix a decision.
inline constexpr Label kHolds = 1;
/// Single trees up to this depth count as readable, as in thesis 2.4.5.
inline constexpr int kReadableDepth = 5;

/// It keeps no names of features, as they follow from its place in the model.
struct RatedClassifier {
  Classifier classifier;
  double precision = 0;  ///< On days that neither trained nor tuned it.

  [[nodiscard]] bool readable() const;
};

using Panel = std::vector<RatedClassifier>;

/// Enough of a flight to know it again in a changed schedule.
struct KnownFlight {
  std::string name;
  std::string origin;
  std::string destination;
  Minutes time_of_day{0};
};

struct KnownFollowOn {
  FlightId first;
  FlightId second;
  int days = 0;  ///< On which both flights flew.
  int uses = 0;
  Legs neighbours;  ///< The flights whose delays its classifiers ask for.
  Panel panel;      ///< Empty outside the frequency band.

  [[nodiscard]] double frequency() const { return static_cast<double>(uses) / days; }
};

struct KnownCrew {
  std::string name;
  std::vector<Legs> duties;  ///< Those that are not rare in the database.
};

struct KnownAirport {
  std::string name;
  Panel departures;
  Panel arrivals;
};

/// What a predictor is asked. The first four are of the crew problem.
enum class Subject : std::uint8_t { follow_on, duty, no_hold, cover_dual, limit, rotation, cancellation };

[[nodiscard]] inline bool is_for_crews(Subject subject) {
  return subject <= Subject::cover_dual;
}

/// A classifier, and how often what it gave each probability held on days that it was not trained on.
struct CalibratedClassifier {
  Classifier classifier;
  std::vector<double> probabilities;  ///< Rising. A step of the calibration begins at each.
  std::vector<double> confidences;    ///< One for each step.

  /// With no steps, it is the probability.
  [[nodiscard]] double confidence(double probability) const;
};

/// Answers one kind of question on any network, as its features name no flight.
struct Predictor {
  Subject subject = Subject::follow_on;
  Minutes limit{0};  ///< For `Subject::limit`.
  CalibratedClassifier ensemble;
  CalibratedClassifier tree;  ///< A readable one.
  double skill = 0;           ///< The share of the variance that the ensemble explains on held-out days.
};

/// How a method uses the model.
struct Setting {
  static constexpr double kFixNothing = 2;

  double threshold = kFixNothing;  ///< The least confidence of a decision that is fixed.
  double alpha = 1;
  BreakWeights weights;

  bool operator==(const Setting&) const = default;
};

/// The settings that did best at one time limit.
struct Calibration {
  double seconds = 0;
  Setting search;    ///< For the default method, which releases what it fixes.
  Setting learned;   ///< For ml and mts. The other methods of the thesis share its weights.
  Setting frequent;  ///< For freq.
};

/// What `irops learn` finds. Its flight ids are positions in `flights`.
struct RecoveryModel {
  bool for_crews = true;
  int scenarios = 0;
  Table<FlightId, KnownFlight> flights;
  Panel general;  ///< On features that name no flight.
  std::vector<KnownFollowOn> follow_ons;
  std::vector<KnownCrew> crews;
  Minutes separator{0};
  std::vector<KnownAirport> airports;
  Table<FlightId, Minutes> usual_limits;  ///< Those of db-stats (thesis B.3). Empty for crews.
  std::vector<Calibration> calibrations;  ///< Never empty.
  /// For the default method's first plan. A model with none is written in format 1. A general model has nothing else.
  std::vector<Predictor> predictors;

  /// It was learned on generated airlines, and knows no flight.
  [[nodiscard]] bool is_general() const { return flights.empty(); }
  [[nodiscard]] Problem problem() const { return for_crews ? Problem::crew : Problem::integrated; }
  /// The one whose limit is nearest, by ratio.
  [[nodiscard]] const Calibration& calibration_for(double seconds) const;
};

[[nodiscard]] std::string encode_recovery_model(const RecoveryModel& model);
/// Takes any bytes. It returns a model that is safe to use, or throws InputError naming `source`.
[[nodiscard]] RecoveryModel decode_recovery_model(std::string_view bytes, const std::filesystem::path& source);

// Parts of a model in the making, for the work folder.
[[nodiscard]] std::string encode_part(const RecoveryModel& part);
[[nodiscard]] RecoveryModel decode_part(std::string_view bytes);
[[nodiscard]] std::string encode_predictor(const Predictor& predictor);
[[nodiscard]] Predictor decode_predictor(std::string_view bytes);

}  // namespace irops::learning
