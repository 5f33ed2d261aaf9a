#include <algorithm>

#include "instances/checker/audit.hpp"
#include "instances/duty_limits.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

Time report_of_duty(const Audit& audit, const Crew& crew, const Legs& legs) {
  return std::max(crew.available_from, audit.scheduled(legs.front()).departure - audit.rules().briefing_minutes);
}

Minutes span_of_duty(const Audit& audit, const Crew& crew, const Legs& legs) {
  if (legs.empty()) {
    return Minutes{0};
  }
  return std::max(Minutes{0}, audit.scheduled(legs.back()).arrival - report_of_duty(audit, crew, legs));
}

/// A flight that really left before its STD has cut the briefing short, which breaks no limit.
bool left_early_after_report(const Audit& audit, const Crew& crew, const Legs& legs) {
  const Time departure = audit.flown(legs.front()).departure;
  return audit.movement(legs.front()) != nullptr && departure < audit.scheduled(legs.front()).departure &&
         departure >= report_of_duty(audit, crew, legs);
}

Minutes crew_connection_time(const Rules& rules, bool same_aircraft) {
  return rules.crew_connection_minutes + (same_aircraft ? Minutes{0} : rules.aircraft_change_minutes);
}

/// What it costs to call out a crew for `span`, plus a delay that the minimum pay does not absorb.
double callout_charge(const Rules& rules, Minutes span, Minutes delay) {
  const Minutes paid = std::max(rules.minimum_paid_minutes, span) + delay;
  return rules.callout_pay_factor * rules.crew_cost_per_minute * paid.count() + rules.crew_transfer_cost;
}

void audit_duty_length(Audit& audit, const Crew& crew, const Legs& legs) {
  const Time report = report_of_duty(audit, crew, legs);
  const DutyLimit limit = duty_limit(audit.network(), crew, report, legs.size());
  const Time landed = audit.flown(legs.back()).arrival;
  const bool past = audit.has_left(legs.back());
  if (const Time latest = std::min(crew.due_by, report + crew.max_duty); landed > latest) {
    audit.breach(past, "duty_end", "{} lands at {}, after its limit of {}", crew.name, format_time(landed),
                 format_time(latest));
  } else if (landed > limit.latest_arrival) {
    audit.breach(past, "part117_duty_period", "{} lands at {}, but Part 117 ends a duty of {} legs from {} at {}",
                 crew.name, format_time(landed), legs.size(), format_time(report), format_time(limit.latest_arrival));
  }
  if (report > limit.latest_report) {
    audit.breach(past, "part117_reserve", "{} reports at {}, but Part 117 ends its availability at {}", crew.name,
                 format_time(report), format_time(limit.latest_report));
  }
  std::int64_t flight_time = 0;
  Time scheduled_end = kDistantPast;
  for (const FlightId flight : legs) {
    const FlightPlan& flown = audit.flown(flight);
    const Minutes lost = flown.arrival - audit.arrival_after(flight, flown.departure);
    flight_time += (audit.scheduled(flight).block() + std::max(Minutes{0}, lost)).count();
    scheduled_end = std::max(scheduled_end, audit.scheduled(flight).arrival);
  }
  if (landed <= limit.latest_arrival && scheduled_end > limit.latest_scheduled_arrival) {
    audit.breach(past, "part117_scheduled_duty", "{} is scheduled until {}, but Part 117 allows that only until {}",
                 crew.name, format_time(scheduled_end), format_time(limit.latest_scheduled_arrival));
  }
  if (const std::optional<Minutes> most = audit.rules().max_block_minutes; most && flight_time > most->count()) {
    audit.breach(past, "duty_block_time", "{} has {} block minutes, where {} are allowed", crew.name, flight_time,
                 most->count());
  }
  if (limit.flight_time && flight_time > limit.flight_time->count()) {
    audit.breach(past, "part117_flight_time", "{} flies {} minutes, where Part 117 allows {}", crew.name, flight_time,
                 limit.flight_time->count());
  }
}

