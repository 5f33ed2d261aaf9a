#include "instances/network.hpp"

#include <algorithm>

namespace irops {

Table<AircraftId, Legs> planned_rotations(const Network& network) {
  Table<AircraftId, Legs> rotations(network.aircraft.size());
  for (const FlightId flight : network.flights.ids()) {
    rotations[network.flights[flight].tail].push_back(flight);
  }
  for (Legs& legs : rotations) {
    std::stable_sort(legs.begin(), legs.end(), [&](FlightId left, FlightId right) {
      return network.flights[left].departure < network.flights[right].departure;
    });
  }
  return rotations;
}

}  // namespace irops
