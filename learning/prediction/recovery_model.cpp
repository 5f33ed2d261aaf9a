#include "learning/prediction/recovery_model.hpp"

#include <algorithm>
#include <cmath>

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"
#include "learning/prediction/questions.hpp"
#include "learning/trees/payload.hpp"

namespace irops::learning {

template <typename Archive, OneOf<RecoveryModel, RatedClassifier, KnownFlight, KnownFollowOn, KnownCrew, KnownAirport,
                                  Setting, Calibration>
                                Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, RecoveryModel>) {
    archive(value.for_crews, value.scenarios, value.flights, value.general, value.follow_ons, value.crews,
            value.separator, value.airports, value.usual_limits, value.calibrations);
  } else if constexpr (OneOf<Value, RatedClassifier>) {
    archive(value.classifier, value.precision);
  } else if constexpr (OneOf<Value, KnownFlight>) {
    archive(value.name, value.origin, value.destination, value.time_of_day);
  } else if constexpr (OneOf<Value, KnownFollowOn>) {
    archive(value.first, value.second, value.days, value.uses, value.neighbours, value.panel);
  } else if constexpr (OneOf<Value, KnownCrew>) {
    archive(value.name, value.duties);
  } else if constexpr (OneOf<Value, KnownAirport>) {
    archive(value.name, value.departures, value.arrivals);
  } else if constexpr (OneOf<Value, Setting>) {
    archive(value.threshold, value.alpha, value.weights.itinerary, value.weights.duty);
  } else {
    archive(value.seconds, value.search, value.learned, value.frequent);
  }
}

/// Format 2: the predictors follow all that format 1 has.
struct ModelWithPredictors {
  RecoveryModel model;
};

template <typename Archive, OneOf<ModelWithPredictors, Predictor, CalibratedClassifier> Value>
void transfer_fields(Archive& archive, Value& value) {
  if constexpr (OneOf<Value, ModelWithPredictors>) {
    archive(value.model, value.model.predictors);
  } else if constexpr (OneOf<Value, Predictor>) {
    auto subject = static_cast<std::uint8_t>(value.subject);
    archive(subject, value.limit, value.ensemble, value.tree, value.skill);
    if constexpr (!std::is_const_v<Value>) {
      require_sound(subject <= static_cast<std::uint8_t>(Subject::cancellation), "a predictor's subject is unknown");
      value.subject = Subject{subject};
    }
  } else {
    archive(value.classifier, value.probabilities, value.confidences);
  }
}

