#include "recovery/routing/rotations.hpp"

#include <algorithm>
#include <utility>

namespace irops::routing {
namespace {

/// Missed maintenance makes a plan illegal, so it outweighs even broken pins.
constexpr double kPenaltiesForMaintenance = 8;

}  // namespace

Rotations::Rotations(const Setting& setting, Board& board)
    : setting_(setting),
      board_(board),
      holds_(board.terms().size(), kDistantPast),
      next_(holds_.size()),
      placed_in_(holds_.size(), 0),
      places_(setting.day.network().airports.size(), Table<FamilyId, Place>(setting.day.network().families.size())) {
  for (Legs& legs : rotations_of(setting.day, board.timetable())) {
    fixed_legs_.add(static_cast<int>(legs.size()));
    const AircraftId tail = aircraft_.add({std::move(legs)});
    const RotationEnd& end = aircraft_[tail].end = after(tail, fixed_legs_[tail]);
    places_[end.airport][setting.day.network().aircraft[tail].family].ends.push_back(end);
    link(tail);
    price(tail);
  }
  for (const auto& [airport, family] : setting.positions.places()) {
    price_place(airport, family);
  }
  commit();
}

void Rotations::describe(AircraftId tail, Reroute& reroute) const {
  reroute.tail = tail;
  reroute.stops.clear();
  for (const FlightId id : std::span(legs(tail)).subspan(fixed_legs_[tail])) {
    reroute.stops.push_back(stop(id));
  }
}

RotationEnd Rotations::after(AircraftId tail, int legs) const {
  if (legs == 0) {
    return {tail, setting_.day.network().aircraft[tail].start_airport, setting_.day.available(tail)};
  }
  const FlightId last = aircraft_[tail].legs[legs - 1];
  return {tail, board_.terms()[last].destination, board_[last].arrival};
}

Time Rotations::ready(AircraftId tail, int legs, const FlightTerms& flight) const {
  if (legs == 0) {
    return setting_.day.available(tail);
  }
  const FlightId last = aircraft_[tail].legs[legs - 1];
  return std::max(board_[last].arrival + setting_.fleet.turn(tail, last, flight), board_[last].departure + Minutes{1});
}

Time Rotations::first_departure(AircraftId tail, FlightId id, Time not_before) const {
  const FlightTerms& flight = board_.terms()[id];
  Time departure = setting_.fleet.first_in_service(tail, flight, not_before);
  for (Time slot = board_.first_slot(id, departure); slot != departure; slot = board_.first_slot(id, departure)) {
    departure = setting_.fleet.first_in_service(tail, flight, slot);
  }
  return departure;
}

void Rotations::set_hold(FlightId id, Time hold) {
  if (holds_[id] != hold) {
    saved_holds_.emplace_back(id, std::exchange(holds_[id], hold));
  }
}

bool Rotations::append(AircraftId tail, const Stop& stop) {
  Legs& legs = aircraft_[tail].legs;
  const int count = static_cast<int>(legs.size());
  if (after(tail, count).airport != stop.origin) {
    return false;
  }
  FlightId id = stop.flight;
  if (!id.valid()) {
    const std::optional<FlightTerms> added = setting_.fleet.added_flight(stop.origin, stop.destination);
    if (!added) {
      return false;
    }
    id = board_.add(*added);
    while (holds_.size() < board_.terms().size()) {
      holds_.add(kDistantPast);
      next_.add({});
      placed_in_.add(0);
    }
  }
  const FlightTerms& flight = board_.terms()[id];
  const FlightPlan was = board_[id];
  const bool stays = was.operated && was.tail == tail;
  if ((!stays && !setting_.fleet.may_fly(tail, flight)) ||
      (flight.continues.valid() &&
       (legs.empty() || (legs.back() != flight.continues && board_[flight.continues].operated)))) {
    return false;
  }
  Time departure = std::max({ready(tail, count, flight), flight.window.earliest, stop.hold});
  if (!was.operated || was.departure != departure ||
      (!stays && setting_.fleet.first_in_service(tail, flight, departure) != departure)) {
    board_.set(id, {});
    departure = first_departure(tail, id, departure);
    steps_ += 2;
  }
  if (departure > flight.window.latest) {
    return false;
  }
  if (const FlightPlan plan{true, departure, flight.cruise.arrival(departure), tail}; plan != board_[id]) {
    board_.set(id, plan);
  }
  // An added flight has no schedule to go back to.
  set_hold(id, flight.added() ? departure : stop.hold);
  legs.push_back(id);
  return true;
}

bool Rotations::keeps_through_flight(FlightId id) const {
  const FlightId second = board_.terms()[id].goes_on_as;
  return !second.valid() || !board_[second].operated || next_[id] == second;
}

void Rotations::save(AircraftId tail) {
  if (saved_count_ == saved_.size()) {
    saved_.emplace_back();
  }
  saved_[saved_count_++] = aircraft_[tail];
}

bool Rotations::apply(std::span<const Reroute> reroutes, bool may_drop) {
  ++edit_;
  for (const auto& [tail, stops] : reroutes) {
    save(tail);
    for (const Stop& each : stops) {
      // One whose hold changes gives up its slots at once, so that an earlier reroute can have them.
      if (each.flight.valid() && (std::exchange(placed_in_[each.flight], edit_) == edit_)) {
        return false;
      }
      if (each.flight.valid() && each.hold != holds_[each.flight]) {
        board_.set(each.flight, {});
      }
    }
    steps_ += static_cast<double>(stops.size());
  }
  for (const auto& [tail, stops] : reroutes) {
    for (const FlightId id : std::span(legs(tail)).subspan(fixed_legs_[tail])) {
      if (placed_in_[id] != edit_) {
        board_.set(id, {});
      }
    }
  }
  for (const auto& [tail, stops] : reroutes) {
    aircraft_[tail].legs.resize(fixed_legs_[tail]);
    for (const Stop& each : stops) {
      if (append(tail, each)) {
        continue;
      }
      if (!may_drop) {
        return false;
      }
      if (each.flight.valid()) {
        board_.set(each.flight, {});
      }
    }
    link(tail);
  }
  for (const auto& [tail, stops] : reroutes) {
    if (!std::all_of(legs(tail).begin() + fixed_legs_[tail], legs(tail).end(),
                     [&](FlightId id) { return keeps_through_flight(id); })) {
      return false;
    }
    price(tail);
  }
  for (const auto& [id, was] : board_.publish()) {
    if (const FlightPlan& now = board_[id]; now.operated != was.operated || now.tail != was.tail) {
      cost_ += setting_.fleet.cost(board_.terms()[id], now) - setting_.fleet.cost(board_.terms()[id], was);
    }
  }
  return true;
}

void Rotations::start_from(std::span<const Reroute> reroutes) {
  // Flights that are on time come first, so that one which has to wait takes no slot from them.
  std::vector<std::pair<const Stop*, AircraftId>> order;
  for (const auto& [tail, stops] : reroutes) {
    for (const Stop& each : stops) {
      if (each.flight.valid()) {
        order.emplace_back(&each, tail);
      }
    }
  }
  std::ranges::stable_sort(order, {}, [](const auto& each) { return each.first->hold; });
  for (const auto& [each, tail] : order) {
    const FlightTerms& flight = board_.terms()[each->flight];
    const Time departure = std::max(each->hold, flight.window.earliest);
    if (setting_.fleet.may_fly(tail, flight) && first_departure(tail, each->flight, departure) == departure) {
      board_.set(each->flight, {true, departure, flight.cruise.arrival(departure), tail});
      set_hold(each->flight, each->hold);
    }
  }
  board_.commit();
  commit();
  for (Reroute reroute : reroutes) {
    // The second leg of a through flight may be on another aircraft. The first leg then gives way.
    while (!apply({&reroute, 1}, true)) {
      roll_back();
      board_.roll_back();
      const auto first = std::ranges::find_if(reroute.stops, [&](const Stop& each) {
        return each.flight.valid() && board_.terms()[each.flight].goes_on_as.valid();
      });
      board_.set(first->flight, {});
      board_.commit();
      reroute.stops.erase(first);
    }
    board_.commit();
    commit();
  }
  for (const AircraftId tail : aircraft_.ids()) {
    drop_needless_holds(tail);
  }
  recount();
  commit();
}

void Rotations::recount() {
  cost_ = 0;
  for (const FlightId id : board_.terms().ids()) {
    cost_ += setting_.fleet.cost(board_.terms()[id], board_[id]);
  }
  for (const Flown& own : aircraft_) {
    cost_ += own.cost;
  }
  for (const auto& [airport, family] : setting_.positions.places()) {
    cost_ += position_cost(airport, family);
  }
}

void Rotations::drop_needless_holds(AircraftId tail) {
  for (int leg = fixed_legs_[tail]; leg < std::ssize(legs(tail)); ++leg) {
    const FlightId id = legs(tail)[leg];
    const FlightTerms& flight = board_.terms()[id];
    const FlightPlan plan = board_[id];
    board_.set(id, {});
    if (!flight.added() &&
        first_departure(tail, id, std::max(ready(tail, leg, flight), flight.window.earliest)) == plan.departure) {
      set_hold(id, kDistantPast);
    }
    board_.set(id, plan);
  }
  board_.commit();
}

void Rotations::link(AircraftId tail) {
  FlightId next;
  for (auto leg = legs(tail).rbegin(); leg != legs(tail).rend(); ++leg) {
    next_[*leg] = std::exchange(next, *leg);
  }
}

void Rotations::price(AircraftId tail) {
  const Day& day = setting_.day;
  Flown& own = aircraft_[tail];
  own.shortfall = 0;
  for (const Maintenance& due : setting_.fleet.maintenance(tail)) {
    own.shortfall += setting_.fleet.shortfall(due, own.legs, board_.terms(), board_.timetable());
  }
  const RotationEnd end = after(tail, static_cast<int>(own.legs.size()));
  double cost = own.shortfall * kPenaltiesForMaintenance * day.objective().penalty() + setting_.positions.cost(end);
  for (int leg = fixed_legs_[tail]; leg < std::ssize(own.legs) && day.steering().prices_changes(); ++leg) {
    if (const FlightTerms& flight = board_.terms()[own.legs[leg]]; flight.id.valid()) {
      const FlightId inbound = leg > 0 ? board_.terms()[own.legs[leg - 1]].id : FlightId{};
      cost += day.objective().turn(inbound, flight.id) +
              day.objective().hold(flight.id, board_[flight.id].departure, ready(tail, leg, flight));
    }
  }
  cost_ += cost - std::exchange(own.cost, cost);
  const RotationEnd was = std::exchange(own.end, end);
  if (was.airport != end.airport || (was.landed != end.landed && setting_.positions.timed())) {
    const FamilyId family = day.network().aircraft[tail].family;
    move_end(was, end);
    price_place(was.airport, family);
    price_place(end.airport, family);
  }
}

void Rotations::move_end(const RotationEnd& from, const RotationEnd& to) {
  const FamilyId family = setting_.day.network().aircraft[from.tail].family;
  std::vector<RotationEnd>& ends = places_[from.airport][family].ends;
  *std::ranges::find(ends, from.tail, &RotationEnd::tail) = ends.back();
  ends.pop_back();
  places_[to.airport][family].ends.push_back(to);
}

void Rotations::price_place(AirportId airport, FamilyId family) {
  Place& place = places_[airport][family];
  const double cost = setting_.positions.cost(airport, family, place.ends);
  saved_places_.emplace_back(&place, place.cost);
  cost_ += cost - std::exchange(place.cost, cost);
  steps_ += static_cast<double>(place.ends.size());
}

void Rotations::commit() {
  saved_count_ = 0;
  saved_holds_.clear();
  saved_places_.clear();
  committed_cost_ = cost_;
}

void Rotations::roll_back() {
  for (; saved_count_ > 0; --saved_count_) {
    Flown& was = saved_[saved_count_ - 1];
    const AircraftId tail = was.end.tail;
    if (aircraft_[tail].end != was.end) {
      move_end(aircraft_[tail].end, was.end);
    }
    std::swap(aircraft_[tail], was);
    link(tail);
  }
  for (auto each = saved_holds_.rbegin(); each != saved_holds_.rend(); ++each) {
    holds_[each->first] = each->second;
  }
  for (auto each = saved_places_.rbegin(); each != saved_places_.rend(); ++each) {
    each->first->cost = each->second;
  }
  cost_ = committed_cost_;
  commit();
}

}  // namespace irops::routing
