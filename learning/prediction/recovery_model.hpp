#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/plan.hpp"
#include "learning/classifier.hpp"
#include "learning/envelope.hpp"
#include "learning/prediction/predictions.hpp"

namespace irops::learning {

inline constexpr BinaryFormat kRecoveryModelFormat{"IROPSMDL", 1};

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

}  // namespace irops::learning
