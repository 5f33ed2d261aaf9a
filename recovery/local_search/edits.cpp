#include "recovery/local_search/edits.hpp"

#include <array>
#include <cmath>

#include "rulebook/changes.hpp"

namespace irops {
namespace {

/// How far from a time, in flights of one airport, a partner is drawn.
constexpr int kNearbyFlights = 6;
constexpr int kMostLegsCancelled = 4;
constexpr int kMostLegsRestored = 3;
/// An edit whose delay spreads further is unlikely to pay.
constexpr int kMostRetimings = 40;
/// Where changes have a price, this share of the swaps lead back to the plan in force.
constexpr double kShareOfSwapsBack = 0.2;
constexpr int kTriesForPartner = 8;
/// A swap that makes a flight wait longer than this for its new aircraft is dropped unpriced.
constexpr Minutes kLongestSwapWait{60};
/// A flight is drawn once more for each this many minutes that it leaves late, up to a limit.
constexpr Minutes kDelayPerDraw{15};
constexpr int kMostExtraDraws = 6;
constexpr int kDrawsForMissedMaintenance = 40;
constexpr int kDrawsForBrokenPin = 200;

}  // namespace

Edits::Edits(Draft& draft, bool keep_times, bool focused)
    : draft_(draft),
      day_(draft.day()),
      keep_times_(keep_times),
      focused_(focused),
      ripple_(draft, kMostRetimings),
      standing_previous_(draft.timetable().size()) {
  for (const FlightId flight : standing_previous_.ids()) {
    if (const FlightId next = day_.standing_successor(flight); next.valid()) {
      standing_previous_[next] = flight;
    }
  }
  refocus();
}

Table<FlightId, bool> Edits::find_focus() const {
  const Timetable& timetable = draft_.timetable();
  Table<FlightId, bool> in_focus(timetable.size(), !focused_);
  for (const FlightId id : IdRange<FlightId>(focused_ ? timetable.size() : 0)) {
    FlightPlan flight = timetable[id];
    flight.crew = draft_.has_crew(id) ? day_.standing().flights[id].crew : CrewId{};
    if (is_touched(day_, id, flight)) {
      in_focus[id] = true;
      for (const FlightId each : draft_.rotation(flight.operated ? flight.tail : day_.standing_tail(id))) {
        in_focus[each] = true;
      }
    }
  }
  return in_focus;
}

void Edits::refocus() {
  const Network& network = day_.network();
  const Timetable& timetable = draft_.timetable();
  departures_ = arrivals_ = Table<AirportId, Legs>(network.airports.size());
  departure_keys_ = Table<FlightId, Time>(timetable.size());
  troubled_.clear();
  cancelled_.clear();
  displaced_.clear();
  rerouted_.clear();
  const Table<FlightId, bool> in_focus = find_focus();
  flights_in_focus_ = 0;
  for (const FlightId flight : timetable.ids()) {
    if (!day_.open(flight)) {
      continue;
    }
    const FlightPlan& plan = timetable[flight];
    departure_keys_[flight] = plan.operated ? plan.departure : day_.earliest(flight);
    departures_[day_.flight(flight).origin].push_back(flight);
    arrivals_[day_.flight(flight).destination].push_back(flight);
    if (!in_focus[flight]) {
      continue;
    }
    ++flights_in_focus_;
    if (!plan.operated) {
      cancelled_.insert(cancelled_.end(), day_.pin(flight) ? kDrawsForBrokenPin : 1, flight);
      continue;
    }
    const Minutes delay = plan.departure - day_.earliest(flight);
    const int draws = 1 + std::min(kMostExtraDraws, (delay + kDelayPerDraw - Minutes{1}) / kDelayPerDraw) +
                      (draft_.end_of(plan.tail).finish(day_) > 0 ? kDrawsForMissedMaintenance : 0) +
                      (day_.pin(flight) && !day_.pin(flight)->holds(plan) ? kDrawsForBrokenPin : 0);
    troubled_.insert(troubled_.end(), draws, flight);
    if (plan.tail != day_.standing_tail(flight) || draft_.previous_on_aircraft(flight) != standing_previous_[flight]) {
      rerouted_.push_back(flight);
    }
  }
  const auto earlier = [&](FlightId left, FlightId right) {
    return std::pair(departure_keys_[left], left) < std::pair(departure_keys_[right], right);
  };
  for (const AirportId airport : network.airports.ids()) {
    std::sort(departures_[airport].begin(), departures_[airport].end(), earlier);
    std::sort(arrivals_[airport].begin(), arrivals_[airport].end(), earlier);
  }
  for (const ItineraryId itinerary : network.itineraries.ids()) {
    if (draft_.passengers().displaced(itinerary) > 0 &&
        std::ranges::any_of(network.itineraries[itinerary].flights,
                            [&](FlightId flight) { return in_focus[flight]; })) {
      displaced_.push_back(itinerary);
    }
  }
}

bool Edits::make_one(Random random, double most_delay_cost) {
  random_ = random;
  struct Kind {
    int percent;
    bool (Edits::*make)();
  };
  static constexpr std::array kKinds{
      Kind{50, &Edits::swap_aircraft}, Kind{12, &Edits::hurry}, Kind{8, &Edits::hold},    Kind{4, &Edits::change_speed},
      Kind{12, &Edits::trade_slots},   Kind{2, &Edits::cancel}, Kind{8, &Edits::restore}, Kind{4, &Edits::rebook}};
  // From half to four times the cost of the flight's own delay, as the flights after it may be delayed too.
  ripple_.begin(std::exp2(3 * draw_fraction(random_) - 1), most_delay_cost);
  if (day_.problem() == Problem::crew) {
    return !troubled_.empty() && (draw_below(random_, 2) == 0 ? hurry() : hold()) && ripple_.settle();
  }
  if (troubled_.empty()) {
    return !keep_times_ && restore() && ripple_.settle();
  }
  if (keep_times_) {
    return swap_aircraft();
  }
  const auto* kind = kKinds.begin();
  for (int draw = draw_below(random_, 100); draw >= kind->percent; ++kind) {
    draw -= kind->percent;
  }
  return (this->*kind->make)() && ripple_.settle();
}

Edits::Cut Edits::cut_before(FlightId flight) const {
  const AircraftId tail = draft_.timetable()[flight].tail;
  const Legs& legs = draft_.rotation(tail);
  return {tail, static_cast<int>(std::find(legs.begin(), legs.end(), flight) - legs.begin())};
}

AirportId Edits::airport_at(Cut cut) const {
  return cut.position == 0 ? day_.network().aircraft[cut.tail].start_airport
                           : day_.flight(draft_.rotation(cut.tail)[cut.position - 1]).destination;
}

FlightId Edits::draw_near(const Legs& by_time, Time time) {
  const auto middle =
      static_cast<int>(std::partition_point(by_time.begin(), by_time.end(),
                                            [&](FlightId each) { return departure_keys_[each] < time; }) -
                       by_time.begin());
  const int reach = kNearbyFlights << draw_below(random_, 3);
  const int begin = std::max(0, middle - reach / 2);
  const int end = std::min(static_cast<int>(by_time.size()), middle + reach);
  return begin < end ? by_time[begin + draw_below(random_, end - begin)] : FlightId{};
}

std::optional<Edits::Cut> Edits::draw_cut(AirportId airport, Time time) {
  const std::vector<AircraftId>& ending = draft_.ending_at(airport);
  if (!ending.empty() && draw_below(random_, 4) == 0) {
    const AircraftId tail = draw_from(random_, ending);
    return Cut{tail, static_cast<int>(draft_.rotation(tail).size())};
  }
  const FlightId flight = draw_near(departures_[airport], time);
  return flight.valid() && draft_.timetable()[flight].operated ? std::optional(cut_before(flight)) : std::nullopt;
}

bool Edits::splice(AircraftId tail, const Legs& own, int begin, int end, std::span<const FlightId> legs) {
  if (!std::ranges::all_of(legs, [&](FlightId flight) { return RotationState::may_fly(day_, tail, flight); })) {
    return false;
  }
  spliced_.assign(own.begin(), own.begin() + begin);
  spliced_.insert(spliced_.end(), legs.begin(), legs.end());
  spliced_.insert(spliced_.end(), own.begin() + end, own.end());
  draft_.set_rotation(tail, spliced_);
  for (int position = begin; position < std::ssize(spliced_); ++position) {
    const FlightId flight = spliced_[position];
    const FlightPlan& plan = draft_.timetable()[flight];
    if (!plan.operated) {
      if (!ripple_.force(flight, kDistantPast)) {
        return false;
      }
      ripple_.shake(flight);
    } else if (position == begin || position == begin + std::ssize(legs) ||
               !RotationState::in_service(day_, tail, plan.departure, plan.arrival)) {
      if (keep_times_ && (ripple_.ready(flight) > plan.departure ||
                          !RotationState::in_service(day_, tail, plan.departure, plan.arrival))) {
        return false;
      }
      ripple_.shake(flight);
    }
  }
  return true;
}

bool Edits::swap_aircraft() {
  if (day_.steering().prices_changes() && !rerouted_.empty() && draw_fraction(random_) < kShareOfSwapsBack) {
    return swap_back();
  }
  return swap_with_another(draw_from(random_, troubled_));
}

bool Edits::swap_at(FlightId flight, Random random) {
  random_ = random;
  ripple_.begin(1);
  return swap_with_another(flight) && ripple_.settle();
}

bool Edits::swap_with_another(FlightId flight) {
  const Timetable& timetable = draft_.timetable();
  if (!timetable[flight].operated) {
    return false;
  }
  const Time time = draw_below(random_, 2) == 0 ? day_.earliest(flight) : timetable[flight].departure;
  const std::optional<Cut> second = draw_cut(day_.flight(flight).origin, time);
  return second && swap_from(cut_before(flight), *second);
}

bool Edits::swap_back() {
  const Timetable& timetable = draft_.timetable();
  const FlightId flight = draw_from(random_, rerouted_);
  if (!timetable[flight].operated) {
    return false;
  }
  // Either the aircraft that now brings the flight's old inbound, or its old aircraft where that last passes by.
  if (const FlightId inbound = standing_previous_[flight];
      inbound.valid() && timetable[inbound].operated && draft_.next_on_aircraft(inbound) != flight) {
    const Cut before = cut_before(inbound);
    return swap_from(cut_before(flight), {before.tail, before.position + 1});
  }
  const AircraftId tail = day_.standing_tail(flight);
  const Legs& legs = draft_.rotation(tail);
  for (auto position = static_cast<int>(legs.size()); position >= 0; --position) {
    if (airport_at({tail, position}) == day_.flight(flight).origin &&
        (position == 0 || timetable[legs[position - 1]].arrival < timetable[flight].departure + kLongestSwapWait)) {
      return swap_from(cut_before(flight), {tail, position});
    }
  }
  return false;
}

bool Edits::swap_from(Cut first, Cut second) {
  const Timetable& timetable = draft_.timetable();
  const auto can_take = [&](Cut taker, Cut giver) {
    const Legs& legs = draft_.rotation(giver.tail);
    if (taker.position == 0 || giver.position == std::ssize(legs)) {
      return true;
    }
    const FlightId last = draft_.rotation(taker.tail)[taker.position - 1];
    return day_.ready(last, timetable[last].departure, timetable[last].arrival) <=
           timetable[legs[giver.position]].departure + (keep_times_ ? Minutes{0} : kLongestSwapWait);
  };
  const Legs& others = draft_.rotation(second.tail);
  if (second.tail == first.tail || airport_at(first) != airport_at(second) || !can_take(second, first) ||
      (second.position < std::ssize(others) && day_.has_left(others[second.position]))) {
    return false;
  }
  first_legs_ = draft_.rotation(first.tail);
  second_legs_ = draft_.rotation(second.tail);
  // The second may have flown nothing by the time that they meet again.
  const auto first_size = static_cast<int>(first_legs_.size());
  const auto second_size = static_cast<int>(second_legs_.size());
  std::optional<std::pair<int, int>> ends;
  int choices = 0;
  const bool exchange = can_take(first, second);
  if (exchange) {
    ends = {first_size, second_size};
    ++choices;
  }
  for (int i = first.position + 1; i <= first_size; ++i) {
    for (int j = second.position; j <= (exchange ? second_size : second.position); ++j) {
      const Cut one{first.tail, i};
      const Cut other{second.tail, j};
      if (airport_at(one) == airport_at(other) && can_take(one, other) &&
          can_take(j == second.position ? first : other, one) && draw_below(random_, ++choices) == 0) {
        ends = {i, j};
      }
    }
  }
  if (!ends) {
    return false;
  }
  const auto part = [](const Legs& legs, int begin, int end) { return std::span(legs).subspan(begin, end - begin); };
  return splice(first.tail, first_legs_, first.position, ends->first,
                part(second_legs_, second.position, ends->second)) &&
         splice(second.tail, second_legs_, second.position, ends->second,
                part(first_legs_, first.position, ends->first));
}

bool Edits::hurry() {
  const FlightId flight = draw_from(random_, troubled_);
  const FlightPlan& plan = draft_.timetable()[flight];
  if (!plan.operated) {
    return false;
  }
  // A shake holds it for its crew, or for a buffer.
  const bool may_wait = day_.pinned_crew(flight).valid() || (day_.crews_modelled() && !draft_.has_crew(flight));
  const bool on_time = plan.departure == ripple_.ready(flight);
  if (on_time && !may_wait && !day_.steering().prices_risk()) {
    return false;
  }
  if (on_time || draw_below(random_, 2) == 0) {
    ripple_.shake(flight);
    return true;
  }
  return ripple_.force(flight, kDistantPast);
}

bool Edits::hold() {
  if (displaced_.empty()) {
    return false;
  }
  const Timetable& timetable = draft_.timetable();
  const Legs& legs = day_.network().itineraries[draw_from(random_, displaced_)].flights;
  for (std::size_t leg = 1; leg < legs.size() && timetable[legs[leg - 1]].operated && timetable[legs[leg]].operated;
       ++leg) {
    const Time ready = timetable[legs[leg - 1]].arrival + day_.passenger_connection();
    if (ready > timetable[legs[leg]].departure) {
      return ripple_.force(legs[leg], ready);
    }
  }
  return false;
}

bool Edits::change_speed() {
  const FlightId flight = draw_from(random_, troubled_);
  if (!day_.speed_may_change() || !draft_.timetable()[flight].operated) {
    return false;
  }
  const Minutes slowest = -day_.most_slowdown(flight);
  const Minutes gained = slowest + Minutes{draw_below(random_, (day_.most_speedup(flight) - slowest).count() + 1)};
  return ripple_.force(flight, draft_.timetable()[flight].departure, gained);
}

bool Edits::trade_slots() {
  const Timetable& timetable = draft_.timetable();
  const FlightId flight = draw_from(random_, troubled_);
  if (!timetable[flight].operated) {
    return false;
  }
  const Time ready = ripple_.ready(flight);
  const Minutes wait = timetable[flight].departure - ready;
  if (wait <= Minutes{0}) {
    return false;
  }
  // Find a rival whose slot would let the flight leave earlier. The rival then queues behind it.
  const Time wanted = ready + Minutes{draw_below(random_, wait.count())};
  const bool departing = !draft_.capacity().fits(flight, wanted, kDistantPast);
  if (!departing && draft_.capacity().fits(flight, wanted, day_.arrival(flight, wanted))) {
    return false;
  }
  for (int tries = 0; tries < kTriesForPartner; ++tries) {
    const FlightId rival = draw_near(
        departing ? departures_[day_.flight(flight).origin] : arrivals_[day_.flight(flight).destination], wanted);
    if (!rival.valid() || !timetable[rival].operated || timetable[rival].tail == timetable[flight].tail) {
      continue;
    }
    const FlightPlan old = timetable[rival];
    draft_.lift(rival);
    if (draft_.capacity().first_fit(flight, ready) < timetable[flight].departure) {
      ripple_.shake(rival);
      return ripple_.force(flight, kDistantPast);
    }
    draft_.place(rival, old.departure, old.arrival);
  }
  return false;
}

void Edits::pull_into_free_slot(FlightId cancelled) {
  const Timetable& timetable = draft_.timetable();
  const Flight& flight = day_.flight(cancelled);
  for (const Legs* rivals : {&departures_[flight.origin], &arrivals_[flight.destination]}) {
    for (int tries = 0; tries < kTriesForPartner; ++tries) {
      const FlightId rival = draw_near(*rivals, timetable[cancelled].departure + kLongestSwapWait);
      if (rival.valid() && timetable[rival].operated && ripple_.ready(rival) < timetable[rival].departure) {
        ripple_.shake(rival);
        break;
      }
    }
  }
}

bool Edits::cancel() {
  const FlightId flight = draw_from(random_, troubled_);
  if (!draft_.timetable()[flight].operated) {
    return false;
  }
  // A round trip, or the rest of the day.
  const Cut cut = cut_before(flight);
  first_legs_ = draft_.rotation(cut.tail);
  int end = cut.position + 1;
  while (end < std::ssize(first_legs_) && airport_at({cut.tail, end}) != airport_at(cut)) {
    ++end;
  }
  if (end - cut.position > kMostLegsCancelled) {
    return false;
  }
  for (int position = cut.position; position < end; ++position) {
    draft_.lift(first_legs_[position]);
  }
  if (!splice(cut.tail, first_legs_, cut.position, end, {})) {
    return false;
  }
  for (int position = cut.position; position < end; ++position) {
    pull_into_free_slot(first_legs_[position]);
  }
  return true;
}

bool Edits::restore() {
  const Timetable& timetable = draft_.timetable();
  if (cancelled_.empty()) {
    return false;
  }
  const FlightId flight = draw_from(random_, cancelled_);
  const Time time =
      day_.earliest(flight) + Minutes{draw_below(random_, 1 + day_.rules().max_delay_minutes.count() / 2)};
  const std::optional<Cut> cut = draw_cut(day_.flight(flight).origin, time);
  if (timetable[flight].operated || !cut) {
    return false;
  }
  first_legs_ = draft_.rotation(cut->tail);
  second_legs_.assign(1, flight);
  // Chain cancelled flights until the aircraft is back on its route. The flights that it skips are cancelled instead.
  const auto rejoins_at = [&] {
    int end = cut->position;
    while (end <= std::ssize(first_legs_) &&
           airport_at({cut->tail, end}) != day_.flight(second_legs_.back()).destination) {
      ++end;
    }
    return end;
  };
  for (int more = draw_below(random_, kMostLegsRestored); more > 0 && rejoins_at() != cut->position; --more) {
    const FlightId last = second_legs_.back();
    FlightId next;
    int choices = 0;
    for (const FlightId each : departures_[day_.flight(last).destination]) {
      if (!timetable[each].operated && day_.latest(each) > day_.arrival(last, day_.earliest(last)) &&
          std::find(second_legs_.begin(), second_legs_.end(), each) == second_legs_.end() &&
          draw_below(random_, ++choices) == 0) {
        next = each;
      }
    }
    if (next.valid()) {
      second_legs_.push_back(next);
    }
  }
  const int end = std::min(rejoins_at(), static_cast<int>(first_legs_.size()));
  if (end - cut->position > std::ssize(second_legs_)) {
    return false;
  }
  for (int position = cut->position; position < end; ++position) {
    draft_.lift(first_legs_[position]);
  }
  return splice(cut->tail, first_legs_, cut->position, end, second_legs_);
}

bool Edits::rebook() {
  if (displaced_.empty()) {
    return false;
  }
  draft_.reconsider(draw_from(random_, displaced_));
  return true;
}

}  // namespace irops
