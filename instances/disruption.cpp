#include "instances/disruption.hpp"

namespace irops {

Disruption no_disruption(const Network& network) {
  Disruption disruption;
  disruption.flights = Table<FlightId, FlightDisruption>(network.flights.size());
  disruption.absent = Table<CrewId, bool>(network.crews.size(), false);
  disruption.rotations = Table<AircraftId, std::optional<Legs>>(network.aircraft.size());
  return disruption;
}

Table<AircraftId, Legs> given_rotations(const Network& network, const Disruption& disruption) {
  Table<FlightId, bool> listed(network.flights.size(), false);
  for (const std::optional<Legs>& legs : disruption.rotations) {
    for (const FlightId flight : legs.value_or(Legs{})) {
      listed[flight] = true;
    }
  }
  Table<AircraftId, Legs> rotations = planned_rotations(network);
  for (const AircraftId tail : rotations.ids()) {
    std::erase_if(rotations[tail],
                  [&](FlightId flight) { return listed[flight] || disruption.flights[flight].cancelled; });
    rotations[tail] = disruption.rotations[tail].value_or(rotations[tail]);
  }
  return rotations;
}

}  // namespace irops
