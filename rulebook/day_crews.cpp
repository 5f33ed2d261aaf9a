#include <algorithm>
#include <optional>

#include "rulebook/day.hpp"

// The part of Day that says when crews can be had: absences, notice and call-outs.

namespace irops {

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
  const Time called = told && own.callout_notice_minutes
                          ? commitments_.told_at + *own.callout_notice_minutes + own.briefing_minutes
                          : kDistantPast;
  if (callouts_limited() || !crews_modelled() ||
      (own.callouts && own.callout_bases.empty() && called == kDistantPast)) {
    return;
  }
  for (const FlightId id : network_.flights.ids()) {
    const bool at_base = own.callout_bases.empty() ||
                         std::ranges::count(own.callout_bases, network_.airports[flight(id).origin].name) > 0;
    const bool called_already = standing().flights[id].operated && !standing().flights[id].crew.valid();
    Time from = called_already ? kDistantPast : called;
    from = own.callouts && at_base ? from : kDistantFuture;
    commitments_.callouts_from.add(has_left(id) ? kDistantPast : from);
  }
}

Time Day::noticed(CrewId crew, FlightId id, bool first) const {
  const bool from_home = first && network_.crews[crew].kind == CrewKind::reserve;
  const std::optional<Minutes> notice = from_home ? rules().reserve_notice_minutes : rules().duty_change_notice_minutes;
  if (!notice || commitments_.told_at == kDistantPast || std::ranges::count(standing().duties[crew], id) > 0) {
    return kDistantPast;
  }
  return commitments_.told_at + *notice + (first ? rules().briefing_minutes : Minutes{0});
}

bool Day::crew_is_free(CrewId crew, FlightId id, Time departure, Time arrival, bool first) const {
  return !disruption_.absent[crew] && departure >= noticed(crew, id, first) &&
         std::ranges::all_of(absences_[crew], [&](const Absence& absence) {
           return arrival <= absence.from || departure >= absence.to + rules().briefing_minutes;
         });
}

Time Day::crew_free_from(CrewId crew, FlightId id, Time departure, bool first) const {
  departure = std::max(departure, noticed(crew, id, first));
  for (const Absence& absence : absences_[crew]) {
    if (arrival(id, departure) > absence.from) {
      departure = std::max(departure, absence.to + rules().briefing_minutes);
    }
  }
  return std::min(departure, kDistantFuture);
}

Time Day::crew_free_since(CrewId crew, FlightId id, Time departure, bool first) const {
  Time since = noticed(crew, id, first);
  for (const Absence& absence : absences_[crew]) {
    if (const Time back = absence.to + rules().briefing_minutes; back <= departure) {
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
