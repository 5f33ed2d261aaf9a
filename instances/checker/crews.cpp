#include <algorithm>

#include "instances/checker/pairings.hpp"
#include "instances/duty_limits.hpp"
#include "instances/positions.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// A flight that really left before its STD has cut the briefing short, which breaks no limit.
bool left_early_after_report(const Audit& audit, const AuditedDuty& duty) {
  const FlightId first = duty.legs.front();
  const Time departure = audit.flown(first).departure;
  return audit.movement(first) != nullptr && departure < audit.scheduled(first).departure && departure >= duty.report;
}

DutyLimit limit_of(const Audit& audit, const Crew& crew, const AuditedDuty& duty) {
  return duty_limit(audit.network(), audit.rules_of(crew.position), crew, duty.report, duty.legs.size(),
                    !duty.before_rest.valid());
}

Minutes crew_connection_time(const Rules& rules, bool same_aircraft) {
  return rules.crew_connection_minutes + (same_aircraft ? Minutes{0} : rules.aircraft_change_minutes);
}

/// What it costs to call out a crew for `span`, plus a delay that the minimum pay does not absorb.
double callout_charge(const Rules& rules, Minutes span, Minutes delay) {
  const Minutes paid = std::max(rules.minimum_paid_minutes, span) + delay;
  return rules.callout_pay_factor * rules.crew_cost_per_minute * paid.count() + rules.crew_transfer_cost;
}

void audit_duty_length(Audit& audit, const Crew& crew, const AuditedDuty& duty) {
  const std::span<const FlightId> legs = duty.legs;
  const Time report = duty.report;
  const DutyLimit limit = limit_of(audit, crew, duty);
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
  const std::int64_t flight_time = block_minutes(audit, crew, duty);
  Time scheduled_end = kDistantPast;
  for (const FlightId flight : legs) {
    scheduled_end = std::max(scheduled_end, audit.scheduled(flight).arrival);
  }
  if (landed <= limit.latest_arrival && scheduled_end > limit.latest_scheduled_arrival) {
    audit.breach(past, "part117_scheduled_duty", "{} is scheduled until {}, but Part 117 allows that only until {}",
                 crew.name, format_time(scheduled_end), format_time(limit.latest_scheduled_arrival));
  }
  if (const std::optional<Minutes> most = audit.rules_of(crew.position).max_block_minutes;
      most && flight_time > most->count()) {
    audit.breach(past, "duty_block_time", "{} has {} block minutes, where {} are allowed", crew.name, flight_time,
                 most->count());
  }
  if (limit.flight_time && flight_time > limit.flight_time->count()) {
    audit.breach(past, "part117_flight_time", "{} flies {} minutes, where Part 117 allows {}", crew.name, flight_time,
                 limit.flight_time->count());
  }
}

void audit_duty(Audit& audit, const Crew& crew, const AuditedDuty& duty,
                const Table<FlightId, FlightId>& next_on_aircraft) {
  const Rules& rules = audit.rules_of(crew.position);
  const std::span<const FlightId> legs = duty.legs;
  if (std::ssize(legs) > rules.max_duty_legs) {
    audit.breach(audit.has_left(legs.back()), "duty_legs", "{} has {} legs, where {} are allowed", crew.name,
                 legs.size(), rules.max_duty_legs);
  }
  const Time briefed = duty.report + rules.briefing_minutes;
  if (const Time departure = audit.flown(legs.front()).departure;
      departure < briefed && !left_early_after_report(audit, duty)) {
    audit.breach(audit.has_left(legs.front()), "crew_briefing", "{} is briefed by {}, but {} leaves at {}", crew.name,
                 format_time(briefed), audit.scheduled(legs.front()).name, format_time(departure));
  }
  audit_duty_length(audit, crew, duty);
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
      audit.breach(past, "crew_sit", "{} sits {} minutes before {}, where {} are allowed{}", crew.name, sit.count(),
                   audit.scheduled(after).name, rules.max_sit_minutes.count(),
                   sit >= kPart117Rest ? ", and rules.toml has no min_rest_minutes to make that a rest" : "");
    }
  }
}

void audit_callout(Audit& audit, FlightId id, PositionId position) {
  const Rules& rules = audit.rules_of(position);
  const Flight& flight = audit.scheduled(id);
  const std::string& origin = audit.code(flight.origin);
  const std::string who = audit.network().positions.empty() ? "crew" : audit.network().positions[position].name;
  if (audit.network().aircraft[flight.tail].surface) {
    return;
  }
  if (!rules.callouts) {
    audit.breach(audit.has_left(id), "callout", "{} has no {}, and the rules allow no call-outs", flight.name, who);
  } else if (!rules.callout_bases.empty() && std::ranges::count(rules.callout_bases, origin) == 0) {
    audit.breach(audit.has_left(id), "callout", "{} has no {}, and {} is no base for call-outs", flight.name, who,
                 origin);
  }
  audit.charge(CostPart::callouts,
               callout_charge(rules, rules.briefing_minutes + flight.block(), audit.arrival_delay(id)));
}

