#include <algorithm>
#include <map>
#include <optional>

#include "instances/duty_limits.hpp"
#include "rulebook/day.hpp"

// The part of Day that says when crews can be had: positions, absences, notice and call-outs.

namespace irops {

void Day::read_positions() {
  bool needs_clocks = false;
  for (const PositionId position : positions()) {
    Rules own = rules_for(network_, position);
    needs_clocks = needs_clocks || own.part117;
    if (own.min_rest_minutes) {
      const Minutes rest = std::max(*own.min_rest_minutes, own.part117 ? kPart117Rest : Minutes{0});
      const Minutes connection = rest + own.briefing_minutes;
      own.min_rest_minutes = rest;
      own.max_sit_minutes = std::min(own.max_sit_minutes, connection - Minutes{1});
      shortest_rest_connection_ = std::min(connection, shortest_rest_connection_.value_or(connection));
    }
    position_rules_.add(std::move(own));
  }
  for (const Crew& crew : network_.crews) {
    has_deadheads_ = has_deadheads_ || !crew.deadheads.empty();
    crew_rules_.add(&position_rules_[crew.position]);
  }
  for (const AirportId id : IdRange<AirportId>(needs_clocks ? network_.airports.size() : 0)) {
    zones_.add(TimeZone(network_.airports[id].time_zone));
  }
  if (position_rules_.size() > 1 && commitments_.team_duties.empty()) {
    find_leaders();
  }
}

void Day::find_leaders() {
  leaders_ = Table<CrewId, CrewId>(network_.crews.size());
  std::map<Legs, CrewId> first_on;
  for (const PositionId each : positions()) {
    for (const CrewId id : network_.crews.ids()) {
      if (const Crew& crew = network_.crews[id];
          crew.position == each && !crew.flights.empty() && !disruption_.absent[id]) {
        const CrewId first = first_on.emplace(crew.flights, id).first->second;
        leaders_[id] = position(first) == each ? CrewId{} : first;
      }
    }
  }
}

void Day::restrict_crews() {
  const Rules& own = rules();
  const bool told = commitments_.told_at != kDistantPast;
  crews_restricted_ = commitments_.irregular_past || !disruption_.absences.empty() ||
                      (told && (own.reserve_notice_minutes || own.duty_change_notice_minutes));
  absences_ = Table<CrewId, std::vector<Absence>>(network_.crews.size());
  for (const Absence& absence : disruption_.absences) {
    std::vector<Absence>& periods = absences_[absence.crew];
    periods.insert(std::ranges::upper_bound(periods, absence.from, {}, &Absence::from), absence);
  }
  limit_callouts();
}

void Day::limit_callouts() {
  if (!commitments_.callouts_from.empty()) {
    callouts_from_ = Table<PositionId, Table<FlightId, Time>>(position_rules_.size(), commitments_.callouts_from);
    return;
  }
  const Rules& own = rules();
  const bool needs_notice = commitments_.told_at != kDistantPast && own.callout_notice_minutes;
  if (!crews_modelled() || (own.callouts && own.callout_bases.empty() && !needs_notice)) {
    return;
  }
  for (const PositionId position : positions()) {
    const Time called = needs_notice ? commitments_.told_at + own.callout_notice_minutes.value_or(Minutes{0}) +
                                           rules(position).briefing_minutes
                                     : kDistantPast;
    const Table<FlightId, CrewId> operators = operators_of(network_, standing(), position);
    Table<FlightId, Time>& times = callouts_from_[callouts_from_.add({})];
    for (const FlightId id : network_.flights.ids()) {
      const bool at_base = own.callout_bases.empty() ||
                           std::ranges::count(own.callout_bases, network_.airports[flight(id).origin].name) > 0;
      const bool called_already = standing().flights[id].operated && !operators[id].valid();
      Time from = called_already ? kDistantPast : called;
      from = own.callouts && at_base ? from : kDistantFuture;
      times.add(has_left(id) ? kDistantPast : from);
    }
  }
}

Time Day::noticed(CrewId crew, FlightId id, bool first) const {
  const bool from_home = first && network_.crews[crew].kind == CrewKind::reserve;
  const std::optional<Minutes> notice = from_home ? rules().reserve_notice_minutes : rules().duty_change_notice_minutes;
  if (!notice || commitments_.told_at == kDistantPast || std::ranges::count(standing().duties[crew], id) > 0) {
    return kDistantPast;
  }
  return commitments_.told_at + *notice + (first ? rules(crew).briefing_minutes : Minutes{0});
}

bool Day::crew_is_free(CrewId crew, FlightId id, Time departure, Time arrival, bool first) const {
  return !disruption_.absent[crew] && departure >= noticed(crew, id, first) &&
         std::ranges::all_of(absences_[crew], [&](const Absence& absence) {
           return arrival <= absence.from || departure >= absence.to + rules(crew).briefing_minutes;
         });
}

Time Day::crew_free_from(CrewId crew, FlightId id, Time departure, bool first) const {
  departure = std::max(departure, noticed(crew, id, first));
  for (const Absence& absence : absences_[crew]) {
    if (arrival(id, departure) > absence.from) {
      departure = std::max(departure, absence.to + rules(crew).briefing_minutes);
    }
  }
  return std::min(departure, kDistantFuture);
}

Time Day::crew_free_since(CrewId crew, FlightId id, Time departure, bool first) const {
  Time since = noticed(crew, id, first);
  for (const Absence& absence : absences_[crew]) {
    if (const Time back = absence.to + rules(crew).briefing_minutes; back <= departure) {
      since = std::max(since, back);
    }
  }
  return since;
}

Time Day::crew_ready_for(CrewId crew, FlightId id, Time connected, bool first) const {
  if (has_left(id) && std::ranges::count(flown(crew), id) > 0) {
    return std::min(connected, earliest(id));
  }
  const Time otherwise = std::max(connected, earliest(id));
  const Time free = crew_free_from(crew, id, otherwise, first);
  return free > otherwise ? free : connected;
}

}  // namespace irops
