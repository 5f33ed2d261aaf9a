#include "rulebook/day.hpp"

#include <cmath>

#include "instances/airport_limits.hpp"
#include "rulebook/objective.hpp"

namespace irops {
namespace {

Minutes share_of_block(const Flight& flight, double percent) {
  return Minutes{static_cast<int>(std::floor(percent * flight.block().count() / 100))};
}

}  // namespace

Day::Day(Problem problem, const Network& network, const Disruption& disruption, Commitments commitments)
    : problem_(problem),
      network_(network),
      disruption_(disruption),
      commitments_(std::move(commitments)),
      itineraries_(network.flights.size()),
      connections_to_(network.flights.size()),
      connections_from_(network.flights.size()),
      outages_(network.aircraft.size()),
      capacities_(problem == Problem::crew ? std::vector<Capacity>{} : capacities_in_force(network, disruption)) {
  for (const FlightId id : network.flights.ids()) {
    const Flight& planned = network.flights[id];
    earliest_.add(std::max(planned.departure, disruption.flights[id].earliest_departure.value_or(kDistantPast)));
    latest_.add(earliest_[id] + (problem == Problem::crew ? kLongestCrewHold : rules().max_delay_minutes));
    cruise_.add({planned.arrival, planned.block() + disruption.flights[id].delay});
    turn_after_.add(network.turn(planned.destination));
  }
  for (const ItineraryId itinerary : network.itineraries.ids()) {
    FlightId previous;
    for (const FlightId id : network.itineraries[itinerary].flights) {
      itineraries_[id].push_back(itinerary);
      if (previous.valid()) {
        connections_to_[id].emplace_back(itinerary, previous);
        connections_from_[previous].emplace_back(itinerary, id);
      }
      previous = id;
    }
  }
  for (const Outage& outage : disruption.outages) {
    outages_[outage.tail].push_back(outage);
  }
  for (std::vector<Outage>& own : outages_) {
    std::stable_sort(own.begin(), own.end(),
                     [](const Outage& left, const Outage& right) { return left.from < right.from; });
  }
  read_positions();
  for (const Aircraft& aircraft : network.aircraft) {
    available_.add(aircraft.available_from);
  }
  read_movements();
  commit_flights();
  commit_aircraft();
  commit_people();
  if (commitments_.irregular_past) {
    make_room_for_the_past();
  }
  restrict_crews();
  objective_ = std::make_unique<const Objective>(*this);
}

Day::~Day() = default;

Minutes Day::most_speedup(FlightId id) const {
  return share_of_block(flight(id), rules().max_speedup_percent);
}

Minutes Day::most_slowdown(FlightId id) const {
  return share_of_block(flight(id), rules().max_slowdown_percent);
}

bool Day::trip_works(const Timetable& timetable, const Legs& trip) const {
  Time ready = kDistantPast;
  for (const FlightId flight : trip) {
    if (!timetable[flight].operated || timetable[flight].departure < ready) {
      return false;
    }
    ready = timetable[flight].arrival + passenger_connection();
  }
  return true;
}

Table<AircraftId, Legs> rotations_of(const Day& day, const Timetable& timetable) {
  Table<AircraftId, Legs> rotations(day.network().aircraft.size());
  for (const FlightId flight : timetable.ids()) {
    if (timetable[flight].operated) {
      rotations[timetable[flight].tail].push_back(flight);
    }
  }
  for (Legs& legs : rotations) {
    std::ranges::sort(legs, {}, [&](FlightId flight) { return std::pair(timetable[flight].departure, flight); });
  }
  return rotations;
}

Table<FlightId, FlightId> aircraft_successors(const Table<AircraftId, Legs>& rotations, std::size_t flight_count) {
  Table<FlightId, FlightId> next(flight_count);
  for (const Legs& legs : rotations) {
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      next[legs[leg - 1]] = legs[leg];
    }
  }
  return next;
}

}  // namespace irops
