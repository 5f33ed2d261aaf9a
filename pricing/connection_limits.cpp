#include "pricing/connection_limits.hpp"

namespace irops {
namespace {

/// The thesis's values.
constexpr Minutes kFirstConnectionLimit{30};
constexpr Minutes kConnectionLimitStep{15};

std::ptrdiff_t count_between(const std::vector<Time>& sorted, Time from, Time to) {
  return from > to ? 0
                   : std::upper_bound(sorted.begin(), sorted.end(), to) -
                         std::lower_bound(sorted.begin(), sorted.end(), from);
}

}  // namespace

ConnectionLimits adaptive_connection_limits(const Day& day, int target) {
  const Network& network = day.network();
  Table<AirportId, std::vector<Time>> departures(network.airports.size());
  Table<AirportId, std::vector<Time>> arrivals(network.airports.size());
  for (const FlightId id : network.flights.ids()) {
    if (!day.disruption().flights[id].cancelled) {
      departures[day.flight(id).origin].push_back(day.flight(id).departure);
      arrivals[day.flight(id).destination].push_back(day.flight(id).arrival);
    }
  }
  for (const AirportId airport : network.airports.ids()) {
    std::sort(departures[airport].begin(), departures[airport].end());
    std::sort(arrivals[airport].begin(), arrivals[airport].end());
  }
  const Minutes least = day.crew_connection(true);
  ConnectionLimits limits;
  for (const Flight& flight : network.flights) {
    Minutes limit = kFirstConnectionLimit;
    while (limit < day.rules().max_sit_minutes &&
           count_between(departures[flight.destination], flight.arrival + least, flight.arrival + limit) +
                   count_between(arrivals[flight.origin], flight.departure - limit, flight.departure - least) <
               target) {
      limit += kConnectionLimitStep;
    }
    limits.add(std::min(limit, day.rules().max_sit_minutes));
  }
  return limits;
}

}  // namespace irops
