#include "recovery/plan/whereabouts.hpp"

#include <algorithm>
#include <utility>

namespace irops {
namespace {

/// The legs that someone on this trip has really taken: they end at the first connection that was missed.
Legs flown_on(const Day& day, const Timetable& timetable, const Legs& trip, Time now) {
  Legs flown;
  for (const FlightId flight : trip) {
    flown.push_back(flight);
    if (!day.trip_works(timetable, flown) || timetable[flight].departure > now) {
      flown.pop_back();
      break;
    }
  }
  return flown;
}

}  // namespace

int& party_size(std::vector<Party>& parties, const Legs& flown) {
  const auto found = std::ranges::find(parties, flown, &Party::flown);
  return found == parties.end() ? parties.emplace_back(Party{flown, 0}).passengers : found->passengers;
}

Table<ItineraryId, std::vector<Party>> find_parties(const Day& day, const Plan& plan, Time now) {
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, std::vector<Party>> parties(itineraries.size());
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  for (const auto& [id, passengers, trip, flown, cabins] : plan.moves) {
    const int count = std::min(passengers, itineraries[id].passengers - moved[id]);
    moved[id] += count;
    party_size(parties[id], flown_on(day, plan.flights, trip.empty() ? flown : trip, now)) += count;
  }
  for (const ItineraryId id : itineraries.ids()) {
    if (const int staying = itineraries[id].passengers - moved[id]; staying > 0) {
      party_size(parties[id], flown_on(day, plan.flights, itineraries[id].flights, now)) += staying;
    }
  }
  return parties;
}

void locate_stranded(const Day& day, Plan& plan) {
  if (!day.passengers_tracked()) {
    return;
  }
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, std::vector<Party>> unplaced = day.commitments().parties;
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  for (const auto& [id, passengers, trip, flown, cabins] : plan.moves) {
    moved[id] += passengers;
    party_size(unplaced[id], trip.empty() ? flown : day.flown_part(trip)) -= passengers;
  }
  for (const ItineraryId id : itineraries.ids()) {
    party_size(unplaced[id], day.flown_part(itineraries[id].flights)) -= itineraries[id].passengers - moved[id];
  }
  std::vector<Move> moves;
  for (Move& move : plan.moves) {
    for (Party& party : unplaced[move.itinerary]) {
      const int count = std::min(party.passengers, move.passengers);
      if (move.flights.empty() && move.flown.empty() && !party.flown.empty() && count > 0) {
        moves.push_back({move.itinerary, count, {}, party.flown});
        party.passengers -= count;
        move.passengers -= count;
      }
    }
    if (move.passengers > 0) {
      moves.push_back(std::move(move));
    }
  }
  plan.moves = std::move(moves);
}

}  // namespace irops
