#include "recovery/plan/capacity_ledger.hpp"

namespace irops {
namespace {

/// The end of the last full window around `time`, or `time` itself if it is in none.
Time after_full_windows(const std::vector<CapacityLedger::Slots>& windows, Time time) {
  Time free = time;
  for (const CapacityLedger::Slots& window : windows) {
    if (window.left <= 0 && window.from <= time && time < window.to) {
      free = std::max(free, window.to);
    }
  }
  return free;
}

void take_slots(std::vector<CapacityLedger::Slots>& windows, Time time, int count) {
  for (CapacityLedger::Slots& window : windows) {
    window.left -= window.from <= time && time < window.to ? count : 0;
  }
}

}  // namespace

CapacityLedger::CapacityLedger(const Day& day)
    : day_(day), departures_(day.network().airports.size()), arrivals_(day.network().airports.size()) {
  for (const Capacity& capacity : day.capacities()) {
    if (capacity.departures) {
      departures_[capacity.airport].push_back({capacity.from, capacity.to, *capacity.departures});
    }
    if (capacity.arrivals) {
      arrivals_[capacity.airport].push_back({capacity.from, capacity.to, *capacity.arrivals});
    }
  }
}

void CapacityLedger::book(FlightId flight, const FlightPlan& times, int count) {
  if (times.operated) {
    take_slots(departures_[day_.flight(flight).origin], times.departure, count);
    take_slots(arrivals_[day_.flight(flight).destination], times.arrival, count);
  }
}

bool CapacityLedger::fits(FlightId flight, Time departure, Time arrival) const {
  return after_full_windows(departures_[day_.flight(flight).origin], departure) == departure &&
         after_full_windows(arrivals_[day_.flight(flight).destination], arrival) == arrival;
}

Time CapacityLedger::first_landing(AirportId airport, Time time) const {
  while (after_full_windows(arrivals_[airport], time) != time) {
    time = after_full_windows(arrivals_[airport], time);
  }
  return time;
}

void CapacityLedger::book_landing(AirportId airport, Time time) {
  take_slots(arrivals_[airport], time, 1);
}

Time CapacityLedger::first_fit(FlightId flight, Time departure) const {
  while (true) {
    const Time arrival = day_.arrival(flight, departure);
    const Time landing = after_full_windows(arrivals_[day_.flight(flight).destination], arrival);
    const Time next = std::max(after_full_windows(departures_[day_.flight(flight).origin], departure),
                               landing > arrival ? day_.cruise(flight).latest_departure(landing) : departure);
    if (next == departure) {
      return departure;
    }
    departure = next;
  }
}

}  // namespace irops
