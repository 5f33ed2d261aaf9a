#include "recovery/routing/demand.hpp"

#include <algorithm>
#include <cmath>

namespace irops::routing {

Demand::Demand(const Setting& setting, const Table<PartyId, Travellers>& parties)
    : setting_(setting),
      parties_(parties),
      routes_(setting.day.network().airports.size()),
      leaving_(setting.day.network().airports.size()),
      bound_for_(leaving_.size()),
      is_listed_(parties.size(), 0) {}

template <typename Visit>
void Demand::for_each_list(PartyId party, const Visit& visit) {
  const Travellers& own = parties_[party];
  visit(leaving_[own.airport]);
  visit(bound_for_[own.destination]);
  visit(routes_(own.airport, own.destination));
  for (const FlightId id : own.booked.size() > 1 ? own.booked.flights() : std::span<const FlightId>()) {
    visit(routes_(setting_.day.flight(id).origin, setting_.day.flight(id).destination));
  }
}

void Demand::refresh(const Bookings& bookings) {
  for (const PartyId party : listed_) {
    is_listed_[party] = 0;
    for_each_list(party, [](std::vector<PartyId>& list) { list.clear(); });
  }
  listed_.clear();
  weights_.clear();
  double total = 0;
  for (const PartyId party : parties_.ids()) {
    if (bookings.cost(party) > 0) {
      is_listed_[party] = 1;
      listed_.push_back(party);
      weights_.push_back(total += std::sqrt(bookings.cost(party)));
      for_each_list(party, [&](std::vector<PartyId>& list) { list.push_back(party); });
    }
  }
}

PartyId Demand::draw(branching::Random& random) const {
  if (listed_.empty()) {
    return {};
  }
  return listed_[std::ranges::lower_bound(weights_, branching::draw_fraction(random) * weights_.back()) -
                 weights_.begin()];
}

}  // namespace irops::routing
