#include "instances/way_home.hpp"

#include <algorithm>
#include <utility>

namespace irops {

WaysHome::WaysHome(const Network& network, const Plan& plan)
    : network_(network), plan_(plan), departures_(network.airports.size()) {
  for (const FlightId id : network.flights.ids()) {
    if (plan.flights[id].operated) {
      departures_[network.flights[id].origin].push_back(id);
    }
  }
}

AirportId WaysHome::end_of(CrewId crew) const {
  const Legs& duty = plan_.duties[crew];
  return duty.empty() ? network_.crews[crew].start_airport : network_.flights[duty.back()].destination;
}

Legs WaysHome::of(CrewId id) const {
  const Crew& crew = network_.crews[id];
  const Legs& duty = plan_.duties[id];
  if (end_of(id) == crew.end_airport) {
    return {};
  }
  const Minutes connection = network_.rules.crew_connection_minutes + network_.rules.aircraft_change_minutes;
  const Time ready = duty.empty() ? crew.available_from : plan_.flights[duty.back()].arrival + connection;
  Legs best;
  const auto consider = [&](Legs way) {
    const auto rank = [&](const Legs& legs) { return std::pair(plan_.flights[legs.back()].arrival, legs.size()); };
    if (best.empty() || rank(way) < rank(best)) {
      best = std::move(way);
    }
  };
  for (const FlightId first : departures_[end_of(id)]) {
    const AirportId stop = network_.flights[first].destination;
    if (plan_.flights[first].departure < std::max(ready, plan_.now.value_or(kDistantPast) + Minutes{1})) {
      continue;
    }
    if (stop == crew.end_airport) {
      consider({first});
      continue;
    }
    for (const FlightId second : departures_[stop]) {
      if (network_.flights[second].destination == crew.end_airport &&
          plan_.flights[second].departure >= plan_.flights[first].arrival + connection) {
        consider({first, second});
      }
    }
  }
  return best;
}

}  // namespace irops
