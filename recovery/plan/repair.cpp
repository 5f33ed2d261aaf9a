#include "recovery/plan/repair.hpp"

#include "pricing/rotation_timing.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// A flight leaves before its standing time only where the rotation could not otherwise be home by its due time.
constexpr double kHurryOverWait = 1000;

Timetable nearest_times_on_given_rotations(const Day& day) {
  const Table<AircraftId, Legs> rotations = given_rotations(day.network(), day.disruption());
  Timetable timetable(day.network().flights.size());
  for (const AircraftId tail : rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
    std::vector<RotationLeg> legs;
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      const FlightId flight = rotations[tail][leg];
      const FlightPlan& standing = day.standing().flights[flight];
      const Time wanted = standing.operated ? standing.departure : windows[leg].earliest;
      legs.push_back({flight, windows[leg], {std::clamp(wanted, windows[leg].earliest, windows[leg].latest)}});
    }
    const RotationTiming timing = cheapest_timing(day, tail, legs, [&](int leg, Time departure) {
      const double wait = (departure - legs[leg].cheaper_from.front()).count();
      return std::max(wait, -kHurryOverWait * wait);
    });
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const Time departure = timing.departures[leg];
      timetable[legs[leg].flight] = {true, departure, day.arrival(legs[leg].flight, departure), tail, {}};
    }
  }
  return timetable;
}

Timetable nearest_times_on_standing_tails(const Day& day) {
  Fleets fleets;
  for (const AircraftId tail : day.network().aircraft.ids()) {
    fleets.add({{tail}});
  }
  std::vector<Intent> intents;
  for (const FlightId id : day.flyable()) {
    const FlightPlan& standing = day.standing().flights[id];
    if (standing.operated) {
      const Time departure = std::clamp(standing.departure, day.earliest(id), day.latest(id));
      const Time arrival = day.arrival(id, departure);
      const bool speed_allowed =
          day.soonest_arrival(id, departure) <= standing.arrival && standing.arrival <= arrival + day.most_slowdown(id);
      intents.push_back({id, FleetId(standing.tail.index()), departure, speed_allowed ? standing.arrival : arrival});
    }
  }
  // Slots go in this order, so a flight in the air loses none to one that can still wait.
  std::ranges::stable_sort(intents, {}, &Intent::departure);
  Timetable timetable(day.network().flights.size());
  dispatch(day, fleets, std::move(intents), {}, CapacityLedger(day), timetable);
  return timetable;
}

/// A plan that was edited by hand may hold anything.
bool makes_sense(const Day& day, const Move& move) {
  const Legs& booked = day.network().itineraries[move.itinerary].flights;
  AirportId airport = day.flight(booked.front()).origin;
  for (const FlightId flight : move.flights) {
    if (std::exchange(airport, day.flight(flight).destination) != day.flight(flight).origin ||
        std::ranges::count(move.flights, flight) > 1) {
      return false;
    }
  }
  return move.passengers > 0 && std::ssize(move.flights) <= day.rules().max_itinerary_legs &&
         (move.flights.empty() || airport == day.flight(booked.back()).destination);
}

}  // namespace

Plan repaired(Problem problem, const Day& day, bool keep_tails) {
  Plan plan = day.standing();
  if (problem == Problem::crew) {
    plan.flights = nearest_times_on_given_rotations(day);
  } else {
    plan.flights = keep_tails ? nearest_times_on_standing_tails(day) : first_timetable(day);
  }
  cut_back_duties(day, plan);
  for (const FlightId id : plan.flights.ids()) {
    // Of several crews aboard, the one that was to operate still does.
    const CrewId crew = day.standing().flights[id].crew;
    if (plan.flights[id].operated && crew.valid() && std::ranges::count(plan.duties[crew], id) > 0 &&
        day.may_operate(crew, id, family_of(day, plan.flights[id]))) {
      plan.flights[id].crew = crew;
    }
  }
  std::erase_if(plan.moves, [&](const Move& move) { return !makes_sense(day, move); });
  return plan;
}

}  // namespace irops
