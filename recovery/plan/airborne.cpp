#include "recovery/plan/airborne.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "instances/diversions.hpp"
#include "recovery/plan/capacity_ledger.hpp"

namespace irops {
namespace {

/// The block time to an airport, and that airport.
using Haven = std::pair<Minutes, AirportId>;

/// The listed alternates, and then every other airport, the nearest first.
std::vector<Haven> havens_around(const Network& network, AirportId destination) {
  std::vector<Haven> havens;
  const auto add = [&](AirportId airport) {
    if (const std::optional<Minutes> block = block_between(network, destination, airport);
        block && airport != destination) {
      havens.emplace_back(*block, airport);
    }
  };
  for (const Alternate& listed : network.alternates) {
    if (listed.airport == destination) {
      add(listed.alternate);
    }
  }
  const auto listed = std::ssize(havens);
  for (const AirportId airport : network.airports.ids()) {
    add(airport);
  }
  std::sort(havens.begin() + listed, havens.end());
  return havens;
}

/// Books the landings that have happened, and returns the other flights in the order that they are due. A flight whose
/// movement has no arrival may be in the air long after it was due.
Legs still_in_the_air(const Day& day, Time now, const Departed& departed, CapacityLedger& capacity) {
  Table<AircraftId, Time> last_departures(day.network().aircraft.size(), kDistantPast);
  for (const std::optional<FlightPlan>& flight : departed) {
    if (flight) {
      last_departures[flight->tail] = std::max(last_departures[flight->tail], flight->departure);
    }
  }
  std::vector<std::pair<Time, FlightId>> due;
  for (const FlightId id : departed.ids()) {
    const std::optional<FlightPlan>& flight = departed[id];
    if (!flight) {
      continue;
    }
    const Movement* const real = day.movement(id);
    if (flight->departure == last_departures[flight->tail] &&
        (real != nullptr ? !real->arrived : flight->arrival > now)) {
      due.emplace_back(day.expected_arrival(id, flight->departure), id);
    } else {
      capacity.book_landing(day.flight(id).destination, flight->arrival);
    }
  }
  std::ranges::sort(due);
  Legs flights(due.size());
  std::ranges::transform(due, flights.begin(), &std::pair<Time, FlightId>::second);
  return flights;
}

}  // namespace

std::vector<Diversion> land_airborne_flights(const Day& day, Time now, Departed& departed) {
  const Minutes limit = day.rules().max_holding_minutes;
  CapacityLedger capacity(day);
  std::map<AirportId, std::vector<Haven>> havens;
  std::vector<Diversion> diversions;
  for (const FlightId id : still_in_the_air(day, now, departed, capacity)) {
    FlightPlan flight = departed[id].value_or(FlightPlan{});
    const AirportId destination = day.flight(id).destination;
    const Time due = day.expected_arrival(id, flight.departure);
    flight.arrival = capacity.first_landing(destination, flight.arrival);
    Diversion landing{id, destination, flight.departure, flight.arrival};
    // A movement may name the airport without the time.
    const bool may_divert = day.movement(id) == nullptr || !day.movement(id)->landed_at.valid();
    if (day.holding(id, flight) > limit && may_divert) {
      if (!havens.contains(destination)) {
        havens.emplace(destination, havens_around(day.network(), destination));
      }
      for (const auto& [block, airport] : havens.at(destination)) {
        const Time overhead = std::max(due, now) + block;
        if (const Time slot = capacity.first_landing(airport, overhead); slot - overhead <= limit) {
          landing = diversions.emplace_back(Diversion{id, airport, flight.departure, slot});
          break;
        }
      }
    }
    capacity.book_landing(landing.airport, landing.landed);
    departed[id] = flight;
  }
  return diversions;
}

}  // namespace irops
