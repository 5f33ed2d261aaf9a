#include <algorithm>
#include <map>
#include <tuple>

#include "instances/added_flights.hpp"
#include "instances/airport_limits.hpp"
#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

// The rules of docs/details.md on flights and aircraft.

namespace irops {
namespace {

void audit_fixed_flight(Audit& audit, FlightId id) {
  const Flight& flight = audit.scheduled(id);
  const FlightPlan& flown = audit.flown(id);
  if (audit.disruption().flights[id].cancelled || audit.movement(id) != nullptr) {
    return;
  }
  const Time departure = audit.earliest_departure(id);
  if (!flown.operated || flown.tail != flight.tail || flown.departure != departure ||
      flown.arrival != audit.arrival_after(id, departure)) {
    audit.violation("fixed_flight", "{} is fixed, and has to leave at {} on {} at its planned speed", flight.name,
                    format_time(departure), audit.network().aircraft[flight.tail].name);
  }
}

void audit_through_flight(Audit& audit, const ThroughFlight& through, const Table<FlightId, FlightId>& next) {
  if (!audit.flown(through.second).operated) {
    return;
  }
  const std::string& first = audit.scheduled(through.first).name;
  const std::string& second = audit.scheduled(through.second).name;
  const bool past = audit.has_left(through.second);
  if (audit.flown(through.first).operated && next[through.first] != through.second) {
    // A diversion puts an onward leg between the two.
    audit.breach(past || std::ranges::count(audit.plan().diversions, through.first, &Diversion::flight) > 0,
                 "through_flight", "{} does not follow {} on its aircraft", second, first);
  } else if (audit.rotations()[audit.flown(through.second).tail].front() == through.second) {
    audit.breach(past, "through_flight", "{} continues {}, and cannot be the first flight of an aircraft", second,
                 first);
  }
}

void audit_slots(Audit& audit) {
  std::map<FlightId, bool> kept;
  for (const Slot& slot : audit.network().slots) {
    const Time departure = audit.flown(slot.flight).departure;
    kept[slot.flight] = kept[slot.flight] || (slot.from <= departure && departure <= slot.to);
  }
  for (const auto& [id, within] : kept) {
    if (audit.flown(id).operated && !within) {
      audit.breach(audit.has_left(id), "slot", "{} leaves at {}, outside its slots", audit.scheduled(id).name,
                   format_time(audit.flown(id).departure));
    }
  }
}

void audit_maintenance(Audit& audit, const Maintenance& due) {
  const Aircraft& aircraft = audit.network().aircraft[due.tail];
  const Legs& rotation = audit.rotations()[due.tail];
  AirportId place = aircraft.start_airport;
  Minutes flown{0};
  bool all_past = true;
  for (const FlightId id : rotation) {
    const FlightPlan& flight = audit.flown(id);
    if (flight.departure < due.to && flight.arrival > due.from) {
      audit.breach(audit.has_left(id), "maintenance", "{} flies {} during its maintenance from {} to {}", aircraft.name,
                   audit.scheduled(id).name, format_time(due.from), format_time(due.to));
    }
    if (flight.departure < due.from) {
      place = audit.scheduled(id).destination;
    }
    if (flight.departure < due.from || (audit.rules().dated_groundings && id == rotation.front())) {
      flown += audit.scheduled(id).block();
      all_past = all_past && audit.has_left(id);
    }
  }
  if (place != due.airport) {
    audit.breach(due.from <= audit.closed_until(), "maintenance", "{} is at {} for its maintenance at {} from {}",
                 aircraft.name, audit.code(place), audit.code(due.airport), format_time(due.from));
  }
  if (due.flying && flown > *due.flying) {
    audit.breach(all_past, "maintenance", "{} flies {} minutes before its maintenance, where {} are left",
                 aircraft.name, flown.count(), due.flying->count());
  }
}

void audit_flights_after_grounding(Audit& audit, AircraftId tail, Time end) {
  const Time last_day = std::chrono::floor<std::chrono::days>(end);
  for (const FlightId id : audit.rotations()[tail]) {
    if (audit.flown(id).departure >= end && audit.scheduled(id).departure < last_day) {
      audit.breach(audit.has_left(id), "dated_grounding",
                   "{} is back in service at {}, and flies {} of an earlier date", audit.network().aircraft[tail].name,
                   format_time(end), audit.scheduled(id).name);
    }
  }
}

bool is_barred(const Network& network, const Restriction& restriction, const Flight& flight) {
  const auto joins = [&](AirportId one, AirportId other) {
    return restriction.airport == one && (!restriction.other_airport.valid() || restriction.other_airport == other);
  };
  return (!restriction.airport.valid() || joins(flight.origin, flight.destination) ||
          joins(flight.destination, flight.origin)) &&
         (!restriction.family.valid() || (!flight.added && network.aircraft[flight.tail].family == restriction.family));
}

void audit_equipment(Audit& audit, FlightId id) {
  const Flight& flight = audit.scheduled(id);
  const Aircraft& aircraft = audit.network().aircraft[audit.flown(id).tail];
  const bool past = audit.has_left(id);
  if (aircraft.range && flight.block() > *aircraft.range) {
    audit.breach(past, "range", "{} takes {} minutes, and {} has a range of {}", flight.name, flight.block().count(),
                 aircraft.name, aircraft.range->count());
  }
  if (aircraft.surface && (flight.added || audit.flown(id).tail != flight.tail)) {
    audit.violation("surface", "{} runs only its own timetable, and not {}", aircraft.name, flight.name);
  }
  if (const FamilyId planned = audit.network().aircraft[flight.tail].family;
      audit.rules().swaps_within_family && !flight.added && aircraft.family != planned) {
    audit.breach(past, "family", "{} is planned for the family {}, and {} is of another", flight.name,
                 audit.network().families[planned], aircraft.name);
  }
}

void audit_added_flights(Audit& audit) {
  const Rules& rules = audit.rules();
  const AddedBlocks blocks(audit.network());
  const Time first = horizon_start(audit.network());
  const Time last = horizon_end(audit.network(), audit.disruption());
  for (const FlightId id : audit.network().flights.ids()) {
    const Flight& flight = audit.scheduled(id);
    const FlightPlan& flown = audit.flown(id);
    if (!flight.added || !flown.operated) {
      continue;
    }
    const std::optional<Minutes> block = blocks.between(flight.origin, flight.destination);
    if (!rules.ferries && !rules.extra_flights) {
      audit.violation("added_flight", "{} is added, and the rules allow no ferries or extra flights", flight.name);
    } else if (!block) {
      audit.violation("added_flight", "{} is added from {} to {}, for which there is no block time", flight.name,
                      audit.code(flight.origin), audit.code(flight.destination));
    } else if (flight.block() != *block) {
      audit.breach(audit.has_left(id), "added_flight", "{} takes {} minutes, where its route takes {}", flight.name,
                   flight.block().count(), block->count());
    } else if (flown.departure < first || flown.arrival > last) {
      audit.violation("added_flight", "{} flies outside the horizon from {} to {}", flight.name, format_time(first),
                      format_time(last));
    }
  }
}

/// How many aircraft of one kind are wanted at an airport, and how many end there.
struct Tally {
  int wanted = 0;  ///< That ask for no more than this kind.
  int present = 0;
  int met = 0;  ///< Of the wants that ask for more.
};

/// The wants that a best matching meets, if they may ask for a family (depth 1), a type (2) or a layout too (3).
int wants_met(const Audit& audit, int depth) {
  using Kind = std::tuple<int, AirportId, FamilyId, AircraftTypeId, Layout>;  // The finest kinds sort first.
  const auto kind = [](int level, AirportId airport, FamilyId family, AircraftTypeId type, Layout layout) {
    return Kind{-level, airport, family, level >= 2 ? type : AircraftTypeId{}, level >= 3 ? layout : Layout{}};
  };
  const Network& network = audit.network();
  std::map<Kind, Tally> tallies;
  for (const WantedPosition& want : network.end_positions) {
    const int level = std::min(depth, want.layout ? 3 : (want.type.valid() ? 2 : 1));
    tallies[kind(level, want.airport, want.family, want.type, want.layout.value_or(Layout{}))].wanted += want.aircraft;
  }
  for (const AircraftId tail : network.aircraft.ids()) {
    const Aircraft& aircraft = network.aircraft[tail];
    const Legs& legs = audit.rotations()[tail];
    const AirportId end = legs.empty() ? aircraft.start_airport : audit.scheduled(legs.back()).destination;
    for (int level = 1; level <= depth; ++level) {
      ++tallies[kind(level, end, aircraft.family, aircraft.type, aircraft.layout())].present;
    }
  }
  int total = 0;
  for (const auto& [key, tally] : tallies) {
    const auto& [negated, airport, family, type, layout] = key;
    const int met = std::min(tally.present, tally.met + tally.wanted);
    (negated == -1 ? total : tallies[kind(-negated - 1, airport, family, type, layout)].met) += met;
  }
  return total;
}

}  // namespace

void audit_timing_details(Audit& audit) {
  const Network& network = audit.network();
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flown = audit.flown(id);
    if (audit.is_fixed(id)) {
      audit_fixed_flight(audit, id);
    } else if (network.window && flown.operated &&
               (flown.departure < network.window->from || flown.arrival > network.window->to)) {
      audit.breach(audit.has_left(id), "window", "{} flies outside the recovery window from {} to {}",
                   audit.scheduled(id).name, format_time(network.window->from), format_time(network.window->to));
    }
  }
  const Table<FlightId, FlightId> next = successors(audit.rotations(), network.flights.size());
  for (const ThroughFlight& through : network.through_flights) {
    audit_through_flight(audit, through, next);
  }
  audit_slots(audit);
  for (const Maintenance& due : network.maintenance) {
    audit_maintenance(audit, due);
  }
}

