#include "instances/bts/operations.hpp"

#include <algorithm>
#include <map>

#include "instances/bts/repairs.hpp"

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
  bool confirmed = false;        ///< The local times and the elapsed time say the same.
  std::string_view repair = {};  ///< What was done if they do not.
};

Schedule resolve_schedule(Date date, const Timetable& times, const TimeZone& origin, const TimeZone& destination) {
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
  Schedule schedule = first.confirmed || !second.confirmed ? first : second;
  if (schedule.confirmed || !times.elapsed || !times.arrival_clock) {
    return schedule;
  }
  // Old files have 0 for a time that is not known.
  schedule.repair = "a scheduled time is 0, and is rebuilt from the other and the elapsed time";
  if (*times.arrival_clock == Minutes{0}) {
    schedule.block = *times.elapsed;
  } else if (time_of_day(times.departure) == Minutes{0} && date_of(times.departure) == date) {
    schedule.block = *times.elapsed;
    const Time around = schedule.departure + kDay / 2 + schedule.block;
    schedule.departure = nearest_instant(destination, *times.arrival_clock, around) - schedule.block;
  } else {
    schedule.repair = "the scheduled times contradict the elapsed time, and are kept";
  }
  return schedule;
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

/// Diverted flights, and a few others, have nonsense for a scheduled arrival. Those get their elapsed time if it
/// is believable, or else their route's usual block time.
void repair_blocks(const std::vector<FlightRecord>& records, std::vector<Schedule>& schedules) {
  constexpr std::string_view kRebuiltFromElapsed =
      "the scheduled arrival is plainly wrong, and is rebuilt from the elapsed time";
  constexpr Minutes kMostApart{60};  // A change of the clocks explains this much.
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
      Schedule& schedule = schedules[index];
      const auto is_usual = [&](Minutes block) { return 3 * block >= 2 * usual && 2 * block <= 3 * usual; };
      if (!is_usual(schedule.block)) {
        const Minutes elapsed = records[index].timetable.elapsed.value_or(Minutes{0});
        schedule.block = is_usual(elapsed) ? elapsed : usual;
        schedule.repair =
            is_usual(elapsed)
                ? kRebuiltFromElapsed
                : "the scheduled arrival is plainly wrong, and is rebuilt from the route's median block time";
      }
    } else if (const std::optional<Minutes> elapsed = records[index].timetable.elapsed;
               elapsed && std::chrono::abs(schedules[index].block - *elapsed) > kMostApart) {
      schedules[index].block = *elapsed;
      schedules[index].repair = kRebuiltFromElapsed;
    }
  }
}

}  // namespace

std::vector<Operation> resolve_times(const Records& records, const Table<StationId, Airport>& airports,
                                     const ReadOptions& options) {
  Table<StationId, TimeZone> zones;
  for (const Airport& airport : airports) {
    zones.add(TimeZone(airport.time_zone.empty() ? "Etc/UTC" : airport.time_zone));  // Not one of the carrier's.
  }
  std::vector<Schedule> schedules;
  schedules.reserve(records.selected.size());
  for (const FlightRecord& record : records.selected) {
    const Timetable& times = record.timetable;
    schedules.push_back(resolve_schedule(record.date, times, zones[times.origin], zones[times.destination]));
  }
  repair_blocks(records.selected, schedules);

  Repairs repairs;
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
    operation.local_departure = zones[operation.origin].to_local(operation.departure);
    operation.local_arrival = zones[operation.destination].to_local(operation.arrival);
    operation.cancelled = record.cancelled;
    if (!record.cancelled) {
      resolve_outcome(record, zones[operation.origin], zones[operation.destination], operation);
    }
    if (!schedules[index].repair.empty()) {
      repairs.note(records.files[record.file], record.line, schedules[index].repair);
    }
    if (operation.arrival_delay && operation.departure_delay - *operation.arrival_delay >= schedules[index].block) {
      operation.arrival_delay = operation.departure_delay;
      repairs.note(records.files[record.file], record.line,
                   "the delays have it land before it left, so the departure delay stands for both");
    }
  }
  repairs.report(Diagnostics(options));
  return operations;
}

}  // namespace irops::bts
