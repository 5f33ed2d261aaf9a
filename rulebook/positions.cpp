#include "rulebook/positions.hpp"

namespace irops {

DayEnd day_end(const Day& day, const Timetable& timetable, AircraftId tail, FlightId last) {
  return last.valid() ? DayEnd{day.flight(last).destination, timetable[last].arrival}
                      : DayEnd{day.stand(tail).airport, day.stand(tail).since};
}

double maintenance_cost(const Day& day, AircraftId tail, DayEnd end) {
  const Aircraft& aircraft = day.network().aircraft[tail];
  const bool missed = aircraft.maintenance && (end.airport != aircraft.end_airport || end.time > aircraft.due_by);
  return missed ? day.rules().missed_maintenance_cost : 0;
}

void meet_wants(std::vector<Time>& due, std::vector<Time>& standing_from) {
  std::sort(due.begin(), due.end());
  std::sort(standing_from.begin(), standing_from.end());
  auto next = standing_from.begin();
  auto unmet = due.begin();
  for (const Time want : due) {
    if (next != standing_from.end() && *next <= want) {
      ++next;
    } else {
      *unmet++ = want;
    }
  }
  due.erase(unmet, due.end());
}

}  // namespace irops
