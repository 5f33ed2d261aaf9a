#include <algorithm>

#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

void audit_arrival(Audit& audit, FlightId id) {
  const Rules& rules = audit.rules();
  const Flight& flight = audit.scheduled(id);
  const Time arrival = audit.flown(id).arrival;
  const Time expected = audit.arrival_after(id, audit.flown(id).departure);
  const int gained = (expected - arrival).count();
  const int block = flight.block().count();
  if (arrival < flight.arrival || gained > rules.max_speedup_percent * block / 100 ||
      -gained > rules.max_slowdown_percent * block / 100) {
    audit.violation("arrival_time", "{} lands at {}, but its departure and delay give {}", flight.name,
                    format_time(arrival), format_time(expected));
  }
  audit.charge(CostPart::cruise_speed,
               gained * (gained > 0 ? rules.speedup_cost_per_minute : rules.slowdown_saving_per_minute));
}

/// `movements` holds each airport's departures or arrivals, and `limit` picks the matching side of a capacity.
void audit_movements(Audit& audit, Table<AirportId, std::vector<Time>>& movements, std::optional<int> Capacity::*limit,
                     std::string_view noun) {
  for (std::vector<Time>& times : movements) {
    std::ranges::sort(times);
  }
  for (const Capacity& capacity : audit.disruption().capacities) {
    const std::vector<Time>& times = movements[capacity.airport];
    const auto used = std::ranges::lower_bound(times, capacity.to) - std::ranges::lower_bound(times, capacity.from);
    if (const std::optional<int> most = capacity.*limit; most && used > *most) {
      audit.violation("airport_capacity", "{} has {} {} from {} to {}, where {} are allowed",
                      audit.code(capacity.airport), used, noun, format_time(capacity.from), format_time(capacity.to),
                      *most);
    }
  }
}

}  // namespace

void audit_flight_times(Audit& audit) {
  for (const FlightId id : audit.network().flights.ids()) {
    if (!audit.flown(id).operated) {
      continue;
    }
    const std::string& name = audit.scheduled(id).name;
    if (audit.disruption().flights[id].cancelled) {
      audit.violation("cancelled_flight", "{} is operated, but the disruption cancels it", name);
    }
    if (audit.flown(id).departure < audit.earliest_departure(id)) {
      audit.violation("early_departure", "{} leaves at {}, before its earliest departure at {}", name,
                      format_time(audit.flown(id).departure), format_time(audit.earliest_departure(id)));
    }
    audit_arrival(audit, id);
  }
}

void audit_delays_and_capacities(Audit& audit) {
  Table<AirportId, std::vector<Time>> departures(audit.network().airports.size());
  Table<AirportId, std::vector<Time>> arrivals(audit.network().airports.size());
  for (const FlightId id : audit.network().flights.ids()) {
    const FlightPlan& flown = audit.flown(id);
    if (!flown.operated) {
      continue;
    }
    if (const Minutes wait = flown.departure - audit.earliest_departure(id); wait > audit.rules().max_delay_minutes) {
      audit.violation("max_delay", "{} leaves {} minutes after its earliest departure, where {} are allowed",
                      audit.scheduled(id).name, wait.count(), audit.rules().max_delay_minutes.count());
    }
    departures[audit.scheduled(id).origin].push_back(flown.departure);
    arrivals[audit.scheduled(id).destination].push_back(flown.arrival);
  }
  audit_movements(audit, departures, &Capacity::departures, "departures");
  audit_movements(audit, arrivals, &Capacity::arrivals, "arrivals");
}

}  // namespace irops
