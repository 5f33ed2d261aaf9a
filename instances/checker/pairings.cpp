#include "instances/checker/pairings.hpp"

#include <map>

#include "instances/duty_limits.hpp"
#include "instances/limits.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// `times` gives a flight's departure and arrival.
template <typename Times>
std::vector<AuditedDuty> split_at_rests(const Audit& audit, const Crew& crew, const Legs& legs, const Times& times) {
  const Rules& rules = audit.rules_of(crew.position);
  std::vector<AuditedDuty> duties;
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const Flight& flight = audit.scheduled(legs[leg]);
    const Time scheduled_report = flight.departure - rules.briefing_minutes;
    const std::span<const FlightId> alone = std::span(legs).subspan(leg, 1);
    if (leg == 0) {
      const Time report = std::max(crew.available_from, scheduled_report);
      duties.push_back({alone, {}, report, report});
      continue;
    }
    const Time landed = times(legs[leg - 1]).arrival;
    const Time leaves = times(legs[leg]).departure;
    const Minutes scheduled_gap = flight.departure - audit.scheduled(legs[leg - 1]).arrival;
    if (rules.min_rest_minutes && (scheduled_gap > rules.max_sit_minutes ||
                                   std::max(scheduled_gap, leaves - landed) >= rest_and_briefing(rules))) {
      const Time rested = std::min(landed + rest_and_briefing(rules), leaves) - rules.briefing_minutes;
      duties.push_back({alone, legs[leg - 1], std::max(scheduled_report, rested), scheduled_report});
    } else {
      duties.back().legs = {duties.back().legs.data(), duties.back().legs.size() + 1};
    }
  }
  return duties;
}

/// What a crew is paid for, by the schedule's times.
struct PaidWork {
  Minutes on_duty{0};
  Minutes away{0};
  int hotels = 0;
};

PaidWork paid_work(const Audit& audit, const Crew& crew, std::span<const AuditedDuty> duties) {
  PaidWork work;
  for (const AuditedDuty& duty : duties) {
    const Minutes span = audit.scheduled(duty.legs.back()).arrival - duty.scheduled_report;
    work.on_duty += span;
    work.away += span;
    if (duty.before_rest.valid() && audit.scheduled(duty.before_rest).destination != crew.home()) {
      ++work.hotels;
      work.away += duty.scheduled_report - audit.scheduled(duty.before_rest).arrival;
    }
  }
  work.on_duty = std::max(work.on_duty, Minutes{0});
  return work;
}

}  // namespace

std::vector<AuditedDuty> flown_duties(const Audit& audit, const Crew& crew, const Legs& legs) {
  return split_at_rests(audit, crew, legs, [&](FlightId id) -> const FlightPlan& { return audit.flown(id); });
}

std::vector<AuditedDuty> planned_duties(const Audit& audit, const Crew& crew) {
  return split_at_rests(audit, crew, crew.flights, [&](FlightId id) -> const Flight& { return audit.scheduled(id); });
}

Minutes rest_and_briefing(const Rules& rules) {
  const Minutes asked = rules.min_rest_minutes.value_or(Minutes{0});
  return (rules.part117 ? std::max(asked, kPart117Rest) : asked) + rules.briefing_minutes;
}

void audit_rests(Audit& audit, const Crew& crew, std::span<const AuditedDuty> duties) {
  const Rules& rules = audit.rules_of(crew.position);
  if (!rules.min_rest_minutes) {
    return;
  }
  std::size_t legs = duties.front().legs.size();
  for (const AuditedDuty& duty : duties.subspan(1)) {
    legs += duty.legs.size();
    const FlightId after = duty.legs.front();
    const bool past = audit.has_left(duty.before_rest) && audit.has_left(after);
    const Minutes gap = audit.flown(after).departure - audit.flown(duty.before_rest).arrival;
    if (audit.scheduled(duty.before_rest).destination != audit.scheduled(after).origin) {
      audit.breach(past, "crew_connection", "{} cannot connect: {}", crew.name,
                   audit.missed_connection(duty.before_rest, after, Minutes{0}));
    } else if (gap < rest_and_briefing(rules)) {
      audit.breach(past, "crew_rest", "{} rests {} minutes between {} and its report for {}, where {} are needed",
                   crew.name, (gap - rules.briefing_minutes).count(), audit.scheduled(duty.before_rest).name,
                   audit.scheduled(after).name, (rest_and_briefing(rules) - rules.briefing_minutes).count());
    }
  }
  const FlightId last = duties.back().legs.back();
  const bool past = audit.has_left(last);
  if (std::cmp_greater(legs, kMaxCrewLegs)) {
    audit.breach(past, "pairing_legs", "{} has {} legs, where {} are allowed", crew.name, legs, kMaxCrewLegs);
  }
  if (rules.max_pairing_duties && std::ssize(duties) > *rules.max_pairing_duties) {
    audit.breach(past, "pairing_duties", "{} has {} duties, where {} are allowed", crew.name, duties.size(),
                 *rules.max_pairing_duties);
  }
  if (const Minutes length = audit.flown(last).arrival - duties.front().report;
      length > rules.max_pairing_minutes.value_or(length)) {
    audit.breach(past, "pairing_length", "{} lands {} minutes after its first report, where {} are allowed", crew.name,
                 length.count(), rules.max_pairing_minutes.value_or(length).count());
  }
}

