#include "recovery/plan/start.hpp"

#include "instances/actions.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/pin_conflicts.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/plan/waiting.hpp"

namespace irops {
namespace {

bool has_left(const FlightPlan& flight, Time now) {
  return flight.operated && flight.departure <= now;
}

/// `day` has the pins, and no freeze.
Table<FlightId, std::optional<FlightPlan>> settled_flights(const Day& day, const Timetable& timetable, Time now) {
  Table<FlightId, std::optional<FlightPlan>> settled(timetable.size());
  for (const FlightId id : timetable.ids()) {
    // Once a cancelled flight's time has passed, its passengers have been sent elsewhere.
    const bool given_up = !day.standing().flights[id].operated && !day.pin(id) && day.earliest(id) <= now;
    if (timetable[id].operated ? has_left(timetable[id], now) : given_up || day.latest(id) <= now) {
      settled[id] = timetable[id];
    }
  }
  return settled;
}

/// The standing duties, which holds may yet make legal, unless the past has gone another way.
Table<CrewId, Legs> duties_to_try(const Day& day, const Plan& legal, Time now) {
  const auto left = [&](FlightId flight) { return has_left(legal.flights[flight], now); };
  Table<CrewId, Legs> duties = legal.duties;
  for (const CrewId crew : duties.ids()) {
    const Legs& wanted = day.standing().duties[crew];
    if (!day.disruption().absent[crew] &&
        std::ranges::count_if(wanted, left) == std::ranges::count_if(duties[crew], left)) {
      duties[crew] = wanted;
    }
  }
  return duties;
}

/// The legs that someone on this trip has really taken: they end at the first connection that was missed.
Legs flown_on(const Day& day, const Timetable& timetable, const Legs& trip, Time now) {
  Legs flown;
  for (const FlightId flight : trip) {
    flown.push_back(flight);
    if (!has_left(timetable[flight], now) || !day.trip_works(timetable, flown)) {
      flown.pop_back();
      break;
    }
  }
  return flown;
}

int& party_size(std::vector<Party>& parties, const Legs& flown) {
  const auto found = std::ranges::find(parties, flown, &Party::flown);
  return found == parties.end() ? parties.emplace_back(Party{flown, 0}).passengers : found->passengers;
}

Table<ItineraryId, std::vector<Party>> find_parties(const Day& day, const Timetable& timetable,
                                                    const std::vector<Move>& moves, Time now) {
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, std::vector<Party>> parties(itineraries.size());
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  for (const auto& [id, passengers, trip] : moves) {
    const int count = std::min(passengers, itineraries[id].passengers - moved[id]);
    moved[id] += count;
    // A plan does not say where the stranded are. Only those whose first flight has not left are sure to be at home.
    if (!trip.empty() || !has_left(timetable[itineraries[id].flights.front()], now)) {
      party_size(parties[id], flown_on(day, timetable, trip, now)) += count;
    }
  }
  for (const ItineraryId id : itineraries.ids()) {
    if (const int staying = itineraries[id].passengers - moved[id]; staying > 0) {
      party_size(parties[id], flown_on(day, timetable, itineraries[id].flights, now)) += staying;
    }
  }
  return parties;
}

/// Seats the passengers from where they are. The rules keep passengers on an itinerary that works, so where a new
/// forecast has mended one in the past, it is the record of their whereabouts that gives way.
void seat_passengers(const Network& network, const Disruption& disruption, Start& start) {
  const Day day(Problem::integrated, network, disruption, start.commitments);
  const PassengerLedger ledger(day, RouteMap(network), start.plan.flights, start.plan.moves);
  start.plan.moves = ledger.moves();
  for (const ItineraryId id : start.commitments.parties.ids()) {
    const Itinerary& itinerary = network.itineraries[id];
    if (const int staying = itinerary.passengers - ledger.displaced(id); staying > day.may_stay(id)) {
      party_size(start.commitments.parties[id], day.flown_part(itinerary.flights)) = staying;
    }
  }
}

/// What is kept stays as the first plan has it, so for them that becomes the plan in force.
void keep_as_they_are(const Network& network, const Replanning& replanning, Start& start) {
  Commitments& commitments = start.commitments;
  Plan& standing = *commitments.standing;
  for (const CrewId crew : replanning.kept_crews) {
    if (commitments.kept_crews.empty()) {
      commitments.kept_crews = Table<CrewId, bool>(network.crews.size(), false);
    }
    commitments.kept_crews[crew] = true;
    standing.duties[crew] = commitments.duties[crew] = start.plan.duties[crew];
  }
  if (replanning.kept_aircraft.empty()) {
    return;
  }
  commitments.kept_aircraft = Table<AircraftId, bool>(network.aircraft.size(), false);
  for (const AircraftId tail : replanning.kept_aircraft) {
    commitments.kept_aircraft[tail] = true;
  }
  const auto on_kept = [&](const FlightPlan& flight) {
    return flight.operated && commitments.kept_aircraft[flight.tail];
  };
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flight = start.plan.flights[id];
    if (on_kept(flight) != on_kept(standing.flights[id]) ||
        (on_kept(flight) && flight.tail != standing.flights[id].tail)) {
      standing.flights[id] = flight;
    }
  }
}

/// The flights whose past differs between the two plans.
Legs revised_flights(const Plan& standing, const Plan& plan, Time now) {
  Legs revised;
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& was = standing.flights[id];
    const FlightPlan& flight = plan.flights[id];
    if (has_left(was, now) != has_left(flight, now) ||
        (has_left(was, now) &&
         (flight.departure != was.departure || flight.tail != was.tail || flight.crew != was.crew))) {
      revised.push_back(id);
    }
  }
  return revised;
}

}  // namespace

