#include "recovery/routing/least_cost.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "recovery/routing/party.hpp"

namespace irops::routing {
namespace {

constexpr double kNoWay = std::numeric_limits<double>::infinity();

/// What one seat costs from one airport to another, on the aircraft whose seats cost least. Fixed flights are free.
RouteTable<double> least_seat_costs(const Setting& setting) {
  const Network& network = setting.day.network();
  std::map<Minutes, double> by_block;
  const auto seat_cost = [&](Minutes block) {
    const auto [known, is_new] = by_block.try_emplace(block, kNoWay);
    for (const AircraftId tail : IdRange<AircraftId>(is_new ? network.aircraft.size() : 0)) {
      if (const Aircraft& aircraft = network.aircraft[tail];
          aircraft.seats > 0 && !aircraft.surface && block <= aircraft.range.value_or(block)) {
        known->second = std::min(known->second, setting.fleet.operating_cost(tail, block) / aircraft.seats);
      }
    }
    return known->second;
  };
  RouteTable<double> costs(network.airports.size(), kNoWay);
  for (const FlightTerms& flight : setting.fleet.flights()) {
    const std::optional<FlightPlan>& fixed = setting.fleet.fixed(flight.id);
    if (!fixed || (fixed->operated && fixed->departure >= setting.fleet.opens())) {
      double& least = costs(flight.origin, flight.destination);
      least = std::min(least, fixed ? 0 : seat_cost(flight.block));
    }
  }
  for (const AirportId origin : IdRange<AirportId>(network.rules.extra_flights ? network.airports.size() : 0)) {
    for (const AirportId destination : network.airports.ids()) {
      if (const std::optional<FlightTerms> added = setting.fleet.added_flight(origin, destination)) {
        costs(origin, destination) = std::min(costs(origin, destination), seat_cost(added->block));
      }
    }
  }
  for (const AirportId via : network.airports.ids()) {
    for (const AirportId origin : network.airports.ids()) {
      for (const AirportId destination : network.airports.ids()) {
        costs(origin, destination) = std::min(costs(origin, destination), costs(origin, via) + costs(via, destination));
      }
    }
  }
  return costs;
}

}  // namespace

std::optional<double> least_cost(const Setting& setting) {
  const Day& day = setting.day;
  if (day.speed_may_change()) {
    return std::nullopt;
  }
  double total = 0;
  for (const FlightTerms& flight : setting.fleet.flights()) {
    const std::optional<FlightPlan>& fixed = setting.fleet.fixed(flight.id);
    if (fixed && fixed->operated) {
      total += setting.fleet.operating_cost(fixed->tail, flight.block);
    } else if (fixed && !flight.added()) {
      total += day.rules().cancellation_cost;
    }
    total -= flight.added() ? 0 : setting.fleet.operating_cost(day.flight(flight.id).tail, flight.block);
  }
  const RouteTable<double> seats = least_seat_costs(setting);
  for (const Travellers& party : find_travellers(setting)) {
    const PassengerTerms& terms = setting.passengers[party.itinerary];
    double travelling = seats(party.airport, party.destination) +
                        terms.arriving_at(party.ready + setting.least_time(party.airport, party.destination));
    if (!party.flown.empty() && party.airport == party.destination) {
      travelling = terms.arriving_at(setting.fleet.fixed(party.flown.back()).value_or(FlightPlan{}).arrival);
    }
    total += party.passengers * std::min({travelling, terms.stranded, terms.abandoned});
  }
  return total;
}

}  // namespace irops::routing
