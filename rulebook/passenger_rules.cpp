#include "rulebook/passenger_rules.hpp"

#include <algorithm>
#include <string_view>

namespace irops {

PassengerRules::PassengerRules(const Day& day) : day_(day) {
  const Network& network = day.network();
  std::map<std::string_view, DelayCost> scales;
  for (const DelayStep& step : network.delay_steps) {
    scales[step.scale].add_piece(step.over + Minutes{1}, step.cost, 0);
  }
  for (const Itinerary& booked : network.itineraries) {
    const Time due = day.flight(booked.flights.back()).arrival;
    const double stranded = booked.stranded_cost.value_or(day.objective().stranding());
    DelayCost delay = booked.delay_cost_per_hour ? DelayCost(*booked.delay_cost_per_hour / kMinutesPerHour)
                                                 : day.objective().passenger_delay();
    delay += scales[booked.delay_scale];
    terms_.add({due, booked.max_late ? due + *booked.max_late : kDistantFuture, std::move(delay),
                booked.fare + stranded, booked.fare + booked.abandoned_cost.value_or(stranded),
                booked.cabins.empty() ? Cabin::economy : std::ranges::max(booked.cabins)});
  }
  for (const Downgrade& step : network.downgrades) {
    if (step.haul.empty()) {
      usual_prices_[step.booked][step.flown] = step.cost;
    }
  }
  std::map<std::string_view, std::size_t> places;
  for (const Downgrade& step : network.downgrades) {
    const auto [place, is_new] = places.try_emplace(step.haul, places.size());
    (is_new ? haul_prices_.emplace_back(usual_prices_) : haul_prices_[place->second])[step.booked][step.flown] =
        step.cost;
  }
  for (const Route& route : network.routes) {
    if (const auto found = places.find(route.haul); found != places.end()) {
      hauls_.emplace(std::pair(route.origin, route.destination), found->second);
    }
  }
}

Cabin PassengerRules::cabin_on(ItineraryId id, FlightId flight) const {
  const Itinerary& booked = day_.network().itineraries[id];
  const auto leg = std::ranges::find(booked.flights, flight);
  return leg == booked.flights.end() ? terms_[id].cabin : booked.cabin(leg - booked.flights.begin());
}

double PassengerRules::downgrade(ItineraryId id, FlightId flight, std::pair<AirportId, AirportId> route,
                                 Cabin cabin) const {
  if (cabin >= terms_[id].cabin || cabin == cabin_on(id, flight)) {
    return 0;
  }
  const auto haul = hauls_.find(route);
  return (haul == hauls_.end() ? usual_prices_ : haul_prices_[haul->second])[terms_[id].cabin][cabin];
}

}  // namespace irops
