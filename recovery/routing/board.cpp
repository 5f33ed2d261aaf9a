#include "recovery/routing/board.hpp"

#include <algorithm>
#include <utility>

namespace irops::routing {

Board::Board(const Setting& setting)
    : scheduled_(setting.fleet.flights().size()),
      terms_(setting.fleet.flights()),
      timetable_(scheduled_),
      routes_(setting.day.network().airports.size()),
      destinations_(setting.day.network().airports.size()),
      noted_(scheduled_, 0) {
  Table<AirportId, std::vector<Capacity>> capacities(destinations_.size());
  for (const Capacity& capacity : setting.day.capacities()) {
    capacities[capacity.airport].push_back(capacity);
  }
  for (const std::vector<Capacity>& own : capacities) {
    departure_slots_.add({own, &Capacity::departures});
    arrival_slots_.add({own, &Capacity::arrivals});
  }
  for (const FlightId id : terms_.ids()) {
    set(id, setting.fleet.fixed(id).value_or(FlightPlan{}));
  }
  commit();
}

FlightId Board::add(const FlightTerms& terms) {
  if (spare_.empty()) {
    spare_.push_back(terms_.add({}));
    timetable_.add({});
    noted_.add(0);
  }
  const FlightId id = spare_.back();
  spare_.pop_back();
  terms_[id] = terms;
  set(id, {});
  return id;
}

Time Board::first_slot(FlightId id, Time departure) const {
  const FlightTerms& flight = terms_[id];
  while (departure <= flight.window.latest) {
    departure = departure_slots_[flight.origin].first_free(departure);
    const Time arrival = flight.cruise.arrival(departure);
    const Time landing = arrival_slots_[flight.destination].first_free(arrival);
    if (landing == arrival) {
      break;
    }
    departure = flight.cruise.latest_departure(landing);
  }
  return departure;
}

void Board::book(FlightId id, int count) {
  if (const FlightPlan& plan = timetable_[id]; plan.operated && !terms_[id].surface) {
    departure_slots_[terms_[id].origin].book(plan.departure, count);
    arrival_slots_[terms_[id].destination].book(plan.arrival, count);
  }
}

void Board::set(FlightId id, const FlightPlan& plan) {
  FlightPlan& own = timetable_[id];
  if (std::exchange(noted_[id], 1) == 0) {
    changes_.push_back({id, own});
  }
  const bool moves = own.operated != plan.operated || own.departure != plan.departure || own.arrival != plan.arrival;
  if (moves) {
    book(id, -1);
  }
  own = plan;
  if (moves) {
    book(id, 1);
  }
}

void Board::index(FlightId id, const FlightPlan& before, const FlightPlan& after) {
  if (before.operated == after.operated && before.departure == after.departure && before.arrival == after.arrival) {
    return;
  }
  const FlightTerms& flight = terms_[id];
  std::vector<Departure>& route = routes_(flight.origin, flight.destination);
  if (std::vector<AirportId>& known = destinations_[flight.origin];
      route.empty() && std::ranges::count(known, flight.destination) == 0) {
    known.push_back(flight.destination);
  }
  if (before.operated) {
    route.erase(std::ranges::lower_bound(route, Departure{before.departure, before.arrival, id}));
  }
  if (const Departure entry{after.departure, after.arrival, id}; after.operated) {
    route.insert(std::ranges::lower_bound(route, entry), entry);
  }
}

std::span<const Board::Change> Board::publish() {
  std::erase_if(changes_, [&](const Change& change) {
    const bool same = change.was == timetable_[change.flight];
    noted_[change.flight] = 0;
    if (same && !change.was.operated && std::cmp_greater_equal(change.flight.index(), scheduled_)) {
      spare_.push_back(change.flight);
    }
    return same;
  });
  for (const auto& [id, was] : changes_) {
    index(id, was, timetable_[id]);
  }
  published_ = true;
  return changes_;
}

void Board::commit() {
  if (!published_) {
    publish();
  }
  for (const auto& [id, was] : changes_) {
    if (!timetable_[id].operated && std::cmp_greater_equal(id.index(), scheduled_)) {
      spare_.push_back(id);
    }
  }
  changes_.clear();
  published_ = false;
}

void Board::roll_back() {
  for (const auto& [id, was] : changes_) {
    if (published_) {
      index(id, timetable_[id], was);
    }
    if (!was.operated && std::cmp_greater_equal(id.index(), scheduled_)) {
      spare_.push_back(id);
      std::vector<AirportId>& known = destinations_[terms_[id].origin];
      if (published_ && routes_(terms_[id].origin, terms_[id].destination).empty()) {
        std::erase(known, terms_[id].destination);  // Or every route that was ever tried would slow the trip search.
      }
    }
    noted_[id] = 1;
    set(id, was);
    noted_[id] = 0;
  }
  changes_.clear();
  published_ = false;
}

}  // namespace irops::routing
