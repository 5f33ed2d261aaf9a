#include "instances/bts/capacities.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace irops::bts {
namespace {

constexpr Minutes kHour{60};
/// As in the thesis: these airports see about nine flights in ten.
constexpr std::size_t kBusiestAirports = 15;
/// An hour was constrained if at least two flights were due, and ran this late on average.
constexpr Minutes kLateOnAverage{45};
constexpr Minutes kDelayOfCancellation{180};
/// Any other hour takes the day's peak and this many more, so that a backlog cannot leave all at once.
constexpr int kAbovePeak = 2;

/// The departures or the arrivals of one airport in one local hour of the network's day.
struct HourCount {
  int in_network = 0;
  int scheduled = 0;  ///< On the day of the history, as are the next two.
  int flown = 0;
  std::int64_t minutes_late = 0;
};

class Traffic {
 public:
  void add_planned(LocalTime time) {
    peak_ = std::max(peak_, ++hours_[hour_of(time)].in_network);
    ++total_in_network_;
  }

  /// `delay` is nothing for a flight that was cancelled.
  void add_real(LocalTime scheduled, std::optional<Minutes> delay) {
    HourCount& count = hours_[hour_of(scheduled)];
    ++count.scheduled;
    ++total_scheduled_;
    count.minutes_late += delay.value_or(kDelayOfCancellation).count();
    if (delay) {
      peak_ = std::max(peak_, ++hours_[hour_of(scheduled + *delay)].flown);
    }
  }

  [[nodiscard]] int total_in_network() const { return total_in_network_; }

  [[nodiscard]] HourCount at(LocalTime hour) const {
    const auto found = hours_.find(hour);
    return found == hours_.end() ? HourCount() : found->second;
  }

  /// What was flown in a constrained hour, scaled for a day with fewer or more flights than the network has.
  [[nodiscard]] int capacity_as_flown(LocalTime hour) const {
    const HourCount count = at(hour);
    if (count.scheduled < 2 || count.minutes_late < std::int64_t{count.scheduled} * kLateOnAverage.count()) {
      return peak_ + kAbovePeak;
    }
    return static_cast<int>(std::lround(1.0 * count.flown * total_in_network_ / total_scheduled_));
  }

 private:
  std::map<LocalTime, HourCount> hours_;
  int total_in_network_ = 0;
  int total_scheduled_ = 0;
  int peak_ = 0;
};

struct AirportTraffic {
  Traffic departures;
  Traffic arrivals;
};

/// Thesis 3.2.1: a shortfall hits every airline in proportion. Spare room is shared by `share`, that of the whole day,
/// so that an hour in which the airline has no flights can still take a late one.
int share_of_capacity(int capacity, int all_scheduled, int own, double share) {
  all_scheduled = std::max(all_scheduled, own);
  if (all_scheduled > capacity) {
    return static_cast<int>(std::lround(1.0 * own * capacity / all_scheduled));
  }
  return own + static_cast<int>(std::ceil((capacity - all_scheduled) * share));
}

/// One airport's departures or arrivals on one day, and what the table says of them.
class Side {
 public:
  Side(const Traffic& traffic, const RateTable& rates, HourlyRate HourlyRates::*side, StationId station, Date date,
       Minutes shift)
      : traffic_(traffic), rates_(rates), side_(side), station_(station), shift_(shift) {
    int all_scheduled = 0;
    for (LocalTime hour = midnight(date); hour < midnight(date) + kDay; hour += kHour) {
      all_scheduled += rate(hour - shift).scheduled.value_or(0);
    }
    share_ = 1.0 * traffic.total_in_network() / std::max({1, all_scheduled, traffic.total_in_network()});
  }

  [[nodiscard]] std::optional<int> capacity(LocalTime hour, bool is_busy) const {
    if (const HourlyRate found = rate(hour); found.capacity) {
      return share_of_capacity(*found.capacity, found.scheduled.value_or(0), traffic_.at(hour).in_network, share_);
    }
    return is_busy ? std::optional(std::min(kMaxCount, traffic_.capacity_as_flown(hour))) : std::nullopt;
  }

