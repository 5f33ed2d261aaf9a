#include "recovery/plan/part_of_day.hpp"

namespace irops {
namespace {

Network part_of_network(const Network& whole, const Selections& selected) {
  Network part{.families = whole.families, .types = whole.types, .rules = whole.rules, .positions = whole.positions};
  for (const AirportId id : selected.airports.originals()) {
    part.airports.add(whole.airports[id]);
  }
  const auto place = [&](AirportId& first, AirportId& second) {
    first = selected.airports.local(first);
    second = selected.airports.local(second);
  };
  for (const FlightId id : selected.flights.originals()) {
    Flight& flight = part.flights[part.flights.add(whole.flights[id])];
    place(flight.origin, flight.destination);
    flight.tail = selected.aircraft.local(flight.tail);
  }
  for (const AircraftId id : selected.aircraft.originals()) {
    Aircraft& aircraft = part.aircraft[part.aircraft.add(whole.aircraft[id])];
    place(aircraft.start_airport, aircraft.end_airport);
  }
  for (const CrewId id : selected.crews.originals()) {
    Crew& crew = part.crews[part.crews.add(whole.crews[id])];
    place(crew.start_airport, crew.end_airport);
    crew.deadheads = selected.flights.local(crew.deadheads);
    crew.base = selected.airports.local(crew.base);
    crew.flights = selected.flights.local(crew.flights);
  }
  for (const ItineraryId id : selected.itineraries.originals()) {
    part.itineraries.add({{}, whole.itineraries[id].passengers, selected.flights.local(whole.itineraries[id].flights)});
  }
  return part;
}

Disruption part_of_disruption(const Day& whole, const IndexedPlan& plan, const Selections& selected) {
  Disruption part;
  for (const FlightId id : selected.flights.originals()) {
    part.flights.add(whole.disruption().flights[id]);
  }
  for (const CrewId id : selected.crews.originals()) {
    part.absent.add(whole.disruption().absent[id]);
  }
  for (const auto& [crew, from, to] : whole.disruption().absences) {
    if (const CrewId local = selected.crews.local(crew); local.valid()) {
      part.absences.push_back({local, from, to});
    }
  }
  for (const AircraftId id : selected.aircraft.originals()) {
    const AircraftId tail = part.rotations.add({});
    for (const Outage& outage : whole.outages(id)) {
      part.outages.push_back({tail, outage.from, outage.to});
    }
  }
  if (whole.capacities().empty()) {
    return part;
  }
  CapacityLedger left = plan.capacity;
  for (const FlightId id : selected.flights.originals()) {
    left.book(id, plan.plan.flights[id], -1);
  }
  for (const AirportId id : selected.airports.originals()) {
    for (const auto& [from, to, movements] : left.departures(id)) {
      part.capacities.push_back({selected.airports.local(id), from, to, movements, {}});
    }
    for (const auto& [from, to, movements] : left.arrivals(id)) {
      part.capacities.push_back({selected.airports.local(id), from, to, {}, movements});
    }
  }
  return part;
}

Plan part_of_plan(const Plan& whole, const Selections& selected) {
  Plan part;
  for (const FlightId id : selected.flights.originals()) {
    part.flights.add(selected.local(whole.flights[id]));
  }
  for (const CrewId id : selected.crews.originals()) {
    part.duties.add(selected.flights.local(whole.duties[id]));
  }
  return part;
}

/// Passengers' whereabouts are left out, as no model of a part rebooks them.
Commitments part_of_commitments(const Day& whole, const IndexedPlan& plan, const Selections& selected, bool steered) {
  Commitments part{.now = whole.now(),
                   .standing = part_of_plan(whole.standing(), selected),
                   .steering = {steered ? whole.steering().prices : ChangePrices{}},
                   .crews_modelled = whole.crews_modelled(),
                   .irregular_past = whole.commitments().irregular_past,
                   .told_at = whole.commitments().told_at,
                   .position = plan.position};
  for (const FlightId id : selected.flights.originals()) {
    const FlightId flight =
        part.settled.add(whole.settled(id) ? selected.local(*whole.settled(id)) : whole.settled(id));
    const std::optional<Pin>& pin = whole.pin(id);
    part.pins.add(pin ? Pin{flight, pin->departure, selected.aircraft.local(pin->tail),
                            selected.crews.local(plan.position == kFirstPosition ? pin->crew : CrewId{}), pin->line,
                            pin->cancelled}
                      : pin);
    part.standing_successors.add(selected.flights.local(whole.standing_successor(id)));
    if (whole.callouts_limited()) {
      part.callouts_from.add(whole.callout_from(id, plan.position));
    }
    if (steered && whole.steering().prices_risk()) {
      part.steering.errors.add(whole.steering().errors[id]);
    }
  }
  for (const CrewId id : selected.crews.originals()) {
    part.duties.add(selected.flights.local(whole.first_duties()[id]));
    if (const CrewId leader = whole.leader(id); whole.network().positions.size() > 1) {
      part.team_duties.add(leader.valid() ? std::optional(selected.flights.local(plan.plan.duties[leader]))
                                          : std::nullopt);
    }
  }
  return part;
}

}  // namespace

void Selections::close(const Day& day, const Plan& plan, std::vector<AircraftId> tails) {
  std::vector<AirportId> places;
  for (const FlightId id : flights.originals()) {
    const FlightPlan& flight = plan.flights[id];
    tails.insert(tails.end(), {day.flight(id).tail, day.standing_tail(id), day.pinned_tail(id),
                               flight.operated ? flight.tail : AircraftId{}});
    places.insert(places.end(), {day.flight(id).origin, day.flight(id).destination});
  }
  aircraft = Numbering(std::move(tails));
  for (const AircraftId id : aircraft.originals()) {
    places.insert(places.end(), {day.network().aircraft[id].start_airport, day.network().aircraft[id].end_airport});
  }
  for (const CrewId id : crews.originals()) {
    places.insert(places.end(), {day.network().crews[id].start_airport, day.network().crews[id].end_airport,
                                 day.network().crews[id].base});
  }
  airports = Numbering(std::move(places));
}

FlightPlan Selections::local(FlightPlan flight) const {
  flight.tail = aircraft.local(flight.tail);
  flight.crew = crews.local(flight.crew);
  return flight;
}

PartOfDay::PartOfDay(const Day& whole, const IndexedPlan& whole_plan, const Selections& selected, bool steered)
    : network(part_of_network(whole.network(), selected)),
      disruption(part_of_disruption(whole, whole_plan, selected)),
      day(whole.problem(), network, disruption, part_of_commitments(whole, whole_plan, selected, steered)),
      plan(day, part_of_plan(whole_plan.plan, selected), whole_plan.position) {
  for (const FlightId id : network.flights.ids()) {
    plan.next_on_aircraft[id] = selected.flights.local(whole_plan.next_on_aircraft[selected.flights.original(id)]);
  }
}

}  // namespace irops
