#include "recovery/plan/holding.hpp"

#include <utility>

#include "recovery/plan/indexed_plan.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// Each pass carries a hold along one whole duty, and few go through more crews than this.
constexpr int kMostHoldingPasses = 12;

/// Moves the flight and what follows it on its aircraft. Returns false, and moves none, if one would leave too late or
/// find no slot.
bool hold_rotation(const Day& day, IndexedPlan& base, const Table<FlightId, Time>& latest, FlightId first, Time ready,
                   Timetable& timetable) {
  std::vector<std::pair<FlightId, FlightPlan>> moved;
  const auto place = [&](FlightId flight, const FlightPlan& plan) {
    base.capacity.book(flight, std::exchange(timetable[flight], plan), -1);
    const bool fits = base.capacity.fits(flight, plan.departure, plan.arrival);
    base.capacity.book(flight, plan);
    return fits;
  };
  for (FlightId flight = first; flight.valid() && timetable[flight].departure < ready;
       flight = base.next_on_aircraft[flight]) {
    FlightPlan held = moved.emplace_back(flight, timetable[flight]).second;
    held.departure = RotationState(day, held.tail).earliest(day, flight, ready);
    held.arrival = day.arrival(flight, held.departure);
    if (!place(flight, held) || held.departure > latest[flight]) {
      for (const auto& [each, plan] : moved) {
        place(each, plan);
      }
      return false;
    }
    ready = day.ready(flight, held.departure, held.arrival);
  }
  return !moved.empty();
}

}  // namespace

void hold_for_duties(const Day& day, Plan& plan) {
  IndexedPlan base(day, plan);
  Table<FlightId, Time> latest(plan.flights.size());
  for (const AircraftId tail : base.rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, base.rotations[tail]);
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      latest[base.rotations[tail][leg]] = windows[leg].latest;
    }
  }
  bool moved = true;
  for (int pass = 0; moved && pass < kMostHoldingPasses; ++pass) {
    moved = false;
    for (const CrewId crew : plan.duties.ids()) {
      FlightId previous;
      for (const FlightId flight : plan.duties[crew]) {
        const Time ready = previous.valid() ? plan.flights[previous].arrival +
                                                  day.crew_connection(crew, previous, flight,
                                                                      base.next_on_aircraft[previous] == flight)
                                            : day.briefed(crew, flight);
        moved |= hold_rotation(
            day, base, latest, flight,
            day.crews_restricted() ? day.crew_ready_for(crew, flight, ready, !previous.valid()) : ready, plan.flights);
        previous = flight;
      }
    }
  }
}

}  // namespace irops
