#include "instances/actions.hpp"
#include "rulebook/day.hpp"

// The part of Day that reads the commitments.

namespace irops {

void Day::commit_flights() {
  const std::size_t count = network_.flights.size();
  if (!commitments_.standing) {
    commitments_.standing = schedule_as_plan(network_);
  }
  if (commitments_.settled.empty()) {
    commitments_.settled = Table<FlightId, std::optional<FlightPlan>>(count);
  }
  if (commitments_.pins.empty()) {
    commitments_.pins = Table<FlightId, std::optional<Pin>>(count);
  }
  required_crew_ = Table<FlightId, std::optional<CrewId>>(count);
  for (const FlightId id : network_.flights.ids()) {
    earliest_[id] = std::max(earliest_[id], now() + Minutes{1});
    if (has_left(id)) {
      const FlightPlan& past = *settled(id);
      // The models no longer see what its speed cost.
      bounds_hold_ = bounds_hold_ && (past.arrival == arrival(id, past.departure) || !speed_may_change());
      fix_times(id, past.departure, past.arrival);
      required_crew_[id] = past.crew;
    } else if (pin(id) && pin(id)->cancelled) {
      commitments_.settled[id] = FlightPlan{};
    } else if (pin(id)) {
      earliest_[id] = pin(id)->departure.value_or(earliest_[id]);
      latest_[id] = pin(id)->departure.value_or(latest_[id]);
      required_crew_[id] = pin(id)->crew.valid() ? std::optional(pin(id)->crew) : std::nullopt;
    }
    if (open(id)) {
      flyable_.push_back(id);
    }
  }
}

void Day::commit_aircraft() {
  last_flown_ = Table<AircraftId, FlightId>(network_.aircraft.size());
  for (const FlightId id : network_.flights.ids()) {
    if (has_left(id)) {
      FlightId& last = last_flown_[settled(id)->tail];
      last = !last.valid() || settled(last)->departure < settled(id)->departure ? id : last;
    }
  }
  if (commitments_.standing_successors.empty()) {
    commitments_.standing_successors =
        aircraft_successors(rotations_of(*this, standing().flights), network_.flights.size());
  }
}

void Day::commit_people() {
  if (commitments_.duties.empty()) {
    commitments_.duties = standing().duties;
  }
  for (Legs& duty : commitments_.duties) {
    // A leg that the crew has already gone past is no longer its own, even if it is restored.
    Legs kept;
    for (const FlightId id : duty) {
      if (has_left(id)) {
        kept = flown_part(kept);
      }
      if (has_left(id) || !settled(id)) {
        kept.push_back(id);
      }
    }
    duty = std::move(kept);
    flown_.add(flown_part(duty));
  }
  passengers_tracked_ = !commitments_.parties.empty();
  for (const ItineraryId id : network_.itineraries.ids()) {
    const Itinerary& itinerary = network_.itineraries[id];
    if (!passengers_tracked_) {
      commitments_.parties.add({{{}, itinerary.passengers}});
    }
    const auto staying = std::ranges::find_if(
        parties(id), [&](const Party& party) { return !passengers_tracked_ || can_take(party, itinerary.flights); });
    may_stay_.add(staying == parties(id).end() ? 0 : staying->passengers);
  }
}

Legs Day::flown_part(const Legs& legs) const {
  return {legs.begin(), std::ranges::find_if_not(legs, [&](FlightId id) { return has_left(id); })};
}

bool Day::can_take(const Party& party, const Legs& trip) const {
  const auto [unmatched, rest] = std::ranges::mismatch(party.flown, trip);
  return unmatched == party.flown.end() && (rest == trip.end() || !has_left(*rest));
}

}  // namespace irops
