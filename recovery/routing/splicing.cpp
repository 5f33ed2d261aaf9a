#include <algorithm>

#include "recovery/routing/edits.hpp"

// The part of Edits that finds places in rotations, and joins pieces of them.

namespace irops::routing {
namespace {

/// Close enough to a real turn for choosing where to cut.
constexpr Minutes kUsualTurn{30};

}  // namespace

Edits::Cut Edits::before(FlightId id) const {
  const Legs& legs = rotations_.legs(board_[id].tail);
  return {board_[id].tail, static_cast<int>(std::ranges::find(legs, id) - legs.begin())};
}

Time Edits::ready(Cut cut) const {
  return std::max(setting_.fleet.opens(),
                  rotations_.after(cut.tail, cut.legs).landed + (cut.legs > 0 ? kUsualTurn : Minutes{0}));
}

Time Edits::leaves(Cut cut) const {
  return cut.legs < length(cut.tail) ? board_[rotations_.legs(cut.tail)[cut.legs]].departure : kDistantFuture;
}

Time Edits::wanted(Cut cut) const {
  if (cut.legs == length(cut.tail)) {
    return kDistantFuture;
  }
  const FlightTerms& next = board_.terms()[rotations_.legs(cut.tail)[cut.legs]];
  return next.added() ? leaves(cut) : next.window.earliest;
}

Edits::Cut Edits::cut_at(AircraftId tail, Time time) const {
  Cut cut{tail, rotations_.fixed_legs(tail)};
  while (leaves(cut) < time) {
    ++cut.legs;
  }
  return cut;
}

bool Edits::is_in_edit(AircraftId tail) const {
  return std::ranges::count(std::span(reroutes_).first(count_), tail, &Reroute::tail) > 0;
}

std::optional<Edits::Cut> Edits::find_aircraft(std::span<const AircraftId> tails, AirportId place, Time by,
                                               Time until) {
  constexpr std::size_t kMostTried = 160;
  std::size_t next = below(tails.size());
  for (std::size_t tried = 0; tried < std::min(kMostTried, tails.size()); ++tried) {
    const AircraftId tail = tails[next];
    next = next + 1 == tails.size() ? 0 : next + 1;
    for (Cut cut = cut_at(tail, until); cut.legs <= length(tail) && ready(cut) <= by; ++cut.legs) {
      if (airport(cut) == place && !is_in_edit(tail)) {
        return cut;
      }
    }
  }
  return std::nullopt;
}

std::span<const AircraftId> Edits::candidates(FamilyId family, double chance_of_any) {
  return family.valid() && !families_[family].empty() && !chance(chance_of_any) ? families_[family] : fleet_;
}

Reroute& Edits::begin(Cut cut) {
  Reroute& reroute = reroutes_[count_++];
  reroute.tail = cut.tail;
  reroute.stops.clear();
  copy(reroute, {cut.tail, rotations_.fixed_legs(cut.tail)}, cut.legs);
  return reroute;
}

/// A flight that the aircraft may not fly gives way to an added one on its route, where the rules allow that.
void Edits::copy(Reroute& reroute, Cut from, int to) {
  for (int leg = from.legs; leg < to; ++leg) {
    const FlightId id = rotations_.legs(from.tail)[leg];
    Stop& stop = reroute.stops.emplace_back(rotations_.stop(id));
    if (from.tail != reroute.tail && setting_.day.rules().extra_flights &&
        !setting_.fleet.may_fly(reroute.tail, board_.terms()[id])) {
      stop.flight = {};
      stop.hold = board_[id].departure;
    }
  }
}

FlightId Edits::cancelled_on(const Reroute& reroute, AirportId origin, AirportId destination, Time from, Time by) {
  constexpr Minutes kMostWait{180};
  FlightId chosen;
  std::size_t seen = 0;
  for (const FlightId id : scheduled_(origin, destination)) {
    const FlightTerms& flight = board_.terms()[id];
    if (!board_[id].operated && flight.window.latest >= from &&
        flight.window.earliest + flight.block <= by + kMostWait && setting_.fleet.may_fly(reroute.tail, flight) &&
        below(++seen) == 0) {
      chosen = id;
    }
  }
  return chosen;
}

void Edits::bridge(Reroute& reroute, AirportId destination, Time by) {
  constexpr int kMostIdleMinutes = 240;
  const Cut start{reroute.tail, rotations_.fixed_legs(reroute.tail)};
  const AirportId origin = reroute.stops.empty() ? airport(start) : reroute.stops.back().destination;
  if (origin == destination) {
    return;
  }
  Time from = ready(start);
  for (const Stop& stop : reroute.stops) {
    from =
        std::max({from, stop.hold, stop.flight.valid() ? board_.terms()[stop.flight].window.earliest : kDistantPast}) +
        (stop.flight.valid() ? board_.terms()[stop.flight].block : setting_.least_time(stop.origin, stop.destination)) +
        kUsualTurn;
  }
  const FlightId cancelled = cancelled_on(reroute, origin, destination, from, by);
  if (cancelled.valid() && (!setting_.fleet.may_add() || chance(0.8))) {
    reroute.stops.push_back({cancelled, origin, destination});
  } else if (setting_.fleet.may_add()) {
    // At once, just in time, or at some time between.
    const Time last = by == kDistantFuture ? from + Minutes{kMostIdleMinutes}
                                           : by - setting_.least_time(origin, destination) - 3 * kUsualTurn / 2;
    const int spare = std::max(0, (last - from).count());
    const std::array<int, 3> waits{0, spare, below(spare + 1)};
    const int wait = waits[below(waits.size())];
    reroute.stops.push_back({{}, origin, destination, wait == 0 ? kDistantPast : from + Minutes{wait}});
  } else {
    may_drop_ = true;
  }
}

void Edits::finish(Reroute& reroute, Cut from) {
  if (from.legs < length(from.tail)) {
    bridge(reroute, airport(from), leaves(from));
    copy(reroute, from, length(from.tail));
  } else if (from.tail == reroute.tail && chance(0.6)) {
    bridge(reroute, airport(from), kDistantFuture);  // Its last position is most likely wanted.
  }
}

}  // namespace irops::routing