 private:
  [[nodiscard]] HourlyRate rate(LocalTime hour) const {
    const auto found = rates_.find({station_, hour + shift_});
    return found == rates_.end() ? HourlyRate() : found->second.*side_;
  }

  const Traffic& traffic_;
  const RateTable& rates_;
  HourlyRate HourlyRates::*side_;
  StationId station_;
  Minutes shift_;  ///< From the network's day to that of the history.
  double share_ = 1;
};

std::set<AirportId> busiest_airports(const Table<AirportId, AirportTraffic>& traffic) {
  std::vector<AirportId> airports;
  for (const AirportId airport : traffic.ids()) {
    airports.push_back(airport);
  }
  std::ranges::stable_sort(airports, {},
                           [&](AirportId airport) { return -traffic[airport].departures.total_in_network(); });
  airports.resize(std::min(airports.size(), kBusiestAirports));
  return {airports.begin(), airports.end()};
}

/// ASPM names some airports by their ICAO codes.
StationId station_in_rate_table(const Records& records, std::string_view text) {
  const StationId station = records.find_station(text);
  return !station.valid() && text.size() == 4 && (text.front() == 'K' || text.front() == 'P')
             ? records.find_station(text.substr(1))
             : station;
}

/// ASPM's downloads have the month and the day apart.
Date read_rate_date(TableReader& row) {
  if (row.has("date")) {
    return row.timestamp("date").value_or(Timestamp()).date;
  }
  const int month = row.integer("YYYYMM", kFirstYear * 100, kLastYear * 100);
  const std::chrono::year_month_day date =
      std::chrono::year{month / 100} / (month % 100) / row.integer("DAYNUM", 1, 31);
  if (!date.ok()) {
    row.reject("DAYNUM", fmt::format("is no day of {}", month), "correct the row, or delete it");
  }
  return Date{date};
}

TableReader open_rate_table(const Source& source, Diagnostics& diagnostics) {
  TableReader row(source,
                  {{"airport", true, {"facility", "locid"}},
                   {"hour", true, {"local_hour", "hr_local"}},
                   {"adr", true, {"departure_capacity", "departure_rate", "dep_rate"}},
                   {"aar", true, {"arrival_capacity", "arrival_rate", "efficiency_aar", "capacity_aar", "arr_rate"}},
                   {"date", false, {"yyyymmdd"}},
                   {"YYYYMM", false},
                   {"DAYNUM", false},
                   {"scheduled_departures", false, {"oag_dep", "oag_departures", "sch_dep"}},
                   {"scheduled_arrivals", false, {"oag_arr", "oag_arrivals", "sch_arr"}}},
                  diagnostics, kMaxRows, {.refuses_missing_columns = false});
  std::vector<std::string> missing;
  for (const auto& [column, in_aspm] : {std::pair("airport", "LOCID"), std::pair("hour", "HR_LOCAL"),
                                        std::pair("adr", "DEP_RATE"), std::pair("aar", "ARR_RATE")}) {
    if (!row.has(column)) {
      missing.push_back(fmt::format("{} (or {})", column, in_aspm));
    }
  }
  if (!row.has("date") && !(row.has("YYYYMM") && row.has("DAYNUM"))) {
    missing.emplace_back("date (or YYYYMM and DAYNUM)");
  }
  if (!missing.empty()) {
    throw InputError(row.file(), row.line(), "has no column " + name_list(missing),
                     "add them, or download the hourly table again");
  }
  // Demand counts a waiting flight again in every hour, so it does not stand for the flights that were scheduled.
  row.warn_of_unknown_columns();
  return row;
}

}  // namespace

