#include "learning/prediction/features.hpp"

#include <algorithm>

#include "learning/prediction/database.hpp"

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
    : departure(std::move(not_before)), next_on_aircraft(network.flights.size()) {
  const auto landing = [&](FlightId id) {
    const Flight& flight = network.flights[id];
    return std::max(flight.arrival, departure[id] + flight.block() + disruption.flights[id].delay);
  };
  std::vector<Outage> outages = disruption.outages;
  std::ranges::stable_sort(outages, {}, &Outage::from);
  const Table<AircraftId, Legs> rotations = given_rotations(network, disruption);
  for (const AircraftId tail : rotations.ids()) {
    Time ready = network.aircraft[tail].available_from;
    FlightId previous;
    for (const FlightId flight : rotations[tail]) {
      departure[flight] = std::max(departure[flight], ready);
      for (const Outage& outage : outages) {
        if (outage.tail == tail && departure[flight] < outage.to && landing(flight) > outage.from) {
          departure[flight] = outage.to;
        }
      }
      ready = landing(flight) + network.turn(network.flights[flight].destination);
      if (previous.valid()) {
        next_on_aircraft[previous] = flight;
      }
      previous = flight;
    }
  }
  for (const FlightId flight : network.flights.ids()) {
    arrival.add(landing(flight));
  }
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

Time planned_deadline(const Network& network, CrewId crew) {
  const Crew& own = network.crews[crew];
  const Time briefing = network.flights[own.flights.front()].departure - network.rules.briefing_minutes;
  return std::min(own.due_by, std::max(own.available_from, briefing) + own.max_duty);
}

}  // namespace irops::learning
