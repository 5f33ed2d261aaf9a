#include <algorithm>
#include <utility>
#include <vector>

#include "rulebook/day.hpp"

// The part of Day that takes the past as it was. Where that broke a rule, the rule gives way for those flights alone,
// so that the models need to know nothing of it.

namespace irops {

void Day::read_movements() {
  if (disruption_.movements.empty()) {
    return;
  }
  movements_ = Table<FlightId, const Movement*>(network_.flights.size(), nullptr);
  for (const Movement& real : disruption_.movements) {
    if (!real.onward) {
      movements_[real.flight] = &real;
      fix_times(real.flight, real.departed, real.arrived.value_or(expected_arrival(real.flight, real.departed)));
    }
  }
}

void Day::fix_times(FlightId id, Time departure, Time arrival) {
  earliest_[id] = latest_[id] = departure;
  if (arrival != cruise_[id].arrival(departure)) {
    cruise_[id] = {std::min(flight(id).arrival, arrival), arrival - departure};
  }
}

Minutes Day::holding(FlightId id, const FlightPlan& plan) const {
  const Minutes lost = plan.arrival - expected_arrival(id, plan.departure);
  const bool recorded = movement(id) != nullptr && movement(id)->arrived;
  return plan.operated && !recorded && lost > most_slowdown(id) ? lost : Minutes{0};
}

void Day::make_room_for_the_past() {
  Timetable past(network_.flights.size());
  Table<AirportId, std::vector<Time>> departures(network_.airports.size());
  Table<AirportId, std::vector<Time>> arrivals(network_.airports.size());
  for (const FlightId id : past.ids()) {
    if (has_left(id)) {
      past[id] = *settled(id);
      departures[flight(id).origin].push_back(past[id].departure);
      arrivals[flight(id).destination].push_back(past[id].arrival);
    }
  }
  for (Capacity& capacity : capacities_) {
    const auto admit = [&](std::optional<int>& most, const std::vector<Time>& times) {
      const auto used =
          std::ranges::count_if(times, [&](Time time) { return capacity.from <= time && time < capacity.to; });
      most = most ? std::optional(std::max(*most, static_cast<int>(used))) : most;
    };
    admit(capacity.departures, departures[capacity.airport]);
    admit(capacity.arrivals, arrivals[capacity.airport]);
  }
  const Table<AircraftId, Legs> rotations = rotations_of(*this, past);
  for (const AircraftId tail : rotations.ids()) {
    FlightId previous;
    for (const FlightId id : rotations[tail]) {
      available_[tail] = std::min(available_[tail], past[id].departure);
      if (previous.valid()) {
        turn_after_[previous] = std::min(turn_after_[previous], past[id].departure - past[previous].arrival);
      }
      for (Outage& outage : outages_[tail]) {
        outage.from = past[id].departure < outage.to ? std::max(outage.from, past[id].arrival) : outage.from;
      }
      previous = id;
    }
    std::erase_if(outages_[tail], [](const Outage& outage) { return outage.from >= outage.to; });
    std::ranges::stable_sort(outages_[tail], {}, &Outage::from);
  }
}

}  // namespace irops
