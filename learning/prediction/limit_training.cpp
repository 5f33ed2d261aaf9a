#include "learning/prediction/limit_training.hpp"

#include <algorithm>
#include <cmath>

namespace irops::learning {
namespace {

constexpr std::size_t kBusiestAirports = 15;
constexpr std::array kSeparators{Minutes{15}, Minutes{30}, Minutes{45}, Minutes{60}, Minutes{90}, Minutes{120}};
/// The score counts only the flights that a tree is this sure of.
constexpr double kScoredProbability = 0.99;
constexpr std::size_t kFewestRowsInScoredLeaf = 20;
constexpr double kDeviationsInUsualLimit = 4;

}  // namespace

LimitTraining::LimitTraining(const Network& network, Database database)
    : network_(network), database_(database), boards_(network) {
  for (const SolvedDay& day : database) {
    features_.emplace_back(network, day.disruption);
  }
}

std::optional<Minutes> LimitTraining::delay(std::size_t day, FlightId flight) const {
  const auto& [disruption, plan] = database_[day];
  if (!plan.flights[flight].operated) {
    return std::nullopt;
  }
  return plan.flights[flight].departure - earliest_departure(network_, disruption, flight);
}

Examples LimitTraining::pooled(std::size_t features, Minutes separator) const {
  Examples examples(names_of(std::span(flight_feature_names()).first(features)));
  const std::size_t stride = pooling_stride(database_.size() * network_.flights.size());
  for (std::size_t day = 0; day < database_.size(); ++day) {
    for (std::size_t position = day % stride; position < network_.flights.size(); position += stride) {
      if (const std::optional<Minutes> late = delay(day, FlightId(position))) {
        examples.add(day, features_[day].general(FlightId(position)), *late <= separator);
      }
    }
  }
  return examples;
}

Minutes LimitTraining::best_separator() const {
  std::pair best{0.0, kSeparators.back()};
  for (const Minutes separator : kSeparators) {
    const Examples examples = pooled(flight_feature_names().size(), separator);
    if (!examples.complete()) {
      continue;
    }
    const Classifier tree =
        fit(examples.fitting.training,
            {.method = Method::greedy, .depth = kReadableDepth, .min_leaf_rows = kFewestRowsInScoredLeaf});
    const Dataset& validation = examples.fitting.validation;
    double limited = 0;
    for (std::size_t row = 0; row < validation.rows(); ++row) {
      const double probability = tree.predict_proba(validation.row(row))[kHolds];
      limited += probability >= kScoredProbability ? probability : 0;
    }
    best = std::max(best, {limited * as_feature(network_.rules.max_delay_minutes - separator), separator});
  }
  return best.second;
}

std::vector<AirportId> LimitTraining::busiest_airports() const {
  std::vector<AirportId> airports;
  for (const AirportId airport : network_.airports.ids()) {
    airports.push_back(airport);
  }
  std::ranges::stable_sort(airports, std::greater(), [&](AirportId each) { return boards_.departures[each].size(); });
  airports.resize(std::min(airports.size(), kBusiestAirports));
  return airports;
}

Panel LimitTraining::train_board(const Legs& flights, Minutes separator, std::uint64_t seed) const {
  Examples examples(names_of(airport_feature_names()));
  for (std::size_t day = 0; day < database_.size(); ++day) {
    for (const FlightId flight : flights) {
      if (const std::optional<Minutes> late = delay(day, flight)) {
        examples.add(day, features_[day].at_airport(flight), *late <= separator);
      }
    }
  }
  return train_panel(examples, kTreesInSharedEnsemble, seed);
}

KnownAirport LimitTraining::trained(AirportId airport, Minutes separator, std::uint64_t seed) const {
  return {network_.airports[airport].name, train_board(boards_.departures[airport], separator, seed),
          train_board(boards_.arrivals[airport], separator, seed)};
}

Table<FlightId, Minutes> LimitTraining::usual_limits() const {
  Table<FlightId, Minutes> limits(network_.flights.size(), network_.rules.max_delay_minutes);
  for (const FlightId flight : limits.ids()) {
    double days = 0;
    double sum = 0;
    double squares = 0;
    for (std::size_t day = 0; day < database_.size(); ++day) {
      if (const std::optional<Minutes> late = delay(day, flight)) {
        ++days;
        sum += as_feature(*late);
        squares += std::pow(as_feature(*late), 2);
      }
    }
    if (days > 0) {
      const double deviation = std::sqrt(std::max(0.0, squares / days - std::pow(sum / days, 2)));
      const double limit = std::ceil(sum / days + kDeviationsInUsualLimit * deviation);
      limits[flight] = Minutes{static_cast<int>(std::min(limit, as_feature(limits[flight])))};
    }
  }
  return limits;
}

}  // namespace irops::learning
