#include "recovery/local_search/pinned_duties.hpp"

namespace irops {
namespace {

/// The legs that bring the crew to the pinned flight's origin soonest: a start of `duty`, and at most one more.
std::optional<Legs> quickest_way(const Day& day, const Timetable& timetable, CrewId id, const Legs& duty,
                                 FlightId pinned) {
  const Crew& crew = day.network().crews[id];
  const AirportId goal = day.flight(pinned).origin;
  std::size_t kept = day.flown(id).size();
  for (std::size_t leg = 0; leg < duty.size(); ++leg) {
    kept = day.pinned_crew(duty[leg]) == id && day.earliest(duty[leg]) < day.earliest(pinned) ? leg + 1 : kept;
  }
  std::optional<Legs> best;
  Time soonest = kDistantFuture;
  for (Legs way(duty.begin(), duty.begin() + static_cast<std::ptrdiff_t>(kept));; way.push_back(duty[way.size()])) {
    const AirportId airport = way.empty() ? crew.start_airport : day.flight(way.back()).destination;
    const Time ready = way.empty() ? day.briefed(id) : timetable[way.back()].arrival + day.crew_connection(true);
    if (airport == goal && ready < soonest) {
      best = way;
      soonest = ready;
    }
    for (const FlightId next : day.flyable()) {
      const FlightPlan& plan = timetable[next];
      if (plan.operated && day.flight(next).origin == airport && day.flight(next).destination == goal &&
          plan.departure >= ready && plan.arrival < soonest) {
        best = way;
        best->push_back(next);
        soonest = plan.arrival;
      }
    }
    if (way.size() == duty.size()) {
      return best;
    }
  }
}

}  // namespace

void send_crews_to_their_pins(const Day& day, Plan& plan) {
  Legs pinned;
  std::ranges::copy_if(day.flyable(), std::back_inserter(pinned),
                       [&](FlightId flight) { return day.pinned_crew(flight).valid(); });
  std::ranges::stable_sort(pinned, {}, [&](FlightId flight) { return day.earliest(flight); });
  for (const FlightId flight : pinned) {
    const CrewId crew = day.pinned_crew(flight);
    Legs duty = plan.duties[crew];
    if (std::ranges::count(duty, flight) > 0) {
      continue;
    }
    std::erase_if(duty, [&](FlightId leg) { return !plan.flights[leg].operated; });
    if (std::optional<Legs> way = quickest_way(day, plan.flights, crew, duty, flight)) {
      way->push_back(flight);
      for (const FlightId leg : duty) {
        plan.flights[leg].crew = plan.flights[leg].crew == crew ? CrewId{} : plan.flights[leg].crew;
      }
      plan.duties[crew] = std::move(*way);
    }
  }
}

}  // namespace irops
