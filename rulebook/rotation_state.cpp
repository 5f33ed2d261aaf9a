#include "rulebook/rotation_state.hpp"

namespace irops {

RotationState RotationState::now(const Day& day, AircraftId tail) {
  RotationState state(day, tail);
  if (const FlightId last = day.last_flown(tail); last.valid()) {
    state.land(day, last, day.settled(last)->departure, day.settled(last)->arrival);
  }
  return state;
}

Time RotationState::earliest(const Day& day, FlightId flight, Time not_before) const {
  Time departure = std::max({not_before, ready_, day.earliest(flight)});
  for (const Outage& outage : day.outages(tail_)) {
    if (departure < outage.to && day.arrival(flight, departure) > outage.from) {
      departure = outage.to;
    }
  }
  return departure;
}

double RotationState::finish(const Day& day) const {
  return misses_maintenance(day, tail_, airport_, landed_) ? day.objective().missed_maintenance() : 0;
}

bool RotationState::misses_maintenance(const Day& day, AircraftId tail, AirportId airport, Time landed) {
  const Aircraft& aircraft = day.network().aircraft[tail];
  return aircraft.maintenance && (airport != aircraft.end_airport || landed > aircraft.due_by);
}

Time RotationState::stands_in_from(const Day& day, AircraftId tail, Time landed) {
  Time from = landed;
  for (const Outage& outage : day.outages(tail)) {
    if (outage.from < day.network().aircraft[tail].due_by) {
      from = std::max(from, outage.to);
    }
  }
  return from;
}

std::vector<Window> rotation_windows(const Day& day, AircraftId tail, const Legs& legs) {
  std::vector<Window> windows;
  RotationState state(day, tail);
  for (const FlightId flight : legs) {
    const Time departure = state.earliest(day, flight);
    state.extend(day, flight, departure, day.arrival(flight, departure));
    windows.push_back({departure, departure});
  }
  Time land_by = std::max(state.landed(), day.network().aircraft[tail].due_by);
  for (int leg = static_cast<int>(legs.size()) - 1; leg >= 0; --leg) {
    Time latest = std::min(day.latest(legs[leg]), day.cruise(legs[leg]).latest_departure(land_by));
    if (leg + 1 < std::ssize(legs)) {  // Even a flight that gains more than its block time leaves before the next.
      latest = std::min(latest, windows[leg + 1].latest - Minutes{1});
    }
    for (auto outage = day.outages(tail).rbegin(); outage != day.outages(tail).rend(); ++outage) {
      if (latest < outage->to && day.arrival(legs[leg], latest) > outage->from) {
        latest = day.cruise(legs[leg]).latest_departure(outage->from);
      }
    }
    windows[leg].latest = std::max(windows[leg].earliest, latest);
    land_by = windows[leg].latest - day.network().turn(day.flight(legs[leg]).origin);
  }
  return windows;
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
