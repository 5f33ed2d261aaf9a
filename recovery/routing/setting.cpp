#include "recovery/routing/setting.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace irops::routing {
namespace {

constexpr Minutes kOutOfReach{10'000'000};

const Day& within_limits(const Day& day) {
  const Network& network = day.network();
  if (network.airports.size() > kMostAirports) {
    throw std::invalid_argument(fmt::format("the network has {} airports, and a detailed one may have {}; split it",
                                            network.airports.size(), kMostAirports));
  }
  for (const Itinerary& itinerary : network.itineraries) {
    if (std::ssize(itinerary.flights) > kMostLegs) {
      throw std::invalid_argument(fmt::format("{} has {} flights, and in a detailed network may have {}; split it",
                                              itinerary.name, itinerary.flights.size(), kMostLegs));
    }
  }
  return day;
}

}  // namespace

Setting::Setting(const Day& given)
    : day(within_limits(given)),
      fleet(day),
      passengers(day),
      positions(day),
      least_time(day.network().airports.size(), kOutOfReach) {
  const IdRange<AirportId> airports = day.network().airports.ids();
  for (const AirportId origin : airports) {
    for (const AirportId destination : airports) {
      if (const std::optional<FlightTerms> added = fleet.added_flight(origin, destination)) {
        least_time(origin, destination) = added->block;
      }
    }
  }
  for (const FlightTerms& flight : fleet.flights()) {
    Minutes& least = least_time(flight.origin, flight.destination);
    least = std::min(least, std::max(Minutes{0}, flight.cruise.duration));
  }
  for (const AirportId via : airports) {
    for (const AirportId origin : airports) {
      const Minutes ready = least_time(origin, via) + day.passenger_connection();
      for (const AirportId destination : IdRange<AirportId>(ready < kOutOfReach ? day.network().airports.size() : 0)) {
        least_time(origin, destination) =
            std::min(least_time(origin, destination), ready + least_time(via, destination));
      }
    }
  }
}

}  // namespace irops::routing
