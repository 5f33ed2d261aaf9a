#include <algorithm>
#include <cmath>
#include <tuple>

#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

void audit_rotation(Audit& audit, AircraftId tail, const Legs& legs) {
  const Aircraft& aircraft = audit.network().aircraft[tail];
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    audit_aircraft_leg(audit, aircraft, legs, leg);
  }
  for (const Outage& outage : audit.outages(tail)) {
    for (const FlightId flight : legs) {
      if (audit.flown(flight).arrival > outage.from && audit.flown(flight).departure < outage.to) {
        audit.breach(audit.has_left(flight), "aircraft_outage", "{} flies {} while out of service from {} to {}",
                     aircraft.name, audit.scheduled(flight).name, format_time(outage.from), format_time(outage.to));
      }
    }
  }
}

/// When a rotation ends if no flight waits for anything but its own aircraft.
Time soonest_end(const Audit& audit, AircraftId tail, const Legs& legs) {
  Time landed = kDistantPast;
  Time departure = kDistantPast;
  for (const FlightId flight : legs) {
    if (audit.has_left(flight)) {
      departure = audit.flown(flight).departure;
      landed = audit.flown(flight).arrival;
      continue;
    }
    // A rotation is in order of departure, even after a flight that gains more than its block time.
    departure = std::max({departure + Minutes{1}, audit.earliest_departure(flight), audit.now() + Minutes{1},
                          audit.network().aircraft[tail].available_from,
                          landed + audit.network().turn(audit.scheduled(flight).origin)});
    for (const Outage& outage : audit.outages(tail)) {
      if (departure < outage.to && audit.arrival_after(flight, departure) > outage.from) {
        departure = outage.to;
      }
    }
    landed = std::min(audit.arrival_after(flight, departure), kDistantFuture);
  }
  return landed;
}

struct Position {
  AirportId airport;
  Time since;
};

/// How many aircraft wanted at the day's end have no stand-in of their `group`, a family or a type.
template <typename Group>
int unmet_wants(const Network& network, const Table<AircraftId, Position>& ends, Group Aircraft::*group) {
  // Within a group and an airport, in order of time, each want takes any aircraft that has come and is still free.
  using Event = std::tuple<Group, AirportId, Time, bool>;
  std::vector<Event> events;
  for (const AircraftId tail : network.aircraft.ids()) {
    const Aircraft& aircraft = network.aircraft[tail];
    events.emplace_back(aircraft.*group, ends[tail].airport, ends[tail].since, false);
    events.emplace_back(aircraft.*group, aircraft.end_airport, aircraft.due_by, true);
  }
  std::ranges::sort(events);
  std::pair<Group, AirportId> place;
  int free = 0;
  int unmet = 0;
  for (const auto& [member_of, airport, time, is_want] : events) {
    if (std::exchange(place, {member_of, airport}) != std::pair(member_of, airport)) {
      free = 0;
    }
    if (is_want && free == 0) {
      ++unmet;
    } else {
      free += is_want ? -1 : 1;
    }
  }
  return unmet;
}

void charge_end_positions(Audit& audit) {
  const Network& network = audit.network();
  Table<AircraftId, Position> ends;
  for (const AircraftId tail : network.aircraft.ids()) {
    const Aircraft& aircraft = network.aircraft[tail];
    const Legs& legs = audit.rotations()[tail];
    Position end{aircraft.start_airport, aircraft.available_from};
    if (!legs.empty()) {
      end = {audit.scheduled(legs.back()).destination, audit.flown(legs.back()).arrival};
    }
    if (aircraft.maintenance && (end.airport != aircraft.end_airport || end.since > aircraft.due_by)) {
      audit.charge(CostPart::missed_maintenance, network.rules.missed_maintenance_cost);
    }
    for (const Outage& outage : audit.outages(tail)) {
      end.since = outage.from < aircraft.due_by ? std::max(end.since, outage.to) : end.since;
    }
    ends.add(end);
  }
  if (!network.end_positions.empty()) {
    charge_wanted_positions(audit);
    return;
  }
  const int by_family = unmet_wants(network, ends, &Aircraft::family);
  const int by_type = unmet_wants(network, ends, &Aircraft::type);
  audit.charge(CostPart::out_of_position, by_family * network.rules.out_of_position_cost);
  audit.charge(CostPart::wrong_type, (by_type - by_family) * network.rules.wrong_type_cost);
}

}  // namespace

