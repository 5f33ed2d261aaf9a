#pragma once

#include "instances/ids.hpp"

// Terms that steer the search, and are no part of a plan's cost.

namespace irops {

/// For each difference from the plan in force.
struct ChangePrices {
  double cancellation = 0;  ///< Or a flight restored.
  double hold = 0;          ///< A new time that neither the disruption nor the flight's aircraft forces.
  double tail = 0;          ///< For each flight on another aircraft.
  double turn = 0;          ///< Two flights that now follow each other on an aircraft.
  double duty = 0;

  bool operator==(const ChangePrices&) const = default;
};

/// How many minutes later than planned something happens, as a normal distribution.
struct Lateness {
  float mean = 0;
  float variance = 0;
};

/// What errors in the forecast do to one flight: its own, and those that its aircraft brings in.
struct FlightError {
  Lateness departure;
  Lateness arrival;
};

struct Steering {
  ChangePrices prices;
  Table<FlightId, FlightError> errors;  ///< Empty if the forecast is taken as exact.

  [[nodiscard]] bool prices_changes() const { return prices != ChangePrices{}; }
  [[nodiscard]] bool prices_risk() const { return !errors.empty(); }
  [[nodiscard]] bool any() const { return prices_changes() || prices_risk(); }
};

}  // namespace irops
