#include "recovery/plan/start.hpp"

#include <tuple>
#include <utility>

#include "instances/actions.hpp"
#include "instances/features.hpp"
#include "recovery/plan/airborne.hpp"
#include "recovery/plan/crew_cover.hpp"
#include "recovery/plan/detailed_plans.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/past.hpp"
#include "recovery/plan/pin_conflicts.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/plan/waiting.hpp"
#include "recovery/plan/whereabouts.hpp"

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
  const auto left = [&](Legs legs) {
    std::erase_if(legs, [&](FlightId flight) { return !has_left(legal.flights[flight], now); });
    return legs;
  };
  Table<CrewId, Legs> duties = legal.duties;
  for (const CrewId crew : duties.ids()) {
    const Legs& wanted = day.standing().duties[crew];
    if (!day.disruption().absent[crew] && left(wanted) == left(duties[crew])) {
      duties[crew] = wanted;
    }
  }
  return duties;
}

/// Seats the passengers from where they are. The rules keep passengers on an itinerary that works, so where a new
/// forecast has mended one in the past, it is the record of their whereabouts that gives way.
void seat_passengers(const Network& network, const Disruption& disruption, Start& start) {
  const Day day(Problem::integrated, network, disruption, start.commitments);
  if (is_detailed(day.problem(), network)) {
    const std::optional<Time> now = start.plan.now;
    std::vector<Diversion> diversions = std::move(start.plan.diversions);
    start.plan = flyable_part(routing::Setting(day), start.plan);
    start.plan.now = now;
    start.plan.diversions = std::move(diversions);
    return;
  }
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

/// The flights whose past differs between the two plans, though no movement says so.
Legs revised_flights(const Day& day, const Plan& plan, Time now) {
  Legs revised;
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& was = day.standing().flights[id];
    const FlightPlan& flight = plan.flights[id];
    const bool differs = has_left(was, now) != has_left(flight, now) ||
                         (has_left(was, now) &&
                          (flight.departure != was.departure || flight.tail != was.tail || flight.crew != was.crew));
    if (differs && day.movement(id) == nullptr && !day.flight(id).onward) {
      revised.push_back(id);
    }
  }
  return revised;
}

bool start_stands(const Day& day, const Replanning& replanning, const Departed& departed) {
  const Plan& standing = day.standing();
  if (!replanning.start || !check_plan(day.problem(), day.network(), day.disruption(), standing).legal()) {
    return false;
  }
  // The checker excuses a past that is marked as such, and so cannot tell that the news has overtaken it.
  for (const FlightId id : IdRange<FlightId>(standing.now ? departed.size() : 0)) {
    const bool left = has_left(standing.flights[id], replanning.now.value_or(kDistantPast));
    if (departed[id] != (left ? std::optional(standing.flights[id]) : std::nullopt)) {
      return false;
    }
  }
  return std::ranges::all_of(replanning.pins, [&](const Pin& pin) {
    return (!pin.departure && !pin.cancelled) || pin.time_holds(standing.flights[pin.flight]);
  });
}

/// `day` has the pins and the standing plan, and no freeze.
Plan let_delays_run_after(const Day& day, const Replanning& replanning, Departed departed) {
  const Time now = replanning.now.value_or(kDistantPast);
  const WaitingOptions options{now, replanning.start ? now : kDistantPast, !replanning.not_yet_flown};
  const auto let_run = is_detailed(day.problem(), day.network()) ? let_delays_run_in_detail : let_delays_run;
  if (!replanning.now) {
    return let_run(day, day.standing(), options);
  }
  const Plan wanted = with_departed(day, replanning, departed);
  const Day since(day.problem(), day.network(), day.disruption(),
                  {.settled = std::move(departed),
                   .pins = day.commitments().pins,
                   .duties = wanted.duties,
                   .standing = day.standing(),
                   .irregular_past = true,
                   .told_at = now});
  return let_run(since, wanted, options);
}

