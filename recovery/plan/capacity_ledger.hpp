#pragma once

#include <vector>

#include "rulebook/day.hpp"

namespace irops {

/// The movements that the airports' capacities still allow.
class CapacityLedger {
 public:
  /// At most `left` more movements in [from, to).
  struct Slots {
    Time from;
    Time to;
    int left = 0;
  };

  explicit CapacityLedger(const Day& day);

  /// Takes `count` slots at each end of an operated flight; -1 gives them back.
  void book(FlightId flight, const FlightPlan& times, int count = 1);
  [[nodiscard]] bool fits(FlightId flight, Time departure, Time arrival) const;
  /// The first departure from `departure` on that fits, at the planned speed.
  [[nodiscard]] Time first_fit(FlightId flight, Time departure) const;
  /// For a flight in the air: the first time from `time` on that it can land, and the taking of that slot.
  [[nodiscard]] Time first_landing(AirportId airport, Time time) const;
  void book_landing(AirportId airport, Time time);

  [[nodiscard]] const std::vector<Slots>& departures(AirportId airport) const { return departures_[airport]; }
  [[nodiscard]] const std::vector<Slots>& arrivals(AirportId airport) const { return arrivals_[airport]; }

 private:
  const Day& day_;
  Table<AirportId, std::vector<Slots>> departures_;
  Table<AirportId, std::vector<Slots>> arrivals_;
};

}  // namespace irops
