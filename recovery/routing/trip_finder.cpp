#include "recovery/routing/trip_finder.hpp"

#include <algorithm>
#include <array>

namespace irops::routing {

TripFinder::TripFinder(const Setting& setting, const Board& board, const FreeSeats& free)
    : setting_(setting),
      board_(board),
      free_(free),
      connection_(setting.day.passenger_connection()),
      reached_(setting.day.network().airports.size(), kDistantFuture) {}

double TripFinder::price(const Travellers& party, const Trip& trip) const {
  Time ready = party.ready;
  for (const FlightId id : trip.flights()) {
    const FlightPlan& flight = board_[id];
    if (!flight.operated || flight.departure < ready) {
      return kNoTrip;
    }
    ready = flight.arrival + connection_;
  }
  const Time arrival = ready - connection_;
  if (trip.size() == 0 || arrival > party.latest) {
    return kNoTrip;
  }
  const PassengerTerms& terms = setting_.passengers[party.itinerary];
  double cost = terms.arriving_at(arrival);
  if (trip == party.booked) {
    return cost;
  }
  for (int leg = 0; leg < trip.size(); ++leg) {
    if (trip.cabin(leg) < terms.cabin) {
      const FlightTerms& flight = board_.terms()[trip.flight(leg)];
      cost += setting_.passengers.downgrade(party.itinerary, flight.id, {flight.origin, flight.destination},
                                            trip.cabin(leg));
    }
  }
  return trip.size() > party.most_legs ? kNoTrip : cost + setting_.day.objective().rebooking();
}

int TripFinder::seats(const Trip& trip) const {
  int seats = std::numeric_limits<int>::max();
  for (int leg = 0; leg < trip.size(); ++leg) {
    seats = std::min(seats, free_[trip.flight(leg)][trip.cabin(leg)]);
  }
  return seats;
}

bool TripFinder::has_seat(FlightId flight, Cabin cabin) const {
  if (free_[flight][cabin] > 0) {
    return true;
  }
  constexpr std::uint32_t kScatter = 0x9e3779b1U;
  return displacing_ != 0 && cabin == own_cabin_ &&
         ((static_cast<std::uint32_t>(flight.index()) + 1) * kScatter * displacing_) >> 31U != 0;
}

bool TripFinder::admits(const Travellers& party, FlightId flight) const {
  if (own_cabin_ == Cabin::economy) {
    const auto& [economy, business, first] = free_[flight].values;
    return economy > 0 || business > 0 || first > 0 || (displacing_ != 0 && has_seat(flight, own_cabin_));
  }
  for (const Cabin cabin : kCabins) {
    if (cabin >= lowest_cabin_ && has_seat(flight, cabin)) {
      return true;
    }
  }
  const auto leg = std::ranges::find(party.booked.flights(), flight) - party.booked.flights().begin();
  return leg < party.booked.size() && has_seat(flight, party.booked.cabin(static_cast<int>(leg)));
}

/// In the cabin that is booked, or else the nearest above, or else the nearest below.
void TripFinder::add_leg(const Travellers& party, FlightId flight, Trip& trip) const {
  constexpr ByCabin<std::array<Cabin, kCabins.size()>> kPreferred{{{{Cabin::economy, Cabin::business, Cabin::first},
                                                                    {Cabin::business, Cabin::first, Cabin::economy},
                                                                    {Cabin::first, Cabin::business, Cabin::economy}}}};
  Cabin cabin = own_cabin_ == Cabin::economy ? own_cabin_ : setting_.passengers.cabin_on(party.itinerary, flight);
  for (const Cabin other : kPreferred[own_cabin_]) {
    cabin = has_seat(flight, cabin) ? cabin : other;
  }
  trip.add(flight, cabin);
}

const Departure* TripFinder::first_flight(const Travellers& party, AirportId origin, AirportId destination, Time ready,
                                          Time latest) {
  const std::span<const Departure> route = board_.departures(origin, destination);
  if (route.empty() || route.back().time < ready) {
    return nullptr;
  }
  ++steps_;
  for (auto next = std::ranges::lower_bound(route, ready, {}, &Departure::time);
       next != route.end() && next->arrival <= latest; ++next) {
    if (admits(party, next->flight)) {
      return &*next;
    }
  }
  return nullptr;
}

Offer TripFinder::booking(const Travellers& party) const {
  for (int leg = 0; leg < party.booked.size(); ++leg) {
    if (!has_seat(party.booked.flight(leg), party.booked.cabin(leg))) {
      return {};
    }
  }
  return {party.booked, price(party, party.booked)};
}

void TripFinder::extend(const Travellers& party, int label, Time latest, bool last_stop) {
  const Label from = labels_[label];
  for (const AirportId next : board_.destinations(from.airport)) {
    if (next == party.destination || (last_stop && board_.departures(next, party.destination).empty())) {
      continue;
    }
    const Time by =
        std::min(latest - setting_.least_time(next, party.destination), reached_[next] - Minutes{1}) - connection_;
    if (from.ready + setting_.least_time(from.airport, next) > by) {
      continue;
    }
    if (const Departure* const flight = first_flight(party, from.airport, next, from.ready, by)) {
      reached_[next] = flight->arrival + connection_;
      labels_.push_back({next, reached_[next], flight->flight, label});
    }
  }
  steps_ += static_cast<double>(board_.destinations(from.airport).size()) / 8;
}

void TripFinder::search_earliest(const Travellers& party, const TripSearch& search, Offer& best) {
  const Time due = setting_.passengers[party.itinerary].due;
  const int most_legs = std::min(search.most_legs, party.most_legs);
  Time latest = party.latest;
  if (best.cost != kNoTrip && (own_cabin_ == Cabin::economy || lowest_cabin_ != own_cabin_)) {
    latest = std::min(latest, board_[best.trip.flights().back()].arrival - Minutes{1});
  }
  bool found = best.cost != kNoTrip && latest < party.latest;
  labels_.assign(1, {party.airport, party.ready});
  reached_[party.airport] = kDistantPast;
  int begin = 0;
  for (int legs = 1; legs <= most_legs && !(found && latest < due); ++legs) {
    const int end = static_cast<int>(labels_.size());
    for (int label = begin; label < end; ++label) {
      const Label& from = labels_[label];
      const Departure* const last = first_flight(party, from.airport, party.destination, from.ready, latest);
      if (last == nullptr) {
        continue;
      }
      std::array<FlightId, kMostLegs> flights{last->flight};
      for (int leg = 1, each = label; leg < legs; ++leg, each = labels_[each].parent) {
        flights[leg] = labels_[each].flight;
      }
      Trip trip;
      for (int leg = legs; leg-- > 0;) {
        add_leg(party, flights[leg], trip);
      }
      if (const double cost = price(party, trip); cost < best.cost) {
        best = {trip, cost};
      }
      latest = last->arrival - Minutes{1};
      found = true;
    }
    latest -= found ? search.toll : Minutes{0};
    for (int label = begin; label < end && legs < most_legs && !(found && latest < due); ++label) {
      if (label == 0 || labels_[label].ready == reached_[labels_[label].airport]) {
        extend(party, label, latest, legs + 1 == most_legs);
      }
    }
    begin = end;
  }
  for (const Label& label : labels_) {
    reached_[label.airport] = kDistantFuture;
  }
}

Offer TripFinder::best(const Travellers& party, const TripSearch& search) {
  lowest_cabin_ = own_cabin_ = setting_.passengers[party.itinerary].cabin;
  displacing_ = search.displacing;
  Offer best = booking(party);
  if (best.cost > 0) {
    search_earliest(party, search, best);
  }
  if (best.cost > 0 && own_cabin_ != Cabin::economy) {
    lowest_cabin_ = Cabin::economy;
    search_earliest(party, search, best);
  }
  return best;
}

Offer TripFinder::best_through(const Travellers& party, FlightId flight) {
  own_cabin_ = setting_.passengers[party.itinerary].cabin;
  lowest_cabin_ = Cabin::economy;
  displacing_ = 0;
  Offer best = std::ranges::count(party.booked.flights(), flight) > 0 ? booking(party) : Offer{};
  const FlightTerms& terms = board_.terms()[flight];
  const FlightPlan& plan = board_[flight];
  if (best.cost != kNoTrip || plan.departure < party.ready || plan.arrival > party.latest || !admits(party, flight)) {
    return best;
  }
  const Departure* before = nullptr;
  const Departure* after = nullptr;
  if (terms.origin != party.airport) {
    before = first_flight(party, party.airport, terms.origin, party.ready, plan.departure - connection_);
    if (before == nullptr) {
      return best;
    }
  }
  if (terms.destination != party.destination) {
    after = first_flight(party, terms.destination, party.destination, plan.arrival + connection_, party.latest);
    if (after == nullptr) {
      return best;
    }
  }
  Trip trip;
  for (const FlightId leg :
       {before != nullptr ? before->flight : FlightId{}, flight, after != nullptr ? after->flight : FlightId{}}) {
    if (leg.valid()) {
      add_leg(party, leg, trip);
    }
  }
  return {trip, price(party, trip)};
}

}  // namespace irops::routing
