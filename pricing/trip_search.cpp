#include "pricing/trip_search.hpp"

#include <utility>

namespace irops {

RouteMap::RouteMap(const Network& network)
    : routes_(network.airports.size()),
      positions_(network.airports.size(), Table<AirportId, int>(network.airports.size(), -1)) {
  for (const FlightId id : network.flights.ids()) {
    const Flight& flight = network.flights[id];
    int& position = positions_[flight.origin][flight.destination];
    if (position < 0) {
      position = static_cast<int>(routes_[flight.origin].size());
      routes_[flight.origin].push_back({flight.destination, {}});
    }
    routes_[flight.origin][position].flights.push_back(id);
  }
}

TripSearch::TripSearch(const Day& day, const RouteMap& routes)
    : day_(day), routes_(routes), last_at_airport_(day.network().airports.size(), -1) {}

void TripSearch::add_label(Label label, int first_of_round) {
  label.previous_at_airport = last_at_airport_[label.airport];
  for (int other = label.previous_at_airport; other >= 0; other = labels_[other].previous_at_airport) {
    Label& rival = labels_[other];
    if (rival.ready <= label.ready && rival.cost <= label.cost) {
      return;
    }
    rival.beaten |= other >= first_of_round && label.ready <= rival.ready && label.cost <= rival.cost;
  }
  last_at_airport_[label.airport] = static_cast<int>(labels_.size());
  labels_.push_back(label);
}

PricedTrip TripSearch::run(const Timetable& timetable, const Table<FlightId, double>& seat_duals, ItineraryId itinerary,
                           int most_legs, double below, const Legs& flown) {
  const Itinerary& booked = day_.network().itineraries[itinerary];
  const Flight& first = day_.flight(booked.flights.front());
  const AirportId goal = day_.flight(booked.flights.back()).destination;
  for (const Label& label : labels_) {
    last_at_airport_[label.airport] = -1;
  }
  labels_.clear();
  Label start{first.origin, first.departure, day_.objective().rebooking()};
  if (!flown.empty()) {
    const Time landed = timetable[flown.back()].arrival;
    start.airport = day_.flight(flown.back()).destination;
    start.ready = landed + day_.passenger_connection();
    if (start.airport == goal) {
      return {start.cost + day_.objective().passenger_delay(booked, landed), flown};
    }
  }
  start.ready = std::max(start.ready, day_.now() + Minutes{1});
  add_label(start, 0);

  const bool robust = day_.steering().prices_risk();
  Label best{.cost = below};
  int end = 0;
  const auto follow = [&](int parent, const RouteMap::Route& route) {
    const Label from = labels_[parent];
    steps_ += static_cast<double>(route.flights.size());
    for (const FlightId id : route.flights) {
      const FlightPlan& flight = timetable[id];
      if (!flight.operated || flight.departure < from.ready) {
        continue;
      }
      const double risk =
          robust && from.flight.valid() ? day_.objective().expected_loss(timetable, std::array{from.flight, id}) : 0;
      const double cost = from.cost + seat_duals[id] + risk;
      const double value = cost + day_.objective().passenger_delay(booked, flight.arrival);
      if (value < best.cost && route.destination == goal) {
        best = {.cost = value, .flight = id, .parent = parent};
      } else if (value < best.cost) {
        add_label({route.destination, flight.arrival + day_.passenger_connection(), cost, id, parent}, end);
      }
    }
  };
  for (int legs = static_cast<int>(flown.size()) + 1; legs <= most_legs; ++legs) {
    const int begin = std::exchange(end, static_cast<int>(labels_.size()));
    // Finishing first gives the rest of the round something to beat.
    for (int label = begin; label < end; ++label) {
      if (const RouteMap::Route* route = routes_.between(labels_[label].airport, goal);
          route != nullptr && !labels_[label].beaten) {
        follow(label, *route);
      }
    }
    for (int label = begin; label < end && legs < most_legs; ++label) {
      for (const RouteMap::Route& route : routes_.from(labels_[label].airport)) {
        const bool can_finish = legs + 1 < most_legs || routes_.between(route.destination, goal) != nullptr;
        if (route.destination != goal && can_finish && !labels_[label].beaten) {
          follow(label, route);
        }
      }
    }
  }

  PricedTrip trip{best.cost, {}};
  for (const Label* label = &best; label->parent >= 0; label = &labels_[label->parent]) {
    trip.legs.insert(trip.legs.begin(), label->flight);
  }
  if (!trip.legs.empty()) {
    trip.legs.insert(trip.legs.begin(), flown.begin(), flown.end());
  }
  return trip;
}

}  // namespace irops