void charge_crew(Audit& audit, const Crew& crew, const Legs& legs) {
  const Rules& rules = audit.rules();
  const Minutes span = span_of_duty(audit, crew, legs);
  const double rate = rules.crew_cost_per_minute * (crew.kind == CrewKind::reserve ? rules.reserve_pay_factor : 1);
  if (crew.kind == CrewKind::line) {
    audit.charge(CostPart::crew_pay, rate * std::max(0, (span - span_of_duty(audit, crew, crew.flights)).count()));
    audit.charge(CostPart::crew_changes, legs == crew.flights ? 0 : rules.crew_change_cost);
  } else if (!legs.empty()) {
    audit.charge(CostPart::reserves, rate * std::max(rules.minimum_paid_minutes, span).count());
  }
  if (!legs.empty()) {
    audit.charge(CostPart::crew_delay, rate * audit.arrival_delay(legs.back()).count());
  }
  if ((legs.empty() ? crew.start_airport : audit.scheduled(legs.back()).destination) != crew.end_airport) {
    audit.charge(CostPart::crew_transfers, rules.crew_transfer_cost);
  }
}

void audit_callout(Audit& audit, FlightId id) {
  const Rules& rules = audit.rules();
  const Flight& flight = audit.scheduled(id);
  const std::string& origin = audit.code(flight.origin);
  if (!rules.callouts) {
    audit.breach(audit.has_left(id), "callout", "{} has no crew, and the rules allow no call-outs", flight.name);
  } else if (!rules.callout_bases.empty() && std::ranges::count(rules.callout_bases, origin) == 0) {
    audit.breach(audit.has_left(id), "callout", "{} has no crew, and {} is no base for call-outs", flight.name, origin);
  }
  audit.charge(CostPart::callouts,
               callout_charge(rules, rules.briefing_minutes + flight.block(), audit.arrival_delay(id)));
}

void audit_absence(Audit& audit, const Absence& absence) {
  for (const FlightId id : audit.plan().duties[absence.crew]) {
    const FlightPlan& flown = audit.flown(id);
    if (flown.operated && flown.arrival > absence.from &&
        flown.departure - audit.rules().briefing_minutes < absence.to) {
      audit.breach(audit.has_left(id), "crew_absent", "{} is absent during {} or its briefing",
                   audit.network().crews[absence.crew].name, audit.scheduled(id).name);
    }
  }
}

void audit_operating_crew(Audit& audit, FlightId id, bool operator_is_aboard) {
  const Network& network = audit.network();
  const Flight& flight = audit.scheduled(id);
  const CrewId operator_id = audit.flown(id).crew;
  if (!operator_id.valid()) {
    audit_callout(audit, id);
    return;
  }
  const Crew& crew = network.crews[operator_id];
  const Aircraft& aircraft = network.aircraft[audit.flown(id).tail];
  if (!operator_is_aboard) {
    audit.violation("operating_crew", "{} operates {}, which is not in its duty", crew.name, flight.name);
  } else if (crew.family != aircraft.family) {
    audit.breach(audit.has_left(id), "crew_qualification",
                 "{} is qualified for {}, but operates {} on {}, of the family {}", crew.name,
                 network.families[crew.family], flight.name, aircraft.name, network.families[aircraft.family]);
  }
}

bool planned_duty_holds(const Audit& audit, CrewId id, const Table<FlightId, FlightId>& next_as_planned) {
  const Crew& crew = audit.network().crews[id];
  const Legs& legs = crew.flights;
  const auto misses = [&](FlightId before, FlightId after) {
    return !audit.connects(before, after, crew_connection_time(audit.rules(), next_as_planned[before] == after));
  };
  return !audit.disruption().absent[id] && audit.all_operated(legs) &&
         std::ranges::adjacent_find(legs, misses) == legs.end() &&
         audit.flown(legs.back()).arrival <=
             duty_limit(audit.network(), crew, report_of_duty(audit, crew, legs), legs.size()).latest_arrival;
}

}  // namespace

