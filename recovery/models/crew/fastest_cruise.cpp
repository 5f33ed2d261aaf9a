#include "recovery/models/crew/fastest_cruise.hpp"

#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// An aircraft that cannot be back in time is due as early as it can be, which must not become earlier.
Network with_fixed_speeds(const Day& real) {
  Network network = real.network();
  network.rules.max_speedup_percent = network.rules.max_slowdown_percent = 0;
  const Table<AircraftId, Legs> rotations = given_rotations(real.network(), real.disruption());
  for (const AircraftId tail : rotations.ids()) {
    if (const Legs& legs = rotations[tail]; !legs.empty()) {
      const Time landing = real.arrival(legs.back(), rotation_windows(real, tail, legs).back().earliest);
      network.aircraft[tail].due_by = std::max(network.aircraft[tail].due_by, landing);
    }
  }
  return network;
}

Disruption with_speedups(const Day& real) {
  Disruption disruption = real.disruption();
  for (const FlightId flight : real.flyable()) {
    disruption.flights[flight].delay -= real.most_speedup(flight);
  }
  return disruption;
}

}  // namespace

FastestCruise::FastestCruise(const Day& real)
    : network_(with_fixed_speeds(real)),
      disruption_(with_speedups(real)),
      day_(real.problem(), network_, disruption_, real.commitments()) {
  const Table<AircraftId, Legs> rotations = given_rotations(network_, disruption_);
  for (const AircraftId tail : rotations.ids()) {
    const std::vector<Window> windows = rotation_windows(day_, tail, rotations[tail]);
    for (std::size_t leg = 0; leg < windows.size(); ++leg) {
      const FlightId flight = rotations[tail][leg];
      if (!real.open(flight)) {
        continue;
      }
      double per_minute = 0;
      for (const ItineraryId id : real.itineraries(flight)) {
        const Itinerary& itinerary = network_.itineraries[id];
        per_minute +=
            itinerary.flights.size() == 1 ? itinerary.passengers * real.objective().passenger_delay().rate() : 0;
      }
      // Each minute gained here is really either paid for or spent by the non-stop passengers, who also spend each
      // minute that a slower cruise saves on.
      const Minutes gained = real.arrival(flight, windows[leg].earliest) - day_.arrival(flight, windows[leg].earliest);
      least_extra_cost_ +=
          gained.count() * std::min(per_minute, real.objective().speed(Minutes{1})) +
          real.most_slowdown(flight).count() * std::min(0.0, per_minute + real.objective().speed(Minutes{-1}));
    }
  }
}

}  // namespace irops
