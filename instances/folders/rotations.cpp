#include "instances/folders/rotations.hpp"

#include <fmt/core.h>

#include "instances/files.hpp"

namespace irops {

std::vector<RotationFault> rotation_faults(const Network& network, const Disruption& disruption) {
  std::vector<RotationFault> faults;
  const Table<AircraftId, Legs> rotations = given_rotations(network, disruption);
  Table<FlightId, AircraftId> flown_by(network.flights.size());
  Table<FlightId, std::optional<Time>> departed(network.flights.size());
  for (const Movement& movement : disruption.movements) {
    departed[movement.flight] = movement.onward ? departed[movement.flight] : movement.departed;
  }
  for (const AircraftId tail : rotations.ids()) {
    FlightId last_recorded;
    const std::string& name = network.aircraft[tail].name;
    AirportId at = network.aircraft[tail].start_airport;
    for (const FlightId id : rotations[tail]) {
      const Flight& flight = network.flights[id];
      if (disruption.flights[id].cancelled) {
        faults.push_back({tail, id, fmt::format("the rotation of {} holds {}, which is cancelled", name, flight.name)});
      } else if (flown_by[id].valid()) {
        faults.push_back({tail, id,
                          fmt::format("the rotation of {} holds {}, which {} flies already", name, flight.name,
                                      network.aircraft[flown_by[id]].name)});
      } else if (flight.origin != at && !departed[id]) {  // A gap in the past is reported with the plan.
        faults.push_back({tail, id,
                          fmt::format("the rotation of {} has a gap: it is at {}, but {} leaves from {}", name,
                                      network.airports[at].name, flight.name, network.airports[flight.origin].name)});
      } else if (departed[id] && last_recorded.valid() && departed[id] <= departed[last_recorded]) {
        faults.push_back({tail, id,
                          fmt::format("the rotation of {} holds {} after {}, which by movements.csv left no sooner",
                                      name, flight.name, network.flights[last_recorded].name)});
      }
      last_recorded = departed[id] ? id : last_recorded;
      flown_by[id] = tail;
      at = flight.destination;
    }
  }
  for (const FlightId id : network.flights.ids()) {
    const Flight& flight = network.flights[id];
    if (!flown_by[id].valid() && !disruption.flights[id].cancelled) {
      faults.push_back({flight.tail, id,
                        fmt::format("the rotation of {} leaves out {}, which is in no other and is not cancelled",
                                    network.aircraft[flight.tail].name, flight.name)});
    }
  }
  return faults;
}

std::vector<InputError> locate_rotation_faults(const std::vector<RotationFault>& faults, const NetworkReading& network,
                                               const DisruptionReading& disruption) {
  const std::string remedy =
      "the crew problem takes rotations as given, so mend them, or let `irops solve aircraft NETWORK DISRUPTION --out "
      "FOLDER` make them";
  // A gap in a tail that rotations.csv does not list most often comes from cancelling the flight planned before.
  Table<FlightId, FlightId> planned_before(network.flights.size());
  for (const Legs& legs : planned_rotations(network.network)) {
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      planned_before[legs[leg]] = legs[leg - 1];
    }
  }
  std::vector<InputError> errors;
  for (const RotationFault& fault : faults) {
    const FlightId before = planned_before[fault.flight];
    if (const std::size_t line = disruption.rotations[fault.tail].line; line > 0) {
      errors.emplace_back(disruption.places / "rotations.csv", line, fault.text, remedy);
    } else if (before.valid() && disruption.cancellation_lines[before] > 0) {
      errors.emplace_back(disruption.places / "cancellations.csv", disruption.cancellation_lines[before],
                          fmt::format("without {}, {}", network.network.flights[before].name, fault.text), remedy);
    } else {
      errors.emplace_back(network.places / "flights.csv", network.flights[fault.flight].line, fault.text, remedy);
    }
  }
  return errors;
}

void require_flyable_rotations(const std::filesystem::path& network_folder,
                               const std::filesystem::path& disruption_folder, const Network& network,
                               const Disruption& disruption, const ReadOptions& options) {
  const std::vector<RotationFault> faults = rotation_faults(network, disruption);
  if (faults.empty()) {
    return;
  }
  // The types keep no line numbers, so the files are read again for them.
  ReadOptions silent = options;
  silent.on_warning = nullptr;
  Diagnostics diagnostics(silent);
  const NetworkReading network_rows = read_network_rows(network_folder, diagnostics);
  if (network_rows.network.flights != network.flights || network_rows.network.aircraft != network.aircraft) {
    throw InputError(network_folder, 0, "changed while it was being read", "run the command again");
  }
  const DisruptionReading disruption_rows = read_disruption_rows(disruption_folder, network, diagnostics);
  throw InputError(locate_rotation_faults({faults.front()}, network_rows, disruption_rows).front());
}

}  // namespace irops