std::int64_t block_minutes(const Audit& audit, const Crew& crew, const AuditedDuty& duty) {
  std::int64_t total = 0;
  for (const FlightId flight : duty.legs) {
    const FlightPlan& flown = audit.flown(flight);
    const Minutes lost = flown.arrival - audit.arrival_after(flight, flown.departure);
    total += crew.only_rides(flight) ? 0 : (audit.scheduled(flight).block() + std::max(Minutes{0}, lost)).count();
  }
  return total;
}

void audit_cumulative_limits(Audit& audit, const Crew& crew, std::span<const AuditedDuty> duties) {
  if (!audit.rules_of(crew.position).part117) {
    return;
  }
  std::int64_t on_duty = 0;
  std::int64_t block = 0;
  Time long_rest_ended = crew.recent.long_rest_ended.value_or(duties.front().report);
  for (const AuditedDuty& duty : duties) {
    on_duty += (audit.flown(duty.legs.back()).arrival - duty.report).count();
    block += block_minutes(audit, crew, duty);
    if (duty.before_rest.valid() && duty.report - audit.flown(duty.before_rest).arrival >= kPart117LongRest) {
      long_rest_ended = duty.report;
    }
    if (duty.report - (long_rest_ended - kPart117LongRest) > kPart117Week) {
      audit.breach(audit.has_left(duty.legs.front()), "part117_long_rest",
                   "{} reports at {} with no 30 hours of rest in the 168 before", crew.name, format_time(duty.report));
    }
  }
  const auto limit = [&](std::int64_t minutes, Minutes recent, Minutes most, std::string_view what) {
    if (minutes + recent.count() > most.count()) {
      audit.breach(audit.has_left(duties.back().legs.back()), "part117_cumulative",
                   "{} has {} {}, where Part 117 allows {}", crew.name, minutes + recent.count(), what, most.count());
    }
  };
  limit(on_duty, crew.recent.duty_7_days, kPart117DutyIn7Days, "duty minutes in 7 days");
  limit(on_duty, crew.recent.duty_28_days, kPart117DutyIn28Days, "duty minutes in 28 days");
  limit(block, crew.recent.block_28_days, kPart117BlockIn28Days, "block minutes in 28 days");
  limit(block, crew.recent.block_365_days, kPart117BlockIn365Days, "block minutes in 365 days");
}

void charge_crew(Audit& audit, const Crew& crew, const Legs& legs) {
  const Rules& rules = audit.rules_of(crew.position);
  const std::vector<AuditedDuty> duties = flown_duties(audit, crew, legs);
  const PaidWork work = paid_work(audit, crew, duties);
  const bool line = crew.kind == CrewKind::line;
  const PaidWork planned = line ? paid_work(audit, crew, planned_duties(audit, crew)) : PaidWork{};
  const double rate = rules.crew_cost_per_minute * (line ? 1 : rules.reserve_pay_factor);
  if (line) {
    audit.charge(CostPart::crew_pay, rate * std::max(0, (work.on_duty - planned.on_duty).count()));
    audit.charge(CostPart::crew_changes, legs == crew.flights ? 0 : rules.crew_change_cost);
  } else if (!legs.empty()) {
    audit.charge(CostPart::reserves, rate * std::max(rules.minimum_paid_minutes, work.on_duty).count());
  }
  for (const AuditedDuty& duty : duties) {
    audit.charge(CostPart::crew_delay, rate * audit.arrival_delay(duty.legs.back()).count());
  }
  if (rules.min_rest_minutes) {
    audit.charge(CostPart::crew_hotels, rules.hotel_cost * std::max(0, work.hotels - planned.hotels));
    audit.charge(CostPart::crew_time_away,
                 rules.away_cost_per_hour * in_hours(std::max(Minutes{0}, work.away - planned.away)));
  }
  if ((legs.empty() ? crew.start_airport : audit.scheduled(legs.back()).destination) != crew.end_airport) {
    audit.charge(CostPart::crew_transfers, rules.crew_transfer_cost);
  }
}

void charge_split_teams(Audit& audit) {
  const Network& network = audit.network();
  std::map<Legs, std::multimap<PositionId, CrewId>> teams;
  for (const CrewId id : IdRange<CrewId>(network.positions.size() > 1 ? network.crews.size() : 0)) {
    if (const Crew& crew = network.crews[id]; !crew.flights.empty() && !audit.disruption().absent[id]) {
      teams[crew.flights].emplace(crew.position, id);
    }
  }
  for (const auto& [flights, members] : teams) {
    const auto& [first_position, leader] = *members.begin();
    for (const auto& [position, member] : members) {
      if (position != first_position && audit.plan().duties[member] != audit.plan().duties[leader]) {
        audit.charge(CostPart::split_teams, audit.rules().team_split_cost);
      }
    }
  }
}

}  // namespace irops