Start prepare_start(Problem problem, const Network& network, const Disruption& disruption,
                    const SolveOptions& options) {
  const Replanning& replanning = options.replanning;
  if (!replanning.pins.empty()) {
    require_possible_pins(Day(problem, network, disruption), replanning.pins);
  }
  Start start;
  Commitments& commitments = start.commitments;
  commitments.standing = replanning.start ? *replanning.start : schedule_as_plan(network);
  commitments.pins = Table<FlightId, std::optional<Pin>>(network.flights.size());
  for (const Pin& pin : replanning.pins) {
    commitments.pins[pin.flight] = pin;
  }
  const Day day(problem, network, disruption, commitments);
  const Plan& standing = day.standing();
  commitments.now = replanning.now.value_or(kDistantPast);
  start.stands = replanning.start && check_plan(problem, network, disruption, standing).legal() &&
                 std::ranges::all_of(replanning.pins, [&](const Pin& pin) {
                   return !pin.departure || pin.time_holds(standing.flights[pin.flight]);
                 });
  start.plan = start.stands ? standing : let_delays_run(day, commitments.now, replanning.start.has_value());
  if (problem == Problem::crew) {
    start.plan.moves.clear();
  }

  commitments.duties = duties_to_try(day, start.plan, commitments.now);
  if (replanning.now) {
    commitments.settled = settled_flights(day, start.plan.flights, commitments.now);
  }
  if (replanning.now && problem == Problem::integrated) {
    commitments.parties = find_parties(day, start.plan.flights, start.plan.moves, commitments.now);
  }
  if (!start.stands && problem == Problem::integrated) {
    seat_passengers(network, disruption, start);
  }
  if (replanning.start) {
    start.revised = revised_flights(standing, start.plan, commitments.now);
  }
  require_mendable_pins(problem, network, commitments, start.plan);
  keep_as_they_are(network, replanning, start);
  if (options.robust) {
    commitments.steering.errors = propagate_errors(
        Day(problem, network, disruption, commitments), start.plan.flights, rotations_of(day, start.plan.flights),
        {network.rules.forecast_error_minutes, network.rules.forecast_error_share});
  }
  return start;
}

}  // namespace irops
