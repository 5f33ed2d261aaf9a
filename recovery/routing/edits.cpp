#include "recovery/routing/edits.hpp"

#include <algorithm>
#include <cmath>

namespace irops::routing {

Edits::Edits(const Draft& draft, branching::Random& random)
    : draft_(draft),
      setting_(draft.setting()),
      board_(draft.board()),
      rotations_(draft.rotations()),
      random_(random),
      families_(setting_.day.network().families.size()),
      places_(setting_.positions.places()),
      scheduled_(setting_.day.network().airports.size()),
      planned_next_(aircraft_successors(planned_rotations(setting_.day.network()), setting_.fleet.flights().size())) {
  const Network& network = setting_.day.network();
  for (const FlightTerms& flight : setting_.fleet.flights()) {
    if (!setting_.fleet.fixed(flight.id)) {
      open_.push_back(flight.id);
      scheduled_(flight.origin, flight.destination).push_back(flight.id);
    }
  }
  for (const AircraftId tail : network.aircraft.ids()) {
    if (!network.aircraft[tail].surface) {
      fleet_.push_back(tail);
      families_[network.aircraft[tail].family].push_back(tail);
    }
    if (!network.aircraft[tail].surface && !setting_.fleet.maintenance(tail).empty()) {
      maintained_.push_back(tail);
    }
  }
}

Minutes Edits::slack() {
  constexpr std::array<int, 8> kSlacks{0, 0, 0, 15, 30, 60, 120, 360};
  return Minutes{kSlacks[below(kSlacks.size())]};
}

/// Half the time, one that passengers who cost something have booked or are on.
FlightId Edits::draw_flight() {
  if (const PartyId party = chance(0.5) ? draft_.demand().draw(random_) : PartyId{}; party.valid()) {
    const std::span<const Seating> seatings = draft_.bookings().seatings(party);
    const Trip& trip =
        !seatings.empty() && chance(0.3) ? seatings[below(seatings.size())].trip : draft_.parties()[party].booked;
    const FlightId id = trip.size() > 0 ? trip.flight(below(trip.size())) : FlightId{};
    if (id.valid() && (!board_.terms()[id].id.valid() || !setting_.fleet.fixed(id))) {
      return id;
    }
  }
  const std::size_t scheduled = setting_.fleet.flights().size();
  const std::size_t place = below(open_.size() + board_.terms().size() - scheduled);
  if (place < open_.size()) {
    return open_[place];
  }
  const FlightId added(scheduled + place - open_.size());
  return added.index() < std::ssize(board_.terms()) && board_[added].operated ? added : FlightId{};
}

std::span<const Reroute> Edits::draw() {
  count_ = 0;
  may_drop_ = chance(0.2);
  if (fleet_.empty()) {
    return {};
  }
  bool made = false;
  const double kind = branching::draw_fraction(random_);
  const AircraftId due = maintained_.empty() ? AircraftId{} : maintained_[below(maintained_.size())];
  if (due.valid() && rotations_.misses_maintenance(due) && chance(0.5)) {
    made = send_to_maintenance(due);
  } else if (kind < 0.04) {
    made = reposition();
  } else if (kind < 0.12 && setting_.day.rules().extra_flights) {
    made = add_for_demand();
  } else if (const FlightId id = draw_flight(); !id.valid()) {
    return {};
  } else if (!board_[id].operated) {
    made = restore(id);
  } else if (kind < 0.62) {
    made = exchange(id);
  } else if (kind < 0.72) {
    made = cancel(id);
  } else if (kind < 0.90) {
    made = retime(id);
  } else if (kind < 0.98) {
    made = take_slot(id);
  } else {
    made = replace_by_added(id);
  }
  return std::span(reroutes_).first(made ? count_ : 0);
}

/// Two aircraft that meet trade their flights until they meet again, or to the end.
bool Edits::exchange(FlightId id) {
  Cut own = before(id);
  own.legs = std::clamp(own.legs + (chance(0.5) ? 0 : below(3) - 1), rotations_.fixed_legs(own.tail), length(own.tail));
  const Minutes spare = slack();
  const Network& network = setting_.day.network();
  const bool crosses_families = !network.rules.swaps_within_family || network.rules.extra_flights;
  const std::span<const AircraftId> tails = candidates(network.aircraft[own.tail].family, crosses_families ? 0.15 : 0);
  Reroute& first = begin(own);
  const Time by = std::min(leaves(own), std::max(wanted(own), ready(own) - slack())) + spare;
  const std::optional<Cut> other = find_aircraft(tails, airport(own), by, std::min(ready(own), wanted(own)) - spare);
  if (!other) {
    return false;
  }
  std::pair<Cut, Cut> ends{{own.tail, length(own.tail)}, {other->tail, length(other->tail)}};
  std::size_t seen = 1;
  for (Cut one = own; one.legs <= length(one.tail); ++one.legs) {
    for (Cut two = *other; two.legs <= length(two.tail) && ready(two) <= leaves(one) + spare; ++two.legs) {
      if ((one.legs > own.legs || two.legs > other->legs) && airport(one) == airport(two) &&
          ready(one) <= leaves(two) + spare && below(++seen) == 0) {
        ends = {one, two};
      }
    }
  }
  if (chance(0.1)) {  // Anywhere, with flights to close the gaps.
    ends.first.legs = std::min(own.legs + below(3), length(own.tail));
    ends.second.legs = std::min(other->legs + below(3), length(other->tail));
  }
  Reroute& second = begin(*other);
  const bool gives_up = chance(0.12);
  if (!gives_up) {
    copy(first, *other, ends.second.legs);
  }
  copy(second, own, ends.first.legs);
  for (const auto& [reroute, end] : {std::pair(&first, ends.first), std::pair(&second, ends.second)}) {
    if (end.legs < length(end.tail) || gives_up) {
      finish(*reroute, end);
    }
  }
  return true;
}

/// With the flights around it that bring the aircraft back, or with others that a bridge makes up for.
bool Edits::cancel(FlightId id) {
  Cut from = before(id);
  Cut to{from.tail, from.legs + 1};
  if (from.legs > rotations_.fixed_legs(from.tail) && chance(0.5)) {
    --from.legs;
  }
  if (chance(0.7)) {
    while (to.legs < length(to.tail) && airport(to) != airport(from)) {
      ++to.legs;
    }
  } else {
    to.legs = std::min(to.legs + below(2), length(to.tail));
  }
  finish(begin(from), to);
  return true;
}

/// When passengers who are booked on the flight, or want its route, can be there.
Time Edits::hold_for_connection(FlightId id) {
  const FlightTerms& flight = board_.terms()[id];
  const std::span<const PartyId> parties = flight.added() || chance(0.2)
                                               ? draft_.demand().on_route(flight.origin, flight.destination)
                                               : draft_.bookings().booked_on(id);
  const std::size_t first = below(parties.size());
  for (std::size_t each = 0; each < parties.size(); ++each) {
    const Travellers& party = draft_.parties()[parties[(first + each) % parties.size()]];
    Time there = party.airport == flight.origin ? party.ready : kDistantPast;
    for (const FlightId leg : party.booked.flights()) {
      if (board_[leg].operated && board_.terms()[leg].destination == flight.origin && there == kDistantPast) {
        there = board_[leg].arrival + setting_.day.passenger_connection();
      }
    }
    if (there > board_[id].departure || (flight.added() && there != kDistantPast)) {
      return there;
    }
  }
  return kDistantPast;
}

bool Edits::retime(FlightId id) {
  const Cut cut = before(id);
  Reroute& reroute = begin({cut.tail, length(cut.tail)});
  Time& hold = reroute.stops[cut.legs - rotations_.fixed_legs(cut.tail)].hold;
  const Time departure = board_[id].departure;
  const Minutes shift{static_cast<int>(5 * std::exp(4.5 * branching::draw_fraction(random_)))};
  const double kind = branching::draw_fraction(random_);
  if (kind < 0.15 && setting_.day.crews_modelled()) {
    hold = draft_.duties().crews_ready(id);
  } else if (kind < 0.45) {
    hold = hold_for_connection(id);
  } else if (kind < 0.6) {
    hold = departure + shift;
  } else if (departure == board_.terms()[id].window.earliest) {
    return false;
  } else if (kind < 0.8 && hold != kDistantPast) {
    hold = departure - shift;
  } else {
    hold = kDistantPast;
    for (Stop& stop : chance(0.5) ? std::span(reroute.stops) : std::span<Stop>()) {
      stop.hold = board_.terms()[stop.flight].added() ? stop.hold : kDistantPast;
    }
  }
  return true;
}

void Edits::give_way(FlightId id, Minutes wait) {
  if (chance(0.3)) {
    cancel(id);
    return;
  }
  const Cut cut = before(id);
  begin({cut.tail, length(cut.tail)}).stops[cut.legs - rotations_.fixed_legs(cut.tail)].hold =
      chance(0.7) ? board_[id].departure + wait : board_.terms()[id].window.earliest - Minutes{1 + below(2)};
}

void Edits::make_room(AirportId origin, AirportId destination, Time departure, Time arrival) {
  for (const bool leaving : {true, false}) {
    const SlotLedger& slots = leaving ? board_.departure_slots(origin) : board_.arrival_slots(destination);
    const Time time = leaving ? departure : arrival;
    if (slots.first_free(time) == time || count_ == reroutes_.size()) {
      continue;
    }
    const auto [from, to] = slots.stretch(time);
    const auto side = leaving ? &Departure::time : &Departure::arrival;
    const Departure* chosen = nullptr;
    std::size_t seen = 0;
    for (const AirportId other : setting_.day.network().airports.ids()) {
      const std::span<const Departure> route =
          leaving ? board_.departures(origin, other) : board_.departures(other, destination);
      for (auto each =
               std::ranges::partition_point(route, [&, from = from](const Departure& one) { return one.*side < from; });
           each != route.end() && (*each).*side < to; ++each) {
        const bool is_fixed = board_.terms()[each->flight].id.valid() && setting_.fleet.fixed(each->flight);
        chosen = !is_fixed && !is_in_edit(board_[each->flight].tail) && below(++seen) == 0 ? &*each : chosen;
      }
    }
    if (chosen != nullptr) {
      give_way(chosen->flight, to - chosen->*side);
    }
  }
}

bool Edits::take_slot(FlightId id) {
  const Cut cut = before(id);
  const FlightTerms& flight = board_.terms()[id];
  const Time soonest = std::max(ready(cut), flight.window.earliest);
  const int late = (board_[id].departure - soonest).count();
  if (late <= 0) {
    return false;
  }
  const Time departure = soonest + Minutes{chance(0.5) && !flight.added() ? 0 : below(late)};
  begin({cut.tail, length(cut.tail)}).stops[cut.legs - rotations_.fixed_legs(cut.tail)].hold =
      departure == soonest ? kDistantPast : departure;
  make_room(flight.origin, flight.destination, departure, flight.cruise.arrival(departure));
  return true;
}

/// An added flight may leave before the schedule does, and has a block time of its own.
bool Edits::replace_by_added(FlightId id) {
  if (!setting_.day.rules().extra_flights || board_.terms()[id].added()) {
    return false;
  }
  const Cut cut = before(id);
  Stop& stop = begin({cut.tail, length(cut.tail)}).stops[cut.legs - rotations_.fixed_legs(cut.tail)];
  stop.flight = {};
  stop.hold = board_.terms()[id].window.earliest;
  return true;
}

/// With some of the cancelled flights that were planned to follow it.
bool Edits::restore(FlightId id) {
  std::array<Stop, 4> stops;
  std::size_t count = 0;
  const Time departure = board_.terms()[id].window.earliest + (chance(0.7) ? Minutes{0} : Minutes{below(360)});
  for (FlightId next = id; next.valid() && !board_[next].operated && !setting_.fleet.fixed(next) &&
                           count < stops.size() && (count == 0 || chance(count == 1 ? 0.7 : 0.4));
       next = planned_next_[next]) {
    stops[count++] = {next, board_.terms()[next].origin, board_.terms()[next].destination};
  }
  return insert(std::span(stops).first(count), departure);
}

bool Edits::add_for_demand() {
  const PartyId id = draft_.demand().draw(random_);
  if (!id.valid()) {
    return false;
  }
  const Travellers& party = draft_.parties()[id];
  Stop stop{{}, party.airport, party.destination, party.ready};
  if (party.booked.size() > 1 && (party.airport == party.destination || chance(0.7))) {
    const FlightTerms& leg = board_.terms()[party.booked.flight(below(party.booked.size()))];
    stop = {{}, leg.origin, leg.destination, std::max(party.ready, leg.window.earliest)};
  }
  stop.hold += chance(0.4) ? Minutes{0} : Minutes{below(chance(0.5) ? 180 : 1080)};
  return stop.origin != stop.destination && insert({&stop, 1}, stop.hold);
}

/// On an aircraft that is there, or else one that is brought there. It gives up some of its own flights, or none.
bool Edits::insert(std::span<const Stop> stops, Time departure) {
  const Stop& first = stops.front();
  const bool is_added = !first.flight.valid();
  const FamilyId family = is_added ? FamilyId{} : board_.terms()[first.flight].family;
  const std::span<const AircraftId> tails = candidates(family, setting_.day.rules().swaps_within_family ? 0 : 0.3);
  const Minutes flight_time =
      is_added ? setting_.least_time(first.origin, first.destination) : board_.terms()[first.flight].block;
  std::optional<Cut> cut;
  if (chance(0.8)) {
    // One with the time to spare, if there is one.
    const Time by = departure + 2 * slack();
    cut = chance(0.5) ? find_aircraft(tails, first.origin, by, departure + 2 * flight_time) : std::nullopt;
    cut = cut ? cut : find_aircraft(tails, first.origin, by, departure - slack());
  }
  if (!cut) {
    cut = cut_at(tails[below(tails.size())], departure - flight_time - slack());
  }
  Reroute& reroute = begin(*cut);
  bridge(reroute, first.origin, departure);
  reroute.stops.insert(reroute.stops.end(), stops.begin(), stops.end());
  Cut rest = *cut;
  if (chance(0.35)) {
    while (rest.legs < length(rest.tail) && airport(rest) != stops.back().destination) {
      ++rest.legs;
    }
    rest.legs = airport(rest) == stops.back().destination || chance(0.3) ? rest.legs : cut->legs;
  } else if (chance(0.4)) {
    rest.legs = std::min(rest.legs + 1 + below(2), length(rest.tail));
  }
  finish(reroute, rest);
  if (chance(0.4)) {
    const Time leaving = std::max(departure, ready(*cut));
    make_room(first.origin, first.destination, leaving, leaving + flight_time);
  }
  return true;
}

/// Ends an aircraft's rotation at an airport that lacks one of its family.
bool Edits::reposition() {
  const std::size_t first = below(places_.size());
  for (std::size_t each = 0; each < places_.size(); ++each) {
    const auto [place, family] = places_[(first + each) % places_.size()];
    if (rotations_.position_cost(place, family) > 0 && !families_[family].empty()) {
      const AircraftId tail = families_[family][below(families_[family].size())];
      Reroute& reroute =
          begin({tail, std::max(rotations_.fixed_legs(tail), length(tail) - (chance(0.5) ? 0 : below(3)))});
      bridge(reroute, place, kDistantFuture);
      return true;
    }
  }
  return false;
}

bool Edits::send_to_maintenance(AircraftId tail) {
  const std::span<const Maintenance> all = setting_.fleet.maintenance(tail);
  const Maintenance& due = all[below(all.size())];
  Cut from = cut_at(tail, due.from);
  Cut rest = from;
  from.legs -= below(from.legs - rotations_.fixed_legs(tail) + 1);
  rest.legs += below(std::min(4, length(tail) - rest.legs + 1));
  if (from.legs < length(tail) && chance(0.4)) {
    return exchange(rotations_.legs(tail)[from.legs]);
  }
  Reroute& reroute = begin(from);
  const AirportId origin = airport(from);
  const std::size_t count = reroute.stops.size();
  bridge(reroute, due.airport, due.from);
  const Time departure = reroute.stops.size() > count ? std::max(ready(from), reroute.stops.back().hold) : kDistantPast;
  const std::size_t arrived = reroute.stops.size();
  finish(reroute, rest);
  if (reroute.stops.size() > arrived) {
    reroute.stops[arrived].hold = std::max(reroute.stops[arrived].hold, due.to);
  }
  if (departure != kDistantPast && chance(0.5)) {
    make_room(origin, due.airport, departure, departure + setting_.least_time(origin, due.airport));
  }
  may_drop_ = true;
  return true;
}

}  // namespace irops::routing
