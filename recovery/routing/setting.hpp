#pragma once

#include <cstddef>
#include <vector>

#include "rulebook/end_positions.hpp"
#include "rulebook/fleet_rules.hpp"
#include "rulebook/passenger_rules.hpp"

namespace irops::routing {

/// A value for each ordered pair of airports.
template <typename Value>
class RouteTable {
 public:
  explicit RouteTable(std::size_t airports, const Value& value = Value())
      : airports_(airports), values_(airports * airports, value) {}

  Value& operator()(AirportId origin, AirportId destination) { return values_[place(origin, destination)]; }
  const Value& operator()(AirportId origin, AirportId destination) const { return values_[place(origin, destination)]; }

 private:
  [[nodiscard]] std::size_t place(AirportId origin, AirportId destination) const {
    return static_cast<std::size_t>(origin.index()) * airports_ + static_cast<std::size_t>(destination.index());
  }

  std::size_t airports_;
  std::vector<Value> values_;
};

/// The most legs of an itinerary, and the most airports, on a detailed day.
inline constexpr int kMostLegs = 8;
inline constexpr std::size_t kMostAirports = 1000;

/// What no edit changes, and all the drafts of a day share.
struct Setting {
  /// The day has to outlive it. Throws std::invalid_argument for one beyond the limits above.
  explicit Setting(const Day& given);

  const Day& day;
  FleetRules fleet;
  PassengerRules passengers;
  EndPositions positions;
  /// From one airport to another by any flights, scheduled or added, with their connections.
  RouteTable<Minutes> least_time;
};

}  // namespace irops::routing