/// With no start to say so, a flight has left if it has when delays run. It is then too late to cancel it.
void require_timely_cancellations(Problem problem, const Network& network, const Disruption& disruption,
                                  const Replanning& replanning) {
  if (replanning.start || !replanning.now || std::ranges::none_of(replanning.pins, &Pin::cancelled)) {
    return;
  }
  SolveOptions options;
  options.replanning = replanning;
  std::erase_if(options.replanning.pins, [](const Pin& pin) { return pin.cancelled; });
  Start start = prepare_start(problem, network, disruption, options);
  for (const Pin& pin : replanning.pins) {
    const bool left = has_left(start.plan.flights[pin.flight], *replanning.now);
    start.commitments.pins[pin.flight] = left ? std::optional(pin) : std::nullopt;
  }
  require_mendable_pins(problem, network, start.commitments, start.plan);
}

/// The schedule models know nothing of crews, and would keep routing aircraft through these flights.
void settle_flights_beyond_crews(const Day& day, Commitments& commitments) {
  commitments.settled = day.commitments().settled;
  for (const FlightId id : beyond_any_crew(day)) {
    if (!day.pin(id)) {
      commitments.settled[id] = FlightPlan{};
    }
  }
}

/// Whether the checker has to be told where the plan's past ends.
bool has_irregular_past(const Day& day, const Replanning& replanning, const Plan& plan) {
  if (!replanning.now || day.standing().now || !day.disruption().movements.empty() ||
      is_detailed(day.problem(), day.network())) {
    return replanning.now.has_value();
  }
  Plan marked = plan;
  marked.now = replanning.now;
  const Verdict verdict = check_plan(day.problem(), day.network(), day.disruption(), marked);
  return !verdict.past_violations.empty() ||
         verdict.violations.size() !=
             check_plan(day.problem(), day.network(), day.disruption(), plan).violations.size();
}

}  // namespace

Start prepare_start(Problem problem, const Network& network, const Disruption& disruption, const SolveOptions& options,
                    const std::vector<Diversion>& diversions) {
  const Replanning& replanning = options.replanning;
  if (!replanning.pins.empty()) {
    require_possible_pins(Day(problem, network, disruption), replanning.pins);
    require_timely_cancellations(problem, network, disruption, replanning);
  }
  Start start;
  Commitments& commitments = start.commitments;
  commitments.standing = replanning.start ? *replanning.start : schedule_as_plan(network);
  commitments.pins = Table<FlightId, std::optional<Pin>>(network.flights.size());
  for (const Pin& pin : replanning.pins) {
    commitments.pins[pin.flight] = pin;
  }
  const Day day(problem, network, disruption, commitments);
  commitments.now = commitments.told_at = replanning.now.value_or(kDistantPast);
  Departed departed(network.flights.size());
  if (replanning.now) {
    departed = find_departed(day, replanning);
    std::ignore =
        land_airborne_flights(day, commitments.now, departed);  // The situation has diverted those that must be.
  }
  start.stands = start_stands(day, replanning, departed);
  start.plan = start.stands ? day.standing() : let_delays_run_after(day, replanning, std::move(departed));
  if (problem == Problem::crew) {
    start.plan.moves.clear();
  }
  start.plan.diversions = diversions;
  commitments.irregular_past = has_irregular_past(day, replanning, start.plan);
  start.plan.now = commitments.irregular_past ? replanning.now : std::nullopt;

  commitments.duties = duties_to_try(day, start.plan, commitments.now);
  if (replanning.now) {
    commitments.settled = settled_flights(day, start.plan.flights, commitments.now);
  }
  if (replanning.now && problem == Problem::integrated) {
    commitments.parties = find_parties(day, start.plan, commitments.now);
  }
  if (!start.stands && problem == Problem::integrated) {
    seat_passengers(network, disruption, start);
  }
  if (replanning.start) {
    start.revised = revised_flights(day, start.plan, commitments.now);
  }
  require_mendable_pins(problem, network, commitments, start.plan);
  if (problem == Problem::integrated && (day.callouts_limited() || network.rules.callout_notice_minutes) &&
      !is_detailed(problem, network)) {
    settle_flights_beyond_crews(Day(problem, network, disruption, commitments), commitments);
  }
  keep_as_they_are(network, replanning, start);
  if (options.robust) {
    commitments.steering.errors = propagate_errors(
        Day(problem, network, disruption, commitments), start.plan.flights, rotations_of(day, start.plan.flights),
        {network.rules.forecast_error_minutes, network.rules.forecast_error_share});
  }
  return start;
}

}  // namespace irops
