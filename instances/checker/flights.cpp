#include <algorithm>

#include "instances/airport_limits.hpp"
#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

/// A flight can always turn back, unless its origin limits arrivals too.
bool has_somewhere_to_go(const Audit& audit, FlightId id, Time due) {
  const bool airport_is_recorded = audit.movement(id) != nullptr && audit.movement(id)->landed_at.valid();
  return !airport_is_recorded &&
         std::ranges::none_of(capacities_in_force(audit.network(), audit.disruption()), [&](const Capacity& capacity) {
           return capacity.airport == audit.scheduled(id).origin && capacity.arrivals && capacity.to > due;
         });
}

void audit_arrival(Audit& audit, FlightId id) {
  if (const Movement* const real = audit.movement(id); real != nullptr && real->arrived) {
    return;
  }
  const Rules& rules = audit.rules();
  const Flight& flight = audit.scheduled(id);
  const Time arrival = audit.flown(id).arrival;
  const Time expected = audit.arrival_after(id, audit.flown(id).departure);
  const int gained = (expected - arrival).count();
  const int block = flight.block().count();
  const bool too_slow = -gained > rules.max_slowdown_percent * block / 100;
  if (too_slow && audit.has_left(id)) {
    if (-gained > rules.max_holding_minutes.count()) {
      audit.breach(audit.has_landed(id) || !has_somewhere_to_go(audit, id, expected), "holding",
                   "{} holds {} minutes in the air, where {} are allowed", flight.name, -gained,
                   rules.max_holding_minutes.count());
    }
    return;
  }
  if (arrival < flight.arrival || gained > rules.max_speedup_percent * block / 100 || too_slow) {
    audit.breach(audit.has_landed(id), "arrival_time", "{} lands at {}, but its departure and delay give {}",
                 flight.name, format_time(arrival), format_time(expected));
    if (audit.has_landed(id)) {
      return;
    }
  }
  audit.charge(CostPart::cruise_speed,
               gained * (gained > 0 ? rules.speedup_cost_per_minute : rules.slowdown_saving_per_minute));
}

/// An airport's departures or its arrivals.
struct Traffic {
  std::vector<Time> all;
  std::vector<Time> past;

  void add(Time time, bool is_past) {
    all.push_back(time);
    if (is_past) {
      past.push_back(time);
    }
  }
};

/// `limit` picks the side of a capacity that `traffic` is of.
void audit_traffic(Audit& audit, const std::vector<Capacity>& capacities, Table<AirportId, Traffic>& traffic,
                   std::optional<int> Capacity::*limit, std::string_view noun) {
  for (Traffic& own : traffic) {
    std::ranges::sort(own.all);
    std::ranges::sort(own.past);
  }
  for (const Capacity& capacity : capacities) {
    const auto count = [&](const std::vector<Time>& times) {
      return std::ranges::lower_bound(times, capacity.to) - std::ranges::lower_bound(times, capacity.from);
    };
    const auto used = count(traffic[capacity.airport].all);
    if (const std::optional<int> most = capacity.*limit; most && used > *most) {
      audit.breach(used == count(traffic[capacity.airport].past), "airport_capacity",
                   "{} has {} {} from {} to {}, where {} are allowed", audit.code(capacity.airport), used, noun,
                   format_time(capacity.from), format_time(capacity.to), *most);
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
      audit.breach(audit.has_left(id), "cancelled_flight", "{} is operated, but the disruption cancels it", name);
    }
    if (audit.movement(id) == nullptr && audit.flown(id).departure < audit.earliest_departure(id)) {
      audit.breach(audit.has_left(id), "early_departure", "{} leaves at {}, before its earliest departure at {}", name,
                   format_time(audit.flown(id).departure), format_time(audit.earliest_departure(id)));
    }
    audit_arrival(audit, id);
  }
}

void audit_delays_and_capacities(Audit& audit) {
  Table<AirportId, Traffic> departures(audit.network().airports.size());
  Table<AirportId, Traffic> arrivals(audit.network().airports.size());
  for (const FlightId id : audit.network().flights.ids()) {
    const FlightPlan& flown = audit.flown(id);
    if (!flown.operated || audit.network().aircraft[flown.tail].surface) {
      continue;
    }
    if (const Minutes wait = flown.departure - audit.earliest_departure(id); wait > audit.rules().max_delay_minutes) {
      audit.breach(audit.has_left(id), "max_delay",
                   "{} leaves {} minutes after its earliest departure, where {} are allowed", audit.scheduled(id).name,
                   wait.count(), audit.rules().max_delay_minutes.count());
    }
    departures[audit.scheduled(id).origin].add(flown.departure, audit.has_left(id));
    arrivals[audit.scheduled(id).destination].add(flown.arrival, audit.has_landed(id));
  }
  const std::vector<Capacity> capacities = capacities_in_force(audit.network(), audit.disruption());
  audit_traffic(audit, capacities, departures, &Capacity::departures, "departures");
  audit_traffic(audit, capacities, arrivals, &Capacity::arrivals, "arrivals");
}

}  // namespace irops
