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
  const auto take = [&](CrewState& own, std::size_t leg) {
    const FlightPlan& flight = timetable[legs[leg]];
    const bool same_aircraft = own.legs() > 0 && next_on_aircraft[own.last()] == legs[leg];
    return leg < kept.size() && own.extend(day, {legs[leg], flight.departure, flight.arrival, same_aircraft});
  };
  // Most are whole, so no copy of the state is kept for going back.
  std::size_t leg = 0;
  for (; leg < legs.size() && whole; ++leg) {
    const bool flies = timetable[legs[leg]].operated;
    whole = !flies || take(state, leg);
    if (flies && whole) {
      kept[leg] = true;
    }
  }
  if (whole) {
    return;
  }
  state = CrewState(crew);
  for (std::size_t each = 0; each < leg; ++each) {
    if (has(each)) {
      take(state, each);
    }
  }
  for (; leg < legs.size() && day.may_rest(crew); ++leg) {
    if (timetable[legs[leg]].operated && day.flight(legs[leg]).origin == state.airport(day)) {
      if (CrewState next = state; take(next, leg)) {
        state = next;
        kept[leg] = true;
      }
    }
  }
}

}  // namespace irops
