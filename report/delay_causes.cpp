#include "report/delay_causes.hpp"

#include <optional>

#include "instances/features.hpp"
#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "rulebook/fleet_rules.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

using Causes = Table<FlightId, std::vector<DelayCause>>;

void add_aircraft(const Day& day, const Timetable& timetable, const Table<AircraftId, Legs>& rotations,
                  Causes& causes) {
  std::optional<FleetRules> fleet;
  if (is_detailed(day.problem(), day.network())) {
    fleet.emplace(day);
  }
  for (const AircraftId tail : rotations.ids()) {
    FlightId inbound;
    for (const FlightId flight : rotations[tail]) {
      Time ready = inbound.valid() ? day.ready(inbound, timetable[inbound].departure, timetable[inbound].arrival)
                                   : day.network().aircraft[tail].available_from;
      if (fleet && inbound.valid()) {
        ready = timetable[inbound].arrival + fleet->turn(tail, inbound, fleet->flights()[flight]);
      }
      causes[flight].push_back({CauseKind::disruption, day.earliest(flight)});
      causes[flight].push_back({CauseKind::aircraft, ready, inbound});
      const Time otherwise = std::max(ready, day.earliest(flight));
      causes[flight].push_back({CauseKind::outage, RotationState(day, tail).earliest(day, flight, otherwise)});
      for (const Maintenance& due : fleet ? fleet->maintenance(tail) : std::span<const Maintenance>()) {
        causes[flight].push_back({CauseKind::outage, due.to > otherwise ? due.to : kDistantPast});
      }
      inbound = flight;
    }
  }
}

void add_crews(const Day& day, const Plan& plan, const Table<FlightId, FlightId>& next_on_aircraft, Causes& causes) {
  for (const CrewId crew : plan.duties.ids()) {
    FlightId inbound;
    for (const FlightId flight : plan.duties[crew]) {
      if (!plan.flights[flight].operated) {
        continue;
      }
      const Time ready = inbound.valid()
                             ? plan.flights[inbound].arrival +
                                   day.crew_connection(crew, inbound, flight, next_on_aircraft[inbound] == flight)
                             : day.briefed(crew, flight);
      causes[flight].push_back({CauseKind::crew, ready, inbound, crew});
      if (day.crews_restricted() && inbound.valid()) {
        const Time back = day.crew_free_since(crew, flight, plan.flights[flight].departure, false);
        causes[flight].push_back({CauseKind::crew, back, {}, crew});
      }
      inbound = flight;
    }
  }
}

void add_passengers(const Day& day, const Plan& plan, Causes& causes) {
  const auto add = [&](const Legs& trip, int passengers) {
    if (passengers <= 0 || !day.trip_works(plan.flights, trip)) {
      return;
    }
    for (std::size_t leg = 1; leg < trip.size(); ++leg) {
      std::vector<DelayCause>& own = causes[trip[leg]];
      const auto same = std::ranges::find_if(own, [&](const DelayCause& cause) {
        return cause.kind == CauseKind::passengers && cause.inbound == trip[leg - 1];
      });
      const Time ready = plan.flights[trip[leg - 1]].arrival + day.passenger_connection();
      (same == own.end() ? own.emplace_back(DelayCause{CauseKind::passengers, ready, trip[leg - 1]}) : *same)
          .passengers += passengers;
    }
  };
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  for (const Move& move : plan.moves) {
    moved[move.itinerary] += move.passengers;
    add(move.flights, move.passengers);
  }
  for (const ItineraryId id : itineraries.ids()) {
    add(itineraries[id].flights, itineraries[id].passengers - moved[id]);
  }
}

/// Why the flight did not leave a minute sooner, when everyone was ready.
CauseKind last_cause(FlightId flight, const FlightPlan& plan, CapacityLedger& capacity) {
  constexpr Minutes kSooner{1};
  capacity.book(flight, plan, -1);
  const bool could_leave = capacity.fits(flight, plan.departure - kSooner, kDistantPast);
  const bool could_land = capacity.fits(flight, kDistantPast, plan.arrival - kSooner);
  capacity.book(flight, plan);
  if (!could_leave) {
    return CauseKind::departure_capacity;
  }
  return could_land ? CauseKind::choice : CauseKind::arrival_capacity;
}

}  // namespace

Causes find_delay_causes(const Day& day, Problem problem, const Plan& plan) {
  Causes causes(plan.flights.size());
  const Table<AircraftId, Legs> rotations = rotations_of(day, plan.flights);
  add_aircraft(day, plan.flights, rotations, causes);
  add_crews(day, plan, aircraft_successors(rotations, plan.flights.size()), causes);
  add_passengers(day, plan, causes);
  CapacityLedger capacity(day);
  for (const FlightId flight : plan.flights.ids()) {
    capacity.book(flight, plan.flights[flight], day.network().aircraft[day.flight(flight).tail].surface ? 0 : 1);
  }
  for (const FlightId flight : plan.flights.ids()) {
    const FlightPlan& flown = plan.flights[flight];
    std::vector<DelayCause> candidates = std::exchange(causes[flight], {});
    std::ranges::stable_sort(candidates, {}, &DelayCause::until);
    Time ready = day.flight(flight).departure;
    for (const DelayCause& cause : candidates) {
      if (cause.until > ready && cause.until <= flown.departure) {
        causes[flight].push_back(cause);
        ready = cause.until;
      }
    }
    if (flown.operated && ready < flown.departure) {
      const CauseKind kind = problem == Problem::crew ? CauseKind::choice : last_cause(flight, flown, capacity);
      causes[flight].push_back({kind, flown.departure});
    }
  }
  return causes;
}

}  // namespace irops
