#include <algorithm>
#include <tuple>

#include "recovery/routing/bookings.hpp"

// The part of Bookings that reads and writes a plan's moves.

namespace irops::routing {

PartyId Bookings::party_of(const Move& move) const {
  const Legs& legs = move.flights.empty() ? move.flown : move.flights;
  PartyId found;
  for (auto party = std::ranges::lower_bound(parties_, move.itinerary, {}, &Travellers::itinerary);
       party != parties_.end() && party->itinerary == move.itinerary; ++party) {
    if (std::ranges::mismatch(party->flown, legs).in1 == party->flown.end() &&
        (!found.valid() || party->flown.size() > parties_[found].flown.size())) {
      found = PartyId(party - parties_.begin());
    }
  }
  return found;
}

void Bookings::start_from(const std::vector<Move>& moves, branching::Random& random) {
  Table<PartyId, int> moved(parties_.size(), 0);
  for (const Move& move : moves) {
    if (const PartyId party = party_of(move); party.valid() && setting_.day.rules().bumping) {
      moved[party] += std::max(0, move.passengers);
    }
  }
  for (const PartyId party : parties_.ids()) {
    const Offer booking{parties_[party].booked, finder_.price(parties_[party], parties_[party].booked)};
    if (const int staying = seated_[party].waiting - moved[party]; booking.cost != kNoTrip && staying > 0) {
      seat(party, booking, staying);
    }
  }
  for (const FlightId flight : free_.ids()) {
    relieve(flight, {}, random);
  }
  for (const Move& move : moves) {
    const PartyId party = party_of(move);
    if (!party.valid() || move.flights.size() > kMostLegs) {
      continue;
    }
    Trip trip;
    AirportId airport = parties_[party].airport;
    for (std::size_t leg = parties_[party].flown.size(); leg < move.flights.size() && airport.valid(); ++leg) {
      const FlightTerms& flight = board_.terms()[move.flights[leg]];
      airport = flight.origin == airport ? flight.destination : AirportId{};
      trip.add(move.flights[leg], move.cabin(leg));
    }
    const Offer offer{trip, finder_.price(parties_[party], trip)};
    const int passengers = std::min({move.passengers, seated_[party].waiting, finder_.seats(trip)});
    if (airport == parties_[party].destination && offer.cost != kNoTrip && passengers > 0) {
      seat(party, offer, passengers);
    }
  }
  std::erase_if(waiting_, [&](PartyId party) { return seated_[party].waiting == 0; });
  std::ignore = seat_waiting({}, kNoTrip, random);
  commit();
}

Move Bookings::move_of(const Travellers& party, const Trip& trip, int passengers) const {
  Move move{party.itinerary, passengers, party.flown};
  const Itinerary& itinerary = setting_.day.network().itineraries[party.itinerary];
  const bool on_booking = std::ranges::mismatch(party.flown, itinerary.flights).in1 == party.flown.end();
  for (const FlightId flown : party.flown) {
    Cabin cabin = setting_.passengers.cabin_on(party.itinerary, flown);
    // Only the plan in force knows where those who were rebooked have sat.
    for (const Move& was : on_booking ? std::span<const Move>() : setting_.day.standing().moves) {
      if (was.itinerary == party.itinerary &&
          std::ranges::mismatch(party.flown, was.flights).in1 == party.flown.end()) {
        cabin = was.cabin(move.cabins.size());
      }
    }
    move.cabins.push_back(cabin);
  }
  for (int leg = 0; leg < trip.size(); ++leg) {
    move.flights.push_back(trip.flight(leg));
    move.cabins.push_back(trip.cabin(leg));
  }
  if (std::ranges::all_of(move.cabins, [](Cabin cabin) { return cabin == Cabin::economy; })) {
    move.cabins.clear();
  }
  return move;
}

std::vector<Move> Bookings::moves() const {
  std::vector<Move> moves;
  for (const PartyId id : parties_.ids()) {
    const Travellers& party = parties_[id];
    if (party.arrived && party.flown != setting_.day.network().itineraries[party.itinerary].flights) {
      moves.push_back(move_of(party, {}, party.passengers));
    }
    for (const Seating& seating : seated_[id].seatings) {
      if (seating.trip != party.booked) {
        moves.push_back(move_of(party, seating.trip, seating.passengers));
      }
    }
    if (seated_[id].stranded > 0) {
      moves.push_back({party.itinerary, seated_[id].stranded, {}, party.flown});
    }
  }
  return moves;
}

}  // namespace irops::routing
