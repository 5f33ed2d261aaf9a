#include "rulebook/kept_commitments.hpp"

#include <map>

#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

bool passengers_go_on_from_where_they_are(const Day& day, const Plan& plan) {
  const auto& itineraries = day.network().itineraries;
  Table<ItineraryId, int> moved(itineraries.size(), 0);
  std::map<std::pair<ItineraryId, Legs>, int> travelling;
  for (const auto& [id, passengers, trip, flown, cabins] : plan.moves) {
    moved[id] += passengers;
    if (!trip.empty()) {
      travelling[{id, day.flown_part(trip)}] += passengers;
    }
  }
  for (const ItineraryId id : itineraries.ids()) {
    const int staying = itineraries[id].passengers - moved[id];
    if (staying > day.may_stay(id)) {
      return false;
    }
    if (moved[id] > 0 && staying > 0) {
      travelling[{id, day.flown_part(itineraries[id].flights)}] += staying;
    }
  }
  return std::ranges::all_of(travelling, [&](const auto& entry) {
    const std::span<const Party> parties = day.parties(entry.first.first);
    const auto party = std::ranges::find(parties, entry.first.second, &Party::flown);
    return party != parties.end() && entry.second <= party->passengers;
  });
}

bool has_notice(const Day& day, const Plan& plan, CrewId crew) {
  const Legs& duty = plan.duties[crew];
  return !day.crews_restricted() || std::ranges::all_of(duty, [&](FlightId id) {
    const FlightPlan& flight = plan.flights[id];
    return day.has_left(id) || day.crew_is_free(crew, id, flight.departure, flight.arrival, id == duty.front());
  });
}

}  // namespace

bool true_to_the_past(const Day& day, const Plan& plan) {
  if (!day.frozen()) {
    return true;
  }
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    const bool kept = day.has_left(id) ? flight == *day.settled(id)
                                       : !flight.operated || (day.open(id) && flight.departure > day.now());
    if (!kept) {
      return false;
    }
  }
  for (const CrewId crew : plan.duties.ids()) {
    if (day.flown_part(plan.duties[crew]) != day.flown(crew) || !has_notice(day, plan, crew)) {
      return false;
    }
  }
  return !day.passengers_tracked() || passengers_go_on_from_where_they_are(day, plan);
}

int broken_pins(const Day& day, const Plan& plan) {
  int count = 0;
  for (const FlightId flight : plan.flights.ids()) {
    count += day.pin(flight) && !day.pin(flight)->holds(plan.flights[flight]) ? 1 : 0;
  }
  return count;
}

Legs missing_crews(const Day& day, const Plan& plan, PositionId position) {
  Legs flights;
  if (!day.callouts_limited()) {
    return flights;
  }
  const Table<FlightId, CrewId> operators = operators_of(day.network(), plan, position);
  for (const FlightId id : day.network().flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    if (flight.operated && !operators[id].valid() && flight.departure < day.callout_from(id, position) &&
        !day.network().aircraft[flight.tail].surface) {
      flights.push_back(id);
    }
  }
  return flights;
}

Legs missing_crews(const Day& day, const Plan& plan) {
  Legs flights;
  for (const PositionId position : day.positions()) {
    std::ranges::copy(missing_crews(day, plan, position), std::back_inserter(flights));
  }
  return flights;
}

int broken_commitments(const Day& day, const Plan& plan) {
  return broken_pins(day, plan) + static_cast<int>(missing_crews(day, plan).size());
}

bool leaves_alone_what_is_kept(const Day& day, const Plan& plan) {
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    if (flight.operated ? !RotationState::may_fly(day, flight.tail, id) : day.kept(id)) {
      return false;
    }
  }
  for (const CrewId crew : plan.duties.ids()) {
    if (day.kept(crew) && plan.duties[crew] != day.standing().duties[crew]) {
      return false;
    }
  }
  return true;
}

}  // namespace irops