void audit_aircraft_leg(Audit& audit, const Aircraft& aircraft, const Legs& rotation, std::size_t leg) {
  const Flight& flight = audit.scheduled(rotation[leg]);
  const bool past = audit.has_left(rotation[leg]) && (leg == 0 || audit.has_left(rotation[leg - 1]));
  if (leg > 0) {
    const Minutes turn = audit.turn(aircraft, rotation[leg - 1], rotation[leg]);
    if (!audit.connects(rotation[leg - 1], rotation[leg], turn)) {
      audit.breach(past, "aircraft_turn", "{} cannot turn: {}", aircraft.name,
                   audit.missed_connection(rotation[leg - 1], rotation[leg], turn));
    }
    return;
  }
  if (flight.origin != aircraft.start_airport) {
    audit.breach(past, "aircraft_start", "{} starts at {}, but {} leaves from {}", aircraft.name,
                 audit.code(aircraft.start_airport), flight.name, audit.code(flight.origin));
  }
  const bool left_early = audit.movement(rotation[leg]) != nullptr && flight.departure >= aircraft.available_from;
  if (const Time departure = audit.flown(rotation[leg]).departure; departure < aircraft.available_from && !left_early) {
    audit.breach(past, "aircraft_available", "{} is available from {}, but {} leaves at {}", aircraft.name,
                 format_time(aircraft.available_from), flight.name, format_time(departure));
  }
}

void audit_rotations(Audit& audit) {
  for (const AircraftId tail : audit.rotations().ids()) {
    audit_rotation(audit, tail, audit.rotations()[tail]);
  }
}

void audit_given_rotations(Audit& audit) {
  const Network& network = audit.network();
  for (const FlightId flight : network.flights.ids()) {
    if (!audit.flown(flight).operated && !audit.disruption().flights[flight].cancelled) {
      audit.violation("given_cancellations", "{} is cancelled, which the crew problem may not decide",
                      audit.scheduled(flight).name);
    }
  }
  const Table<AircraftId, Legs> given = given_rotations(network, audit.disruption());
  for (const AircraftId tail : given.ids()) {
    const Legs& legs = given[tail];
    const Aircraft& aircraft = network.aircraft[tail];
    if (legs.empty()) {
      continue;
    }
    if (legs != audit.rotations()[tail]) {
      audit.violation("given_rotation", "{} does not fly the rotation that it was given", aircraft.name);
      continue;
    }
    const Time limit = std::max(aircraft.due_by, soonest_end(audit, tail, legs));
    if (const Time landed = audit.flown(legs.back()).arrival; landed > limit) {
      audit.violation("aircraft_due", "{} ends its rotation at {}, after its limit of {}", aircraft.name,
                      format_time(landed), format_time(limit));
    }
  }
}

void audit_fleet_costs(Audit& audit) {
  const Network& network = audit.network();
  for (const FlightId id : network.flights.ids()) {
    const double exact_hours = in_hours(network.flights[id].block());
    const double hours = network.rules.whole_block_hours ? std::ceil(exact_hours) : exact_hours;
    if (network.flights[id].added) {
      if (const FlightPlan& flown = audit.flown(id); flown.operated) {
        audit.charge(CostPart::added_flights,
                     network.rules.added_flight_cost + hours * network.aircraft[flown.tail].hourly_cost);
      }
      continue;
    }
    const double planned_rate = network.aircraft[network.flights[id].tail].hourly_cost;
    if (network.flights[id].onward) {  // Cancelling it saves this again.
      audit.charge(CostPart::diversions, hours * planned_rate);
    }
    if (audit.flown(id).operated) {
      audit.charge(CostPart::aircraft_swaps,
                   hours * (network.aircraft[audit.flown(id).tail].hourly_cost - planned_rate));
    } else {
      audit.charge(CostPart::cancellation_savings, network.rules.cancellation_cost - hours * planned_rate);
    }
  }
  charge_end_positions(audit);
}

}  // namespace irops
