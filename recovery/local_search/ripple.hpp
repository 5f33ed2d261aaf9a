#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "recovery/local_search/draft.hpp"

namespace irops {

/// Retimes flights after an edit, and lets the change spread: along rotations always, and to the flights that crews
/// and passengers connect to where holding them looks cheaper than the break.
class Ripple {
 public:
  Ripple(Draft& draft, int most_retimings) : draft_(draft), day_(draft.day()), most_retimings_(most_retimings) {}

  /// Starts a new edit. The higher `impatience`, the less a flight waits for connections.
  /// Settling fails once the passengers' added delay costs more than `most_delay_cost`.
  void begin(double impatience, double most_delay_cost = std::numeric_limits<double>::infinity());
  /// The flight is to be retimed, and counts as flying even if it is lifted.
  void shake(FlightId flight);
  /// Retimes a flight at once, to leave as soon as it can from `not_before`, whatever connects to it.
  /// `gained` asks for a cruise speed. Returns false if it cannot fly.
  [[nodiscard]] bool force(FlightId flight, Time not_before, std::optional<Minutes> gained = std::nullopt);
  /// Returns false if some flight cannot fly, or the change spreads too far to be likely to pay.
  [[nodiscard]] bool settle();

  /// The earliest that the flight and its aircraft are ready.
  [[nodiscard]] Time ready(FlightId flight) const;

 private:
  /// Someone who connects to a flight, and what leaving without them is expected to cost.
  struct Connection {
    Time ready;
    double cost = 0;
  };

  /// Adds the connection, and one for each step of its risk, as far as they need the flight to wait beyond `ready`.
  void add_connection(Connection connection, const Risk& risk, double loss, Time ready);
  [[nodiscard]] Time worth_waiting_until(FlightId flight, Time ready);
  void shake_dependants(FlightId flight, Time old_arrival);

  Draft& draft_;
  const Day& day_;
  int most_retimings_;
  double most_delay_cost_ = 0;
  double impatience_ = 1;
  Legs shaken_;
  std::vector<Connection> connections_;
};

}  // namespace irops
