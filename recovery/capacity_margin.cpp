#include "recovery/capacity_margin.hpp"

#include <algorithm>
#include <cmath>

#include "instances/actions.hpp"

namespace irops {
namespace {

/// Departures or arrivals.
struct MovementKind {
  std::optional<int> Capacity::*limit;
  AirportId Flight::*airport;
  Time FlightPlan::*time;
};

/// By airport, the times of the flights that are operated.
Table<AirportId, std::vector<Time>> movement_times(const Network& network, const Table<FlightId, FlightPlan>& flights,
                                                   MovementKind kind) {
  Table<AirportId, std::vector<Time>> times(network.airports.size());
  for (const FlightId id : flights.ids()) {
    if (flights[id].operated) {
      times[network.flights[id].*kind.airport].push_back(flights[id].*kind.time);
    }
  }
  return times;
}

Table<FlightId, FlightPlan> committed_flights(const Network& network, const Disruption& disruption,
                                              const Replanning& replanning) {
  Table<FlightId, FlightPlan> flights = (replanning.start ? *replanning.start : schedule_as_plan(network)).flights;
  for (FlightPlan& flight : flights) {
    flight.operated = flight.operated && replanning.now && flight.departure <= *replanning.now;
  }
  for (const Pin& pin : replanning.pins) {
    if (const Flight& flight = network.flights[pin.flight]; pin.departure) {
      const Time arrival = *pin.departure + flight.block() + disruption.flights[pin.flight].delay;
      flights[pin.flight] = {true, *pin.departure, std::max(flight.arrival, arrival)};
    }
  }
  return flights;
}

}  // namespace

Disruption with_capacity_margin(const Network& network, const Disruption& disruption, const Replanning& replanning,
                                double share) {
  Disruption result = disruption;
  for (const MovementKind kind : {MovementKind{&Capacity::departures, &Flight::origin, &FlightPlan::departure},
                                  MovementKind{&Capacity::arrivals, &Flight::destination, &FlightPlan::arrival}}) {
    const auto scheduled = movement_times(network, schedule_as_plan(network).flights, kind);
    const auto committed = movement_times(network, committed_flights(network, disruption, replanning), kind);
    Table<AirportId, double> best_rate(network.airports.size(), 0);
    for (const Capacity& window : disruption.capacities) {
      best_rate[window.airport] =
          std::max(best_rate[window.airport], (window.*kind.limit).value_or(0) / in_hours(window.to - window.from));
    }
    for (Capacity& window : result.capacities) {
      std::optional<int>& limit = window.*kind.limit;
      if (!limit || (replanning.now && window.from <= *replanning.now)) {
        continue;
      }
      const auto within = [&](const std::vector<Time>& times) {
        return static_cast<int>(
            std::ranges::count_if(times, [&](Time time) { return window.from <= time && time < window.to; }));
      };
      const double normal = std::max<double>(within(scheduled[window.airport]),
                                             best_rate[window.airport] * in_hours(window.to - window.from));
      const auto margin = static_cast<int>(std::lround(share * (normal - *limit)));
      limit = std::min(*limit, std::max(*limit - margin, within(committed[window.airport])));
    }
  }
  return result;
}

}  // namespace irops
