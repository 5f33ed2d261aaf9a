#pragma once

#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

/// An aircraft part of the way through its rotation. It is the solver's one reading of what a rotation may be, and of
/// what its turns and its end cost.
class RotationState {
 public:
  /// At the start of the day.
  RotationState(const Day& day, AircraftId tail)
      : tail_(tail),
        airport_(day.network().aircraft[tail].start_airport),
        landed_(day.available(tail)),
        ready_(landed_) {}

  /// Just after `last`, as the timetable has it, or at the start of the day if `last` is not valid.
  RotationState(const Day& day, const Timetable& timetable, AircraftId tail, FlightId last) : RotationState(day, tail) {
    if (last.valid()) {
      land(day, last, timetable[last].departure, timetable[last].arrival);
    }
  }

  /// After the flights that have left.
  [[nodiscard]] static RotationState now(const Day& day, AircraftId tail);

  /// Whether the flight may come next, at some time.
  [[nodiscard]] bool may_take(const Day& day, FlightId flight) const {
    return day.flight(flight).origin == airport_ && may_fly(day, tail_, flight);
  }
  /// Whether the aircraft may have the flight in its rotation at all.
  [[nodiscard]] static bool may_fly(const Day& day, AircraftId tail, FlightId flight) {
    return day.kept(flight) ? day.standing_tail(flight) == tail : !day.kept(tail);
  }
  /// The first departure from `not_before` on that the flight and the aircraft allow, at the planned speed.
  [[nodiscard]] Time earliest(const Day& day, FlightId flight, Time not_before = kDistantPast) const;
  [[nodiscard]] static bool in_service(const Day& day, AircraftId tail, Time departure, Time arrival) {
    return std::ranges::all_of(day.outages(tail),
                               [&](const Outage& outage) { return arrival <= outage.from || departure >= outage.to; });
  }

  /// Of the turn to `flight`, and of any hold.
  [[nodiscard]] double cost_of_next(const Day& day, FlightId flight, Time departure) const {
    return day.objective().turn(last_, flight) + day.objective().hold(flight, departure, ready_);
  }
  /// Adds the flight in any case, and returns whether it was legal to.
  bool extend(const Day& day, FlightId flight, Time departure, Time arrival) {
    const bool legal = may_take(day, flight) && departure >= std::max(ready_, day.earliest(flight)) &&
                       departure <= day.latest(flight) && in_service(day, tail_, departure, arrival);
    land(day, flight, departure, arrival);
    return legal || (day.has_left(flight) && day.settled(flight)->tail == tail_ && departure == day.earliest(flight));
  }
  /// Of ending the day here, apart from the positions that all aircraft fill together.
  [[nodiscard]] double finish(const Day& day) const;
  /// Whether an aircraft that is flagged for maintenance would miss it by ending there and then.
  [[nodiscard]] static bool misses_maintenance(const Day& day, AircraftId tail, AirportId airport, Time landed);
  /// Whether it can go on in every way that `other` can. Both are of one aircraft, after the same flight.
  [[nodiscard]] bool dominates(const RotationState& other) const { return ready_ <= other.ready_; }

  [[nodiscard]] AircraftId tail() const { return tail_; }
  [[nodiscard]] AirportId airport() const { return airport_; }
  [[nodiscard]] FlightId last() const { return last_; }
  [[nodiscard]] Time landed() const { return landed_; }
  [[nodiscard]] Time ready() const { return ready_; }
  /// When it can stand in for an aircraft that is wanted here: once it has landed, and its outages are over.
  [[nodiscard]] Time stands_in_from(const Day& day) const { return stands_in_from(day, tail_, landed_); }
  [[nodiscard]] static Time stands_in_from(const Day& day, AircraftId tail, Time landed);

 private:
  void land(const Day& day, FlightId flight, Time departure, Time arrival) {
    last_ = flight;
    airport_ = day.flight(flight).destination;
    landed_ = arrival;
    ready_ = day.ready(flight, departure, arrival);
  }

  AircraftId tail_;
  FlightId last_;
  AirportId airport_;
  Time landed_;
  Time ready_;
};

/// The windows that holds leave a rotation: from its own earliest times to its aircraft's due time.
[[nodiscard]] std::vector<Window> rotation_windows(const Day& day, AircraftId tail, const Legs& legs);

/// Matches as many wants as it can to the aircraft at one airport, and leaves in `due` the wants that stay unmet:
/// the latest that it could leave.
void meet_wants(std::vector<Time>& due, std::vector<Time>& standing_from);

}  // namespace irops