RateTable read_rate_table(const Source& source, const Records& records, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  TableReader row = open_rate_table(source, diagnostics);
  if (!row.has("scheduled_departures") || !row.has("scheduled_arrivals")) {
    row.warn(
        "lacks scheduled_departures or scheduled_arrivals, so only the flights in the on-time files share the capacity",
        "add those columns to count all traffic");
  }
  const auto count = [&](std::string_view column) {
    return row.missing(column) ? std::nullopt : std::optional(row.integer(column, 0, kMaxCount));
  };
  RateTable rates;
  while (row.next()) {
    const StationId station = station_in_rate_table(records, row.text("airport"));
    if (!station.valid() || row.blank("hour")) {  // Also the lines of totals.
      continue;
    }
    const Date date = read_rate_date(row);
    const StationHour hour{station, midnight(date) + row.integer("hour", 0, 23) * kHour};
    const auto in_files = records.all_movements.find(hour);
    const Movements known = in_files == records.all_movements.end() ? Movements() : in_files->second;
    const HourlyRates value{{count("adr"), count("scheduled_departures").value_or(known.departures)},
                            {count("aar"), count("scheduled_arrivals").value_or(known.arrivals)}};
    // The hour from 1:00 comes twice as the clocks go back.
    if (!rates.emplace(hour, value).second && time_of_day(hour.second) != kHour) {
      row.reject("hour", "is on an earlier line for this airport and date",
                 "give one row an hour, and not one a quarter");
    }
  }
  return rates;
}

std::vector<Capacity> hourly_capacities(const Network& network, Date network_date,
                                        const Table<AirportId, StationId>& stations, std::span<const Operation> day,
                                        const RateTable& rates) {
  const Date date = day.front().date;
  const Minutes shift = midnight(date) - midnight(network_date);
  Table<AirportId, TimeZone> zones;
  std::map<StationId, AirportId> airport_of;
  for (const AirportId airport : stations.ids()) {
    zones.add(TimeZone(network.airports[airport].time_zone));
    airport_of.emplace(stations[airport], airport);
  }
  Table<AirportId, AirportTraffic> traffic(stations.size());
  Time first = kDistantFuture;
  Time last = kDistantPast;
  for (const Flight& flight : network.flights) {
    traffic[flight.origin].departures.add_planned(zones[flight.origin].to_local(flight.departure));
    traffic[flight.destination].arrivals.add_planned(zones[flight.destination].to_local(flight.arrival));
    first = std::min(first, flight.departure);
    last = std::max(last, flight.arrival);
  }
  for (const Operation& flight : day) {
    if (const auto origin = airport_of.find(flight.origin); origin != airport_of.end()) {
      traffic[origin->second].departures.add_real(
          flight.local_departure - shift, flight.cancelled ? std::nullopt : std::optional(flight.departure_delay));
    }
    if (const auto destination = airport_of.find(flight.destination); destination != airport_of.end()) {
      traffic[destination->second].arrivals.add_real(flight.local_arrival - shift, flight.arrival_delay);
    }
  }
  last = std::min(last + network.rules.max_delay_minutes, first + 2 * kDay);

  const std::set<AirportId> busiest = busiest_airports(traffic);
  std::vector<Capacity> capacities;
  for (const AirportId airport : stations.ids()) {
    const Side departures(traffic[airport].departures, rates, &HourlyRates::departures, stations[airport], date, shift);
    const Side arrivals(traffic[airport].arrivals, rates, &HourlyRates::arrivals, stations[airport], date, shift);
    const TimeZone& zone = zones[airport];
    const bool is_busy = busiest.contains(airport);
    for (LocalTime hour = hour_of(zone.to_local(first)); hour < zone.to_local(last); hour += kHour) {
      const Capacity capacity{airport, zone.to_utc(hour).first, zone.to_utc(hour + kHour).first,
                              departures.capacity(hour, is_busy), arrivals.capacity(hour, is_busy)};
      if (capacity.from < capacity.to && (capacity.departures || capacity.arrivals)) {
        capacities.push_back(capacity);
      }
    }
  }
  return capacities;
}

}  // namespace irops::bts
