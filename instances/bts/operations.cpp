#include "instances/bts/operations.hpp"

#include <algorithm>
#include <map>

namespace irops::bts {
namespace {

/// The instant nearest to `around` at which a zone's clocks show this time. It settles both the day and, as the
/// clocks go back, which of two hours is meant.
Time nearest_instant(const TimeZone& zone, Minutes clock, Time around) {
  const LocalTime local = zone.to_local(around);
  const Minutes ahead = (clock - time_of_day(local) + kDay + kDay / 2) % kDay - kDay / 2;
  const Instants instants = zone.to_utc(local + ahead);
  return std::chrono::abs(instants.first - around) <= std::chrono::abs(instants.second - around) ? instants.first
                                                                                                 : instants.second;
}

struct Schedule {
  Time departure;
  Minutes block{0};
  bool confirmed = false;  ///< The local times and the elapsed time say the same.
};

Schedule resolve_schedule(const Timetable& times, const TimeZone& origin, const TimeZone& destination) {
  const auto leaving_at = [&](Time departure) {
    Schedule schedule{departure, times.elapsed.value_or(kDay / 2), !times.arrival_clock};
    if (times.arrival_clock) {
      const Minutes block = nearest_instant(destination, *times.arrival_clock, departure + schedule.block) - departure;
      schedule.confirmed = block == times.elapsed;
      schedule.block = block > Minutes{0} ? block : schedule.block;
    }
    return schedule;
  };
  const Instants instants = origin.to_utc(times.departure);
  const Schedule first = leaving_at(instants.first);
  const Schedule second = instants.second == instants.first ? first : leaving_at(instants.second);
  return first.confirmed || !second.confirmed ? first : second;
}

void resolve_outcome(const FlightRecord& record, const TimeZone& origin, const TimeZone& destination,
                     Operation& operation) {
  // Without a column of delays, a clock time is taken to be from 2 hours early to 22 hours late.
  constexpr Minutes kMiddleOfDelays{10 * 60};
  if (record.departure_delay) {
    operation.departure_delay = *record.departure_delay;
  } else if (record.actual_departure_clock) {
    operation.departure_delay =
        nearest_instant(origin, *record.actual_departure_clock, operation.departure + kMiddleOfDelays) -
        operation.departure;
  }
  operation.arrival_delay = record.arrival_delay;
  if (!record.arrival_delay && record.actual_arrival_clock && !record.diverted) {
    const Time around = operation.arrival + operation.departure_delay + kMiddleOfDelays;
    operation.arrival_delay = nearest_instant(destination, *record.actual_arrival_clock, around) - operation.arrival;
  }
  if (!record.departure_delay && !record.actual_departure_clock) {
    operation.departure_delay = operation.arrival_delay.value_or(Minutes{0});
  }
}

/// Diverted flights, and a few others, have nonsense for a scheduled arrival. Those get their route's usual block time.
void repair_blocks(const std::vector<FlightRecord>& records, std::vector<Schedule>& schedules) {
  const auto route_of = [&](std::size_t index) {
    return std::pair(records[index].timetable.origin, records[index].timetable.destination);
  };
  const auto is_trusted = [&](std::size_t index) { return schedules[index].confirmed && !records[index].diverted; };
  std::map<std::pair<StationId, StationId>, std::vector<Minutes>> blocks;
  for (std::size_t index = 0; index < records.size(); ++index) {
    if (is_trusted(index)) {
      blocks[route_of(index)].push_back(schedules[index].block);
    }
  }
  for (auto& route : blocks) {
    std::ranges::sort(route.second);
  }
  for (std::size_t index = 0; index < records.size(); ++index) {
    if (is_trusted(index)) {
      continue;
    }
    const auto [origin, destination] = route_of(index);
    auto route = blocks.find({origin, destination});
    route = route == blocks.end() ? blocks.find({destination, origin}) : route;
    if (route != blocks.end()) {
      const Minutes usual = route->second[route->second.size() / 2];
      Minutes& block = schedules[index].block;
      block = 3 * block < 2 * usual || 2 * block > 3 * usual ? usual : block;
    }
  }
}

}  // namespace

std::vector<Operation> resolve_times(const Records& records, const Table<StationId, Airport>& airports) {
  Table<StationId, TimeZone> zones;
  for (const Airport& airport : airports) {
    zones.add(TimeZone(airport.time_zone.empty() ? "Etc/UTC" : airport.time_zone));  // Not one of the carrier's.
  }
  std::vector<Schedule> schedules;
  schedules.reserve(records.selected.size());
  for (const FlightRecord& record : records.selected) {
    const Timetable& times = record.timetable;
    schedules.push_back(resolve_schedule(times, zones[times.origin], zones[times.destination]));
  }
  repair_blocks(records.selected, schedules);

  std::vector<Operation> operations(schedules.size());
  for (std::size_t index = 0; index < operations.size(); ++index) {
    const FlightRecord& record = records.selected[index];
    Operation& operation = operations[index];
    operation.date = record.date;
    operation.number = record.number;
    operation.tail = record.tail;
    operation.origin = record.timetable.origin;
    operation.destination = record.timetable.destination;
    operation.departure = schedules[index].departure;
    operation.arrival = operation.departure + schedules[index].block;
    operation.local_departure = record.timetable.departure;
    operation.local_arrival = zones[operation.destination].to_local(operation.arrival);
    operation.cancelled = record.cancelled;
    if (!record.cancelled) {
      resolve_outcome(record, zones[operation.origin], zones[operation.destination], operation);
    }
  }
  return operations;
}

}  // namespace irops::bts
