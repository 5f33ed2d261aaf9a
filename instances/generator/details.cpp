#include "instances/generator/details.hpp"

#include <algorithm>

#include "instances/generator/random.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// A type can fly a little more than its longest planned flight.
void add_ranges(Network& network) {
  constexpr Minutes kMargin{30};
  Table<AircraftTypeId, Minutes> longest(network.types.size(), Minutes{0});
  for (const Flight& flight : network.flights) {
    Minutes& own = longest[network.aircraft[flight.tail].type];
    own = std::max(own, flight.block());
  }
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.range = std::max(longest[aircraft.type], 4 * kMargin) + kMargin;
  }
}

/// Every aircraft gains a business cabin, which some non-stop passengers book.
void add_cabins_and_fares(Network& network, generator::Random& random) {
  constexpr int kBusinessSeats = 8;
  constexpr double kBusinessFactor = 3;
  constexpr double kLeastFare = 60;
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.business_seats = kBusinessSeats;
    aircraft.seats += kBusinessSeats;
  }
  for (Itinerary& itinerary : network.itineraries) {
    const Minutes length =
        network.flights[itinerary.flights.back()].arrival - network.flights[itinerary.flights.front()].departure;
    itinerary.fare = kLeastFare + length.count();
  }
  for (const FlightId id : network.flights.ids()) {
    const Flight& flight = network.flights[id];
    network.itineraries.add({.name = flight.name + "-business",
                             .passengers = random.between(1, kBusinessSeats),
                             .flights = {id},
                             .cabins = {Cabin::business},
                             .fare = kBusinessFactor * (kLeastFare + flight.block().count()),
                             .delay_cost_per_hour = kBusinessFactor * network.rules.passenger_delay_cost_per_hour});
  }
  network.downgrades.push_back({Cabin::business, Cabin::economy, "", 300});
  network.delay_steps = {{"", Minutes{120}, 15}, {"", Minutes{300}, 120}};
}

void add_maintenance_and_through_flights(Network& network, generator::Random& random) {
  constexpr Minutes kWait{120};
  constexpr Minutes kLength{300};
  const Table<AircraftId, Legs> rotations = planned_rotations(network);
  for (const AircraftId tail : rotations.ids()) {
    const Legs& legs = rotations[tail];
    if (legs.size() >= 2 && random.chance(10)) {
      network.through_flights.push_back({legs[0], legs[1]});
    }
    if (!legs.empty() && random.chance(10)) {
      const Flight& last = network.flights[legs.back()];
      network.maintenance.push_back({tail, last.destination, last.arrival + kWait, last.arrival + kWait + kLength});
    }
  }
}

/// At some of the airports that have no flight then.
void add_curfews(Network& network, generator::Random& random) {
  constexpr Minutes kFrom{60};
  constexpr Minutes kTo{300};
  for (const AirportId id : network.airports.ids()) {
    const TimeZone zone(network.airports[id].time_zone);
    const auto at_night = [&](Time time) {
      return kFrom <= time_of_day(zone.to_local(time)) && time_of_day(zone.to_local(time)) < kTo;
    };
    if (random.chance(30) && std::ranges::none_of(network.flights, [&](const Flight& flight) {
          return (flight.origin == id && at_night(flight.departure)) ||
                 (flight.destination == id && at_night(flight.arrival));
        })) {
      network.daily_capacities.push_back({id, kFrom, kTo, 0, 0});
    }
  }
}

}  // namespace

Network with_made_up_details(Network network, std::uint64_t seed) {
  generator::Random random(seed, generator::Stream::details);
  add_ranges(network);
  add_cabins_and_fares(network, random);
  add_maintenance_and_through_flights(network, random);
  add_curfews(network, random);
  network.rules.ferries = true;
  return network;
}

}  // namespace irops
