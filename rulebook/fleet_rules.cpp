#include "rulebook/fleet_rules.hpp"

#include <algorithm>

#include "instances/airport_limits.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {

FleetRules::FleetRules(const Day& day)
    : day_(day),
      blocks_(day.network()),
      opens_(std::max(day.now() + Minutes{1}, day.network().window ? day.network().window->from : kDistantPast)),
      closes_(day.network().window ? day.network().window->to : horizon_end(day.network(), day.disruption())),
      slots_(day.network().flights.size()),
      grounded_(day.network().aircraft.size()),
      maintenance_(grounded_.size()),
      restrictions_(grounded_.size()) {
  const Network& network = day.network();
  opens_ = std::max(opens_, horizon_start(network));
  for (const FlightId id : network.flights.ids()) {
    add_flight(id);
  }
  for (const auto& [first, second] : network.through_flights) {
    flights_[first].goes_on_as = second;
    flights_[second].continues = first;
  }
  for (const Slot& slot : network.slots) {
    slots_[slot.flight].push_back({slot.from, slot.to});
    std::ranges::sort(slots_[slot.flight], {}, &Window::earliest);
  }
  for (const Maintenance& due : network.maintenance) {
    maintenance_[due.tail].push_back(due);
    grounded_[due.tail].push_back({due.from, due.to});
  }
  for (const AircraftId tail : grounded_.ids()) {
    for (const Outage& outage : day.outages(tail)) {
      grounded_[tail].push_back({outage.from, outage.to});
    }
    std::ranges::sort(grounded_[tail], {}, &Grounding::from);
  }
  for (const Restriction& restriction : network.restrictions) {
    restrictions_[restriction.tail].push_back(restriction);
  }
}

void FleetRules::add_flight(FlightId id) {
  const Network& network = day_.network();
  const Flight& flight = day_.flight(id);
  const Aircraft& planned = network.aircraft[flight.tail];
  FlightTerms terms{flight.origin,
                    flight.destination,
                    flight.block(),
                    day_.cruise(id),
                    {std::max(opens_, day_.earliest(id)), day_.latest(id)},
                    id};
  terms.surface = planned.surface;
  if (flight.added) {  // Its schedule is the plan's own, so another time would make it another flight.
    terms.window.latest = flight.departure;
  } else {
    terms.family = planned.family;
  }
  if (network.window) {
    terms.window.latest =
        flight.arrival > closes_ ? kDistantPast : std::min(terms.window.latest, terms.cruise.latest_departure(closes_));
  }
  std::optional<FlightPlan> fixed = day_.settled(id);
  const FlightDisruption& news = day_.disruption().flights[id];
  const bool is_before_window = network.window && flight.departure < network.window->from;
  if (news.cancelled && !day_.has_left(id)) {
    fixed = FlightPlan{};
  } else if ((planned.surface || is_before_window) && !flight.added && !flight.onward && day_.movement(id) == nullptr) {
    const Time departure = std::max(flight.departure, news.earliest_departure.value_or(kDistantPast));
    fixed = FlightPlan{true, departure, day_.expected_arrival(id, departure), flight.tail,
                       day_.has_left(id) ? day_.settled(id)->crew : CrewId{}};
  }
  flights_.add(terms);
  fixed_.add(fixed);
}

std::optional<FlightTerms> FleetRules::added_flight(AirportId origin, AirportId destination) const {
  const std::optional<Minutes> block = may_add() ? blocks_.between(origin, destination) : std::nullopt;
  if (!block) {
    return std::nullopt;
  }
  return FlightTerms{origin, destination, *block, {kDistantPast, *block}, {opens_, closes_ - *block}};
}

bool FleetRules::may_fly(AircraftId tail, const FlightTerms& flight) const {
  const Aircraft& aircraft = day_.network().aircraft[tail];
  if (aircraft.surface || flight.block > aircraft.range.value_or(flight.block) ||
      (day_.rules().swaps_within_family && !flight.added() && flight.family != aircraft.family) ||
      (flight.id.valid() ? !RotationState::may_fly(day_, tail, flight.id) : day_.kept(tail))) {
    return false;
  }
  return std::ranges::none_of(restrictions_[tail], [&](const Restriction& barred) {
    const AirportId other = barred.airport == flight.origin ? flight.destination : flight.origin;
    const bool touches = barred.airport == flight.origin || barred.airport == flight.destination;
    return (!barred.airport.valid() || (touches && (!barred.other_airport.valid() || barred.other_airport == other))) &&
           (!barred.family.valid() || barred.family == flight.family);
  });
}

Minutes FleetRules::turn(AircraftId tail, FlightId inbound, const FlightTerms& flight) const {
  const Aircraft& aircraft = day_.network().aircraft[tail];
  const std::optional<Minutes>& local = day_.network().airports[flight.origin].turn;
  const Minutes full =
      std::max(aircraft.turn.value_or(local.value_or(day_.rules().turn_minutes)), local.value_or(Minutes{0}));
  if (flight.continues.valid() && aircraft.transit) {
    return inbound == flight.continues ? *aircraft.transit : std::max(full, *aircraft.transit);
  }
  return full;
}

Time FleetRules::first_in_service(AircraftId tail, const FlightTerms& flight, Time departure) const {
  for (Time tried = kDistantPast; tried != departure && departure <= flight.window.latest;) {
    tried = departure;
    for (const auto& [from, to] : grounded_[tail]) {
      departure = departure < to && flight.cruise.arrival(departure) > from ? to : departure;
      if (day_.rules().dated_groundings && flight.id.valid() && departure >= to &&
          day_.flight(flight.id).departure < std::chrono::floor<std::chrono::days>(to)) {
        return kDistantFuture;
      }
    }
    if (flight.id.valid() && !slots_[flight.id].empty()) {
      const std::vector<Window>& slots = slots_[flight.id];
      const auto next = std::ranges::find_if(slots, [&](const Window& slot) { return slot.latest >= departure; });
      departure = next == slots.end() ? kDistantFuture : std::max(departure, next->earliest);
    }
  }
  return departure;
}

double FleetRules::cost(const FlightTerms& flight, const FlightPlan& plan) const {
  if (!flight.added()) {
    return day_.objective().flight(flight.id, plan);
  }
  const bool stands = flight.id.valid() && day_.standing().flights[flight.id].operated;
  return (plan.operated != stands ? day_.steering().prices.cancellation : 0) +
         (plan.operated ? day_.rules().added_flight_cost + operating_cost(plan.tail, flight.block) : 0);
}

double FleetRules::shortfall(const Maintenance& due, const Legs& rotation, const Table<FlightId, FlightTerms>& terms,
                             const Timetable& timetable) const {
  AirportId place = day_.network().aircraft[due.tail].start_airport;
  Minutes flown{0};
  bool by_choice = false;
  for (const FlightId id : rotation) {
    const bool before = timetable[id].departure < due.from;
    if (!before && !(day_.rules().dated_groundings && id == rotation.front())) {
      break;
    }
    place = before ? terms[id].destination : place;
    flown += terms[id].block;
    by_choice = by_choice || !terms[id].id.valid() || !fixed_[id];
  }
  const Minutes excess = by_choice ? flown - due.flying.value_or(flown) : Minutes{0};
  return (place != due.airport && due.from >= opens_ ? 1 : 0) + (excess > Minutes{0} ? 1 + in_hours(excess) / 10 : 0);
}

}  // namespace irops