/// The plan names no crew for these, so any qualified one aboard fills the position.
void audit_other_position(Audit& audit, PositionId position) {
  const Network& network = audit.network();
  Table<FlightId, bool> filled(network.flights.size(), false);
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    for (const FlightId flight : audit.plan().duties[id]) {
      filled[flight] =
          filled[flight] || (crew.position == position && !crew.only_rides(flight) && audit.flown(flight).operated &&
                             network.aircraft[audit.flown(flight).tail].family == crew.family);
    }
  }
  for (const FlightId flight : network.flights.ids()) {
    if (audit.flown(flight).operated && !filled[flight]) {
      audit_callout(audit, flight, position);
    }
  }
}

void audit_absence(Audit& audit, const Absence& absence) {
  const Minutes briefing = audit.rules_of(audit.network().crews[absence.crew].position).briefing_minutes;
  for (const FlightId id : audit.plan().duties[absence.crew]) {
    const FlightPlan& flown = audit.flown(id);
    if (flown.operated && flown.arrival > absence.from && flown.departure - briefing < absence.to) {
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
    audit_callout(audit, id, kFirstPosition);
    return;
  }
  const Crew& crew = network.crews[operator_id];
  const Aircraft& aircraft = network.aircraft[audit.flown(id).tail];
  if (!operator_is_aboard) {
    audit.violation("operating_crew", "{} operates {}, which is not in its duty", crew.name, flight.name);
  } else if (crew.position != kFirstPosition) {
    audit.violation("operating_crew", "{} is the crew of {}, but its position is {} and not {}", crew.name, flight.name,
                    network.positions[crew.position].name, network.positions[kFirstPosition].name);
  } else if (crew.only_rides(id)) {
    audit.breach(audit.has_left(id), "operating_crew", "{} operates {}, which is one of its deadheads", crew.name,
                 flight.name);
  } else if (crew.family != aircraft.family) {
    audit.breach(audit.has_left(id), "crew_qualification",
                 "{} is qualified for {}, but operates {} on {}, of the family {}", crew.name,
                 network.families[crew.family], flight.name, aircraft.name, network.families[aircraft.family]);
  }
}

bool planned_duty_holds(const Audit& audit, CrewId id, const AuditedDuty& duty,
                        const Table<FlightId, FlightId>& next_as_planned) {
  const Crew& crew = audit.network().crews[id];
  const Rules& rules = audit.rules_of(crew.position);
  const auto operated = [&](FlightId flight) { return audit.flown(flight).operated; };
  const auto misses = [&](FlightId before, FlightId after) {
    return !audit.connects(before, after, crew_connection_time(rules, next_as_planned[before] == after));
  };
  return !audit.disruption().absent[id] && std::ranges::all_of(duty.legs, operated) &&
         (!duty.before_rest.valid() ||
          (operated(duty.before_rest) &&
           audit.connects(duty.before_rest, duty.legs.front(), rest_and_briefing(rules)))) &&
         std::ranges::adjacent_find(duty.legs, misses) == duty.legs.end() &&
         audit.flown(duty.legs.back()).arrival <= limit_of(audit, crew, duty).latest_arrival;
}

}  // namespace

void audit_pairing(Audit& audit, const Crew& crew, const Legs& legs,
                   const Table<FlightId, FlightId>& next_on_aircraft) {
  const Flight& first = audit.scheduled(legs.front());
  if (first.origin != crew.start_airport) {
    audit.breach(audit.has_left(legs.front()), "crew_start", "{} starts at {}, but {} leaves from {}", crew.name,
                 audit.code(crew.start_airport), first.name, audit.code(first.origin));
  }
  const std::vector<AuditedDuty> duties = flown_duties(audit, crew, legs);
  for (const AuditedDuty& duty : duties) {
    audit_duty(audit, crew, duty, next_on_aircraft);
  }
  audit_rests(audit, crew, duties);
  audit_cumulative_limits(audit, crew, duties);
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
        audit_pairing(audit, crew, legs, next_on_aircraft);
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
  for (const PositionId position : positions_of(network)) {
    if (position != kFirstPosition) {
      audit_other_position(audit, position);
    }
  }
  charge_split_teams(audit);
}

double estimated_crew_cost(const Audit& audit) {
  const Network& network = audit.network();
  const Table<FlightId, FlightId> next_as_planned = successors(planned_rotations(network), network.flights.size());
  const Rules& rules = audit.rules_of(kFirstPosition);
  double total = 0;
  for (const CrewId id : network.crews.ids()) {
    for (const AuditedDuty& duty : planned_duties(audit, network.crews[id])) {
      const FlightId last = duty.legs.back();
      if (audit.flown(last).operated) {
        total += rules.crew_cost_per_minute * audit.arrival_delay(last).count();
      }
      if (!planned_duty_holds(audit, id, duty, next_as_planned)) {
        total +=
            rules.broken_duty_share * callout_charge(rules, audit.scheduled(last).arrival - duty.report, Minutes{0});
      }
    }
  }
  return total;
}

}  // namespace irops
