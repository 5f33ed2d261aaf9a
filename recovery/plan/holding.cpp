#include "recovery/plan/holding.hpp"

#include "pricing/rotation_timing.hpp"
#include "recovery/models/crew/scope.hpp"

namespace irops {
namespace {

/// Each pass carries a hold along one whole duty, and few go through more crews than this.
constexpr int kMostHoldingPasses = 12;

/// Moves the flight and what follows it on its aircraft. Returns false, and moves none, if one would leave too late.
bool hold_rotation(const Day& day, const CrewBase& base, const Table<FlightId, Time>& latest, FlightId first,
                   Time ready, Timetable& timetable) {
  std::vector<std::pair<FlightId, Time>> moves;
  for (FlightId flight = first; flight.valid() && timetable[flight].departure < ready;
       flight = base.next_on_aircraft[flight]) {
    const Time departure = day.clear_of_outages(timetable[flight].tail, flight, ready);
    if (departure > latest[flight]) {
      return false;
    }
    moves.emplace_back(flight, departure);
    ready = day.ready(flight, departure, day.arrival(flight, departure));
  }
  for (const auto& [flight, departure] : moves) {
    timetable[flight].departure = departure;
    timetable[flight].arrival = day.arrival(flight, departure);
  }
  return !moves.empty();
}

}  // namespace

void hold_for_duties(const Day& day, Plan& plan) {
  const CrewBase base(day, plan);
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
                                                  day.crew_connection(base.next_on_aircraft[previous] == flight)
                                            : day.report(crew, flight) + day.rules().briefing_minutes;
        moved |= hold_rotation(day, base, latest, flight, ready, plan.flights);
        previous = flight;
      }
    }
  }
}

}  // namespace irops
