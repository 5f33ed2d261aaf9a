#include "learning/prediction/features.hpp"

#include <algorithm>

#include "learning/prediction/database.hpp"
#include "rulebook/crew_state.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops::learning {

std::vector<std::string> names_of(std::span<const FeatureName> features) {
  std::vector<std::string> names;
  for (const FeatureName& feature : features) {
    names.push_back(feature.name);
  }
  return names;
}

Time first_midnight(const Network& network) {
  Time first = kDistantFuture;
  for (const Flight& flight : network.flights) {
    first = std::min(first, flight.departure);
  }
  return std::chrono::time_point_cast<Minutes>(std::chrono::floor<std::chrono::days>(first));
}

Boards::Boards(const Network& network) : departures(network.airports.size()), arrivals(network.airports.size()) {
  for (const FlightId flight : network.flights.ids()) {
    departures[network.flights[flight].origin].push_back(flight);
    arrivals[network.flights[flight].destination].push_back(flight);
  }
  for (const AirportId airport : network.airports.ids()) {
    std::ranges::stable_sort(departures[airport], {}, [&](FlightId each) { return network.flights[each].departure; });
    std::ranges::stable_sort(arrivals[airport], {}, [&](FlightId each) { return network.flights[each].arrival; });
  }
}

RunningDay::RunningDay(const Network& network, const Disruption& disruption, Table<FlightId, Time> not_before)
    : departure(std::move(not_before)) {
  const Day day(Problem::crew, network, disruption);
  const Table<AircraftId, Legs> rotations = given_rotations(network, disruption);
  next_on_aircraft = aircraft_successors(rotations, network.flights.size());
  for (const AircraftId tail : rotations.ids()) {
    RotationState aircraft(day, tail);
    for (const FlightId flight : rotations[tail]) {
      departure[flight] = aircraft.earliest(day, flight, departure[flight]);
      aircraft.extend(day, flight, departure[flight], day.arrival(flight, departure[flight]));
    }
  }
  for (const FlightId flight : network.flights.ids()) {
    arrival.add(day.arrival(flight, departure[flight]));
  }
  for (const CrewId crew : network.crews.ids()) {
    planned_deadline.add(deadline_of(day, crew, network.crews[crew].flights));
  }
  connection_on_aircraft = day.crew_connection(true);
  connection_between_aircraft = day.crew_connection(false);
}

Table<FlightId, Time> earliest_departures(const Network& network, const Disruption& disruption) {
  Table<FlightId, Time> times;
  for (const FlightId flight : network.flights.ids()) {
    times.add(earliest_departure(network, disruption, flight));
  }
  return times;
}

Table<FlightId, PlannedLeg> planned_legs(const Network& network) {
  Table<FlightId, PlannedLeg> legs(network.flights.size());
  for (const CrewId crew : network.crews.ids()) {
    const Legs& duty = network.crews[crew].flights;
    for (int leg = 0; leg < std::ssize(duty); ++leg) {
      legs[duty[leg]] = {crew, leg, leg + 1 < std::ssize(duty) ? duty[leg + 1] : FlightId{}};
    }
  }
  return legs;
}

}  // namespace irops::learning
