#include "instances/checker/audit.hpp"

#include <algorithm>

#include "instances/positions.hpp"

namespace irops {

Table<FlightId, FlightId> successors(const Table<AircraftId, Legs>& rotations, std::size_t flight_count) {
  Table<FlightId, FlightId> next(flight_count);
  for (const Legs& legs : rotations) {
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      next[legs[leg - 1]] = legs[leg];
    }
  }
  return next;
}

Audit::Audit(const Network& network, const Disruption& disruption, const Plan& plan)
    : network_(network),
      disruption_(disruption),
      plan_(plan),
      rotations_(network.aircraft.size()),
      outages_(network.aircraft.size()),
      now_(plan.now.value_or(kDistantPast)),
      movements_(network.flights.size(), nullptr),
      landed_(network.flights.size(), false),
      continued_(network.flights.size()) {
  for (const Flight& flight : network.flights) {
    fixed_.add(!flight.added && !flight.onward &&
               ((network.window && flight.departure < network.window->from) ||
                (flight.tail.valid() && network.aircraft[flight.tail].surface)));
  }
  for (const ThroughFlight& through : network.through_flights) {
    continued_[through.second] = through.first;
  }
  for (const PositionId position : positions_of(network)) {
    crew_rules_.add(rules_for(network, position));
  }
  for (const Movement& each : disruption.movements) {
    movements_[each.flight] = each.onward ? movements_[each.flight] : &each;
  }
  for (const FlightId flight : network.flights.ids()) {
    if (flown(flight).operated) {
      rotations_[flown(flight).tail].push_back(flight);
    }
  }
  for (Legs& legs : rotations_) {
    std::ranges::sort(legs, {}, [&](FlightId flight) { return std::pair(flown(flight).departure, flight); });
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const FlightId id = legs[leg];
      landed_[id] = has_left(id) &&
                    (flown(id).arrival <= now_ || is_fixed(id) || (movement(id) != nullptr && movement(id)->arrived) ||
                     (leg + 1 < legs.size() && has_left(legs[leg + 1])));
    }
  }
  for (const Outage& outage : disruption.outages) {
    outages_[outage.tail].push_back(outage);
  }
  for (std::vector<Outage>& periods : outages_) {
    std::ranges::stable_sort(periods, {}, &Outage::from);
  }
}

Minutes Audit::turn(const Aircraft& aircraft, FlightId first, FlightId second) const {
  const AirportId airport = scheduled(second).origin;
  const Minutes full = aircraft.turn ? std::max(*aircraft.turn, network_.airports[airport].turn.value_or(Minutes{0}))
                                     : network_.turn(airport);
  if (!continued_[second].valid() || !aircraft.transit) {
    return full;
  }
  return continued_[second] == first ? *aircraft.transit : std::max(full, *aircraft.transit);
}

Time Audit::earliest_departure(FlightId flight) const {
  return std::max(scheduled(flight).departure, disruption_.flights[flight].earliest_departure.value_or(kDistantPast));
}

Time Audit::arrival_after(FlightId flight, Time departure) const {
  const Minutes delay = departure - scheduled(flight).departure + disruption_.flights[flight].delay;
  return scheduled(flight).arrival + std::max(Minutes{0}, delay);
}

bool Audit::all_operated(const Legs& legs) const {
  return std::ranges::all_of(legs, [&](FlightId flight) { return flown(flight).operated; });
}

bool Audit::connects(FlightId first, FlightId second, Minutes needed) const {
  return scheduled(first).destination == scheduled(second).origin &&
         flown(second).departure >= flown(first).arrival + needed;
}

std::string Audit::missed_connection(FlightId first, FlightId second, Minutes needed) const {
  const Flight& before = scheduled(first);
  const Flight& after = scheduled(second);
  if (before.destination != after.origin) {
    return fmt::format("{} lands at {}, but {} leaves from {}", before.name, code(before.destination), after.name,
                       code(after.origin));
  }
  return fmt::format("{} minutes from {} to {}, where {} are needed",
                     (flown(second).departure - flown(first).arrival).count(), before.name, after.name, needed.count());
}

bool Audit::trip_works(const Legs& legs) const {
  const auto misses = [&](FlightId first, FlightId second) {
    return !connects(first, second, rules().passenger_connection_minutes);
  };
  return all_operated(legs) && std::ranges::adjacent_find(legs, misses) == legs.end();
}

Verdict Audit::verdict() && {
  Verdict verdict;
  verdict.violations = std::move(violations_);
  verdict.past_violations = std::move(past_violations_);
  for (std::size_t part = 0; part < costs_.size(); ++part) {
    if (costs_[part] != 0) {
      verdict.parts.emplace(kCostPartNames[part], costs_[part]);
      verdict.cost += costs_[part];
    }
  }
  return verdict;
}

}  // namespace irops
