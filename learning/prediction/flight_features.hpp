#pragma once

#include "learning/prediction/features.hpp"

namespace irops::learning {

/// The thesis's 80 (Table 3.1), for the classifiers of an airport.
[[nodiscard]] const FeatureNames& airport_feature_names();

/// Those of the general model. The thesis's 13 (Table 4.6) come first.
[[nodiscard]] const FeatureNames& flight_feature_names();
inline constexpr std::size_t kAggregateFlightFeatures = 13;

/// Describes the flights of one day. Its arguments have to outlive it.
class FlightFeatures {
 public:
  FlightFeatures(const Network& network, const Disruption& disruption);

  [[nodiscard]] std::vector<double> at_airport(FlightId flight) const;
  [[nodiscard]] std::vector<double> general(FlightId flight) const;

 private:
  struct Load {
    double route_frequency = 0;
    double route_order = 0;
    double passengers = 0;
    double connecting_in = 0;
    double connecting_out = 0;
    std::vector<double> by_connection_time;  ///< Inbound, then outbound.
  };

  /// Movements of one kind at one airport, in each hour from `midnight_`.
  struct Hours {
    std::vector<double> capacity;
    std::vector<double> planned;
  };

  [[nodiscard]] Table<FlightId, Load> count_loads() const;
  [[nodiscard]] Table<AirportId, Hours> count_hours(bool arriving) const;
  /// How long each flight would queue for a slot, first come first served.
  [[nodiscard]] Table<FlightId, Minutes> queue(bool arriving) const;
  [[nodiscard]] Table<FlightId, Time> queued_departures() const;
  /// The capacities, or the planned movements, of `count` hours that start `before` hours before the flight's own.
  void add_hours(FlightId flight, bool arriving, bool planned, int before, int count, std::vector<double>& row) const;
  [[nodiscard]] Time scheduled(FlightId flight, bool arriving) const;
  [[nodiscard]] std::size_t hour_of(Time time) const;

  const Network& network_;
  const Disruption& disruption_;
  Time midnight_;
  Boards boards_;
  Table<FlightId, PlannedLeg> planned_;
  Table<FlightId, Load> loads_;
  Table<AirportId, Hours> departures_;
  Table<AirportId, Hours> arrivals_;
  Table<FlightId, Minutes> departure_queue_;
  Table<FlightId, Minutes> arrival_queue_;
  RunningDay running_;
};

}  // namespace irops::learning
