#pragma once

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/training.hpp"

namespace irops::learning {

/// Learns delay limits from a database (thesis 3.3.3). Its arguments have to outlive it, and threads may share it.
class LimitTraining {
 public:
  LimitTraining(const Network& network, Database database);

  /// The one that rules out the most copies, weighed by confidence: the score (B.10), of a general tree.
  [[nodiscard]] Minutes best_separator() const;
  [[nodiscard]] std::vector<AirportId> busiest_airports() const;
  [[nodiscard]] KnownAirport trained(AirportId airport, Minutes separator, std::uint64_t seed) const;
  /// Each flight's mean delay plus four standard deviations (B.3).
  [[nodiscard]] Table<FlightId, Minutes> usual_limits() const;

  /// The flights of all days, on the first `features` of those that name no airport.
  [[nodiscard]] Examples pooled(std::size_t features, Minutes separator) const;

 private:
  /// None for a flight that the day's plan cancels, which says nothing of a limit.
  [[nodiscard]] std::optional<Minutes> delay(std::size_t day, FlightId flight) const;
  [[nodiscard]] Panel train_board(const Legs& flights, Minutes separator, std::uint64_t seed) const;

  const Network& network_;
  Database database_;
  Boards boards_;
  std::vector<FlightFeatures> features_;
};

}  // namespace irops::learning