void audit_duty(Audit& audit, const Crew& crew, const Legs& legs, const Table<FlightId, FlightId>& next_on_aircraft) {
  const Rules& rules = audit.rules();
  const Flight& first = audit.scheduled(legs.front());
  if (first.origin != crew.start_airport) {
    audit.breach(audit.has_left(legs.front()), "crew_start", "{} starts at {}, but {} leaves from {}", crew.name,
                 audit.code(crew.start_airport), first.name, audit.code(first.origin));
  }
  if (std::ssize(legs) > rules.max_duty_legs) {
    audit.breach(audit.has_left(legs.back()), "duty_legs", "{} has {} legs, where {} are allowed", crew.name,
                 legs.size(), rules.max_duty_legs);
  }
  const Time briefed = report_of_duty(audit, crew, legs) + rules.briefing_minutes;
  if (const Time departure = audit.flown(legs.front()).departure;
      departure < briefed && !left_early_after_report(audit, crew, legs)) {
    audit.breach(audit.has_left(legs.front()), "crew_briefing", "{} is briefed by {}, but {} leaves at {}", crew.name,
                 format_time(briefed), first.name, format_time(departure));
  }
  audit_duty_length(audit, crew, legs);
  for (std::size_t leg = 1; leg < legs.size(); ++leg) {
    const FlightId before = legs[leg - 1];
    const FlightId after = legs[leg];
    const Minutes needed = crew_connection_time(rules, next_on_aircraft[before] == after);
    const bool past = audit.has_left(before) && audit.has_left(after);
    if (!audit.connects(before, after, needed)) {
      audit.breach(past, "crew_connection", "{} cannot connect: {}", crew.name,
                   audit.missed_connection(before, after, needed));
    }
    const Minutes sit = audit.scheduled(after).departure - audit.scheduled(before).arrival;
    if (sit > rules.max_sit_minutes) {
      audit.breach(past, "crew_sit", "{} sits {} minutes before {}, where {} are allowed", crew.name, sit.count(),
                   audit.scheduled(after).name, rules.max_sit_minutes.count());
    }
  }
}

void audit_crews(Audit& audit) {
  const Network& network = audit.network();
  const Table<FlightId, FlightId> next_on_aircraft = successors(audit.rotations(), network.flights.size());
  Table<FlightId, bool> operator_is_aboard(network.flights.size(), false);
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    const Legs& legs = audit.plan().duties[id];
    for (const FlightId flight : legs) {
      operator_is_aboard[flight] = operator_is_aboard[flight] || audit.flown(flight).crew == id;
    }
    const auto cancelled = std::ranges::find_if(legs, [&](FlightId flight) { return !audit.flown(flight).operated; });
    if (audit.disruption().absent[id]) {
      if (!legs.empty()) {
        audit.breach(std::ranges::all_of(legs, [&](FlightId flight) { return audit.has_left(flight); }), "crew_absent",
                     "{} is absent, but has a duty", crew.name);
      }
    } else if (cancelled != legs.end()) {
      audit.violation("duty_flight_cancelled", "the duty of {} holds {}, which is cancelled", crew.name,
                      audit.scheduled(*cancelled).name);
    } else {
      if (!legs.empty()) {
        audit_duty(audit, crew, legs, next_on_aircraft);
      }
      charge_crew(audit, crew, legs);
    }
  }
  for (const Absence& absence : audit.disruption().absences) {
    audit_absence(audit, absence);
  }
  for (const FlightId flight : network.flights.ids()) {
    if (audit.flown(flight).operated) {
      audit_operating_crew(audit, flight, operator_is_aboard[flight]);
    }
  }
}

double estimated_crew_cost(const Audit& audit) {
  const Network& network = audit.network();
  const Table<FlightId, FlightId> next_as_planned = successors(planned_rotations(network), network.flights.size());
  double total = 0;
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    if (crew.flights.empty()) {
      continue;
    }
    if (audit.flown(crew.flights.back()).operated) {
      total += network.rules.crew_cost_per_minute * audit.arrival_delay(crew.flights.back()).count();
    }
    if (!planned_duty_holds(audit, id, next_as_planned)) {
      total += network.rules.broken_duty_share *
               callout_charge(network.rules, span_of_duty(audit, crew, crew.flights), Minutes{0});
    }
  }
  return total;
}

}  // namespace irops