namespace {

/// No sound model comes near it, and sums of such numbers cannot overflow.
constexpr double kLargestInModel = 1e8;

int depth_below(const Tree& tree, std::size_t index) {
  const Tree::Node& node = tree.nodes[index];
  return node.is_leaf() ? 0 : 1 + std::max(depth_below(tree, node.left), depth_below(tree, node.right));
}

void check_range(double value, double most = kLargestInModel) {
  require_sound(value >= 0 && value <= most, "a number is out of range");
}

void check_panel(const Panel& panel, std::size_t features) {
  for (const auto& [classifier, precision] : panel) {
    require_sound(classifier.feature_names.size() == features && classifier.class_names.size() == 2,
                  "a classifier does not fit its place");
    check_range(precision, 1);
  }
}

void check_predictor(const Predictor& predictor) {
  check_range(predictor.limit.count());
  check_range(predictor.skill, 1);
  require_sound(std::holds_alternative<Tree>(predictor.tree.classifier.model), "a readable tree is missing");
  for (const CalibratedClassifier* each : {&predictor.ensemble, &predictor.tree}) {
    require_sound(each->classifier.feature_names.size() == feature_names_of(predictor.subject).size() &&
                      each->classifier.class_names.size() == 2,
                  "a classifier does not fit its place");
    require_sound(each->probabilities.size() == each->confidences.size() && std::ranges::is_sorted(each->probabilities),
                  "a calibration is out of order");
    for (std::size_t step = 0; step < each->confidences.size(); ++step) {
      check_range(each->probabilities[step], 1);
      check_range(each->confidences[step], 1);
    }
  }
}

void check_recovery_model(const RecoveryModel& model) {
  for (const Predictor& predictor : model.predictors) {
    require_sound(is_for_crews(predictor.subject) == model.for_crews, "a predictor is of the other problem");
    check_predictor(predictor);
  }
  const auto check_flights = [&](const Legs& flights) {
    for (const FlightId flight : flights) {
      check_range(flight.index(), static_cast<double>(model.flights.size()) - 1);
    }
  };
  for (const KnownFlight& flight : model.flights) {
    check_range(flight.time_of_day.count());
  }
  check_panel(model.general, (model.for_crews ? follow_on_feature_names() : flight_feature_names()).size());
  for (const KnownFollowOn& follow_on : model.follow_ons) {
    check_flights({follow_on.first, follow_on.second});
    check_flights(follow_on.neighbours);
    check_range(follow_on.days - 1.0);
    check_range(follow_on.uses, follow_on.days);
    check_panel(follow_on.panel, leading_feature_names().size() + follow_on.neighbours.size());
  }
  for (const KnownCrew& crew : model.crews) {
    std::ranges::for_each(crew.duties, check_flights);
  }
  check_range(model.separator.count());
  for (const KnownAirport& airport : model.airports) {
    check_panel(airport.departures, airport_feature_names().size());
    check_panel(airport.arrivals, airport_feature_names().size());
  }
  require_sound(model.usual_limits.size() == (model.for_crews ? 0 : model.flights.size()), "limits are missing");
  for (const Minutes limit : model.usual_limits) {
    check_range(limit.count());
  }
  require_sound(!model.calibrations.empty(), "it has no calibration");
  for (const Calibration& calibration : model.calibrations) {
    check_range(calibration.seconds);
    for (const auto& [threshold, alpha, weights] : {calibration.search, calibration.learned, calibration.frequent}) {
      for (const double value : {threshold, alpha, weights.itinerary, weights.duty}) {
        check_range(value);
      }
    }
  }
}

}  // namespace

bool RatedClassifier::readable() const {
  const Tree* tree = std::get_if<Tree>(&classifier.model);
  return tree != nullptr && depth_below(*tree, 0) <= kReadableDepth;
}

double CalibratedClassifier::confidence(double probability) const {
  const auto steps_begun = std::ranges::upper_bound(probabilities, probability) - probabilities.begin();
  return confidences.empty() ? probability : confidences[std::max<std::ptrdiff_t>(0, steps_begun - 1)];
}

const Calibration& RecoveryModel::calibration_for(double seconds) const {
  constexpr double kShortest = 1e-3;  // Keeps a limit of 0 out of the logarithm.
  return *std::ranges::min_element(calibrations, {}, [&](const Calibration& each) {
    return std::abs(std::log((each.seconds + kShortest) / (seconds + kShortest)));
  });
}

std::string encode_recovery_model(const RecoveryModel& model) {
  return model.predictors.empty() ? seal({kRecoveryModelFormat.magic, 1}, encode(model))
                                  : seal(kRecoveryModelFormat, encode(model, model.predictors));
}

RecoveryModel decode_recovery_model(std::string_view bytes, const std::filesystem::path& source) {
  const Payload payload = unseal(kRecoveryModelFormat, bytes, source);
  const auto check = [](const ModelWithPredictors& read) { check_recovery_model(read.model); };
  return payload.version == 1 ? decode<RecoveryModel>(payload.bytes, source, check_recovery_model)
                              : decode<ModelWithPredictors>(payload.bytes, source, check).model;
}

std::string encode_part(const RecoveryModel& part) {
  return encode(part);
}

RecoveryModel decode_part(std::string_view bytes) {
  return decode<RecoveryModel>(bytes, "a part of a model");
}

std::string encode_predictor(const Predictor& predictor) {
  return encode(predictor);
}

Predictor decode_predictor(std::string_view bytes) {
  return decode<Predictor>(bytes, "a predictor", check_predictor);
}

}  // namespace irops::learning
