#include "rulebook/pairings.hpp"

namespace irops {

std::vector<DutySpan> split_at_rests(const Day& day, CrewId crew, const Legs& legs, const Timetable& timetable) {
  std::vector<DutySpan> duties;
  CrewState state(crew);
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const FlightId id = legs[leg];
    state.extend(day, !timetable.empty() && timetable[id].operated
                          ? CrewState::Leg{id, timetable[id].departure, timetable[id].arrival}
                          : CrewState::Leg{id, day.flight(id).departure, day.flight(id).arrival});
    if (std::ssize(duties) == state.rests()) {
      duties.push_back({.begin = leg, .report = state.report()});
    }
    duties.back().end = leg + 1;
    duties.back().deadline = state.deadline();
  }
  return duties;
}

LegalPart::LegalPart(const Day& day, const Timetable& timetable, const Table<FlightId, FlightId>& next_on_aircraft,
                     CrewId crew, const Legs& legs)
    : state(crew) {
  for (std::size_t leg = 0; leg < legs.size() && (whole || day.may_rest(crew)); ++leg) {
    if (const FlightPlan& flight = timetable[legs[leg]]; flight.operated) {
      CrewState next = state;
      const bool same_aircraft = state.legs() > 0 && next_on_aircraft[state.last()] == legs[leg];
      if (leg < kept.size() && next.extend(day, {legs[leg], flight.departure, flight.arrival, same_aircraft})) {
        state = next;
        kept[leg] = true;
      } else {
        whole = false;
      }
    }
  }
}

}  // namespace irops
