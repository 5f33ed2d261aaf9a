#include "recovery/routing/party.hpp"

#include <algorithm>

namespace irops::routing {
namespace {

/// Null unless the flight leaves before anyone can be put on it.
const FlightPlan* if_boarded(const Setting& setting, FlightId id) {
  const std::optional<FlightPlan>& fixed = setting.fleet.fixed(id);
  return fixed && fixed->operated && fixed->departure < setting.fleet.opens() ? &*fixed : nullptr;
}

/// Those of a party that is on its booking go on with it until the window opens.
Legs flown_by_then(const Setting& setting, const Itinerary& itinerary, Legs flown) {
  if (!setting.day.network().window || std::ranges::mismatch(flown, itinerary.flights).in1 != flown.end()) {
    return flown;
  }
  for (const FlightId id : std::span(itinerary.flights).subspan(flown.size())) {
    const FlightPlan* const next = if_boarded(setting, id);
    const FlightPlan* const last = flown.empty() ? nullptr : if_boarded(setting, flown.back());
    if (next == nullptr || next->departure >= setting.day.network().window->from ||
        (last != nullptr && next->departure < last->arrival + setting.day.passenger_connection())) {
      break;
    }
    flown.push_back(id);
  }
  return flown;
}

Travellers travellers_of(const Setting& setting, ItineraryId id, const Party& party) {
  const Day& day = setting.day;
  const Itinerary& itinerary = day.network().itineraries[id];
  const PassengerTerms& terms = setting.passengers[id];
  Travellers own{.airport = day.flight(itinerary.flights.front()).origin,
                 .destination = day.flight(itinerary.flights.back()).destination,
                 .ready = std::max(setting.fleet.opens(), day.flight(itinerary.flights.front()).departure),
                 .latest = terms.latest,
                 .passengers = party.passengers,
                 .stranding = terms.stranded,
                 .itinerary = id,
                 .flown = flown_by_then(setting, itinerary, party.flown)};
  own.most_legs = day.rules().max_itinerary_legs - static_cast<int>(own.flown.size());
  if (!own.flown.empty()) {
    const FlightPlan last = setting.fleet.fixed(own.flown.back()).value_or(FlightPlan{});
    own.airport = day.flight(own.flown.back()).destination;
    own.ready = std::max(setting.fleet.opens(), last.arrival + day.passenger_connection());
    own.latest = kDistantFuture;
    own.stranding = terms.abandoned;
  }
  const bool on_booking = std::ranges::mismatch(own.flown, itinerary.flights).in1 == own.flown.end();
  own.arrived = !own.flown.empty() && own.airport == own.destination &&
                (own.flown == itinerary.flights || (own.most_legs >= 0 && (!on_booking || day.rules().bumping)));
  for (std::size_t leg = own.flown.size(); on_booking && !own.arrived && leg < itinerary.flights.size(); ++leg) {
    own.booked.add(itinerary.flights[leg], itinerary.cabin(leg));
  }
  return own;
}

}  // namespace

Table<PartyId, Travellers> find_travellers(const Setting& setting) {
  Table<PartyId, Travellers> all;
  for (const ItineraryId id : setting.day.network().itineraries.ids()) {
    for (const Party& party : setting.day.parties(id)) {
      if (party.passengers > 0) {
        all.add(travellers_of(setting, id, party));
      }
    }
  }
  return all;
}

}  // namespace irops::routing
