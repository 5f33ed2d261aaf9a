#pragma once

#include <map>
#include <span>
#include <vector>

#include "instances/bts/operations.hpp"
#include "instances/disruption.hpp"

namespace irops::bts {

/// One airport's departures, or its arrivals, in one hour, for all airlines.
struct HourlyRate {
  std::optional<int> capacity;
  std::optional<int> scheduled;
};

struct HourlyRates {
  HourlyRate departures;
  HourlyRate arrivals;
};

using RateTable = std::map<StationHour, HourlyRates>;

/// Reads an hourly table in the style of the FAA's ASPM. Where it lacks the scheduled movements, those of all the
/// carriers in the on-time files stand in.
[[nodiscard]] RateTable read_rate_table(const Source& source, const Records& records, const ReadOptions& options);

/// The network's hourly capacities on a day of the history. `stations` are its airports in the files, `day` is the
/// carrier's flights of that date, and `network_date` is the day that those stand for, hour for local hour.
[[nodiscard]] std::vector<Capacity> hourly_capacities(const Network& network, Date network_date,
                                                      const Table<AirportId, StationId>& stations,
                                                      std::span<const Operation> day, const RateTable& rates);

}  // namespace irops::bts