void audit_fleet_details(Audit& audit) {
  const Network& network = audit.network();
  for (const FlightId id : network.flights.ids()) {
    if (audit.flown(id).operated) {
      audit_equipment(audit, id);
    }
  }
  for (const Restriction& restriction : network.restrictions) {
    for (const FlightId id : audit.rotations()[restriction.tail]) {
      if (is_barred(network, restriction, audit.scheduled(id))) {
        audit.breach(audit.has_left(id), "restriction", "{} flies {}, which restrictions.csv bars it from",
                     network.aircraft[restriction.tail].name, audit.scheduled(id).name);
      }
    }
  }
  if (network.rules.dated_groundings) {
    for (const Outage& outage : audit.disruption().outages) {
      audit_flights_after_grounding(audit, outage.tail, outage.to);
    }
    for (const Maintenance& due : network.maintenance) {
      audit_flights_after_grounding(audit, due.tail, due.to);
    }
  }
  if (!audit.plan().added.empty()) {
    audit_added_flights(audit);
  }
}

void charge_wanted_positions(Audit& audit) {
  int wanted = 0;
  for (const WantedPosition& want : audit.network().end_positions) {
    wanted += want.aircraft;
  }
  const int by_family = wants_met(audit, 1);
  const int by_type = wants_met(audit, 2);
  audit.charge(CostPart::out_of_position, (wanted - by_family) * audit.rules().out_of_position_cost);
  audit.charge(CostPart::wrong_type, (by_family - by_type) * audit.rules().wrong_type_cost);
  audit.charge(CostPart::wrong_layout, (by_type - wants_met(audit, 3)) * audit.rules().wrong_layout_cost);
}

}  // namespace irops
