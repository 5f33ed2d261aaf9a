#include "learning/prediction/recovery_model.hpp"

#include <algorithm>
#include <cmath>

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"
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

void check_recovery_model(const RecoveryModel& model) {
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

const Calibration& RecoveryModel::calibration_for(double seconds) const {
  constexpr double kShortest = 1e-3;  // Keeps a limit of 0 out of the logarithm.
  return *std::ranges::min_element(calibrations, {}, [&](const Calibration& each) {
    return std::abs(std::log((each.seconds + kShortest) / (seconds + kShortest)));
  });
}

std::string encode_recovery_model(const RecoveryModel& model) {
  return seal(kRecoveryModelFormat, encode(model));
}

RecoveryModel decode_recovery_model(std::string_view bytes, const std::filesystem::path& source) {
  return decode<RecoveryModel>(unseal(kRecoveryModelFormat, bytes, source).bytes, source, check_recovery_model);
}

std::string encode_part(const RecoveryModel& part) {
  return encode(part);
}

RecoveryModel decode_part(std::string_view bytes) {
  return decode<RecoveryModel>(bytes, "a part of a model");
}

}  // namespace irops::learning
