#include "instances/bts/airport_zones.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <queue>

#include "instances/folders/readers.hpp"
#include "instances/schedules/known_airports.hpp"
#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

struct Landmarks {
  std::string_view zone;
  std::string_view airports;
};

/// Elapsed times give only the differences between clocks, so some airports must be known. Where two zones fit the
/// files equally well, as Denver's and Arizona's do in winter, the earlier here is taken; the times are the same.
constexpr std::array<Landmarks, 12> kLandmarks{{
    {"America/New_York", "ATL BOS BWI CLT DCA DTW EWR FLL IAD JFK LGA MCO MIA PHL"},
    {"America/Chicago", "DAL DFW HOU IAH MDW MEM MSP ORD STL"},
    {"America/Denver", "ABQ DEN SLC"},
    {"America/Los_Angeles", "LAS LAX OAK PDX SAN SEA SFO"},
    {"America/Phoenix", "AZA FLG PHX PRC TUS YUM"},
    {"America/Anchorage", "ANC FAI JNU"},
    {"Pacific/Honolulu", "HNL ITO KOA LIH OGG"},
    {"America/Puerto_Rico", "BQN PSE SJU STT STX"},
    {"America/Adak", "ADK"},
    {"Pacific/Guam", "GUM SPN"},
    {"Pacific/Pago_Pago", "PPG"},
    {"America/Indiana/Indianapolis", ""},  // It kept no summer time before 2006.
}};

struct NamedZone {
  std::string name;
  TimeZone zone;
};

std::vector<NamedZone> candidate_zones() {
  std::vector<NamedZone> zones;
  const auto add = [&](const std::string& name) { zones.push_back({name, TimeZone(name)}); };
  for (const Landmarks& landmarks : kLandmarks) {
    add(std::string(landmarks.zone));
  }
  for (int hours_behind = -12; hours_behind < 12; ++hours_behind) {
    add(fmt::format("Etc/GMT{:+}", hours_behind));
  }
  return zones;
}

bool clocks_agree(const Timetable& times, const TimeZone& origin, const TimeZone& destination) {
  const Time arrival = origin.to_utc(times.departure).first + times.elapsed.value_or(Minutes{0});
  return time_of_day(destination.to_local(arrival)) == times.arrival_clock.value_or(Minutes{0}) % kDay;
}

using Zones = Table<StationId, std::optional<NamedZone>>;

/// Spreads known zones along routes. Flights vote, since a few rows of every file are wrong.
class ZoneFinder {
 public:
  explicit ZoneFinder(const Records& records) : candidates_(candidate_zones()), samples_(records.stations.size()) {
    for (const ClockSample& sample : records.clock_samples) {
      samples_[sample.timetable.origin].push_back(&sample);
      samples_[sample.timetable.destination].push_back(&sample);
    }
  }

  [[nodiscard]] bool has_samples(StationId station) const { return !samples_[station].empty(); }

  /// Settles every airport that is linked to one of `known`, those with most votes first. Returns the votes won.
  int spread(Zones& zones, const std::vector<StationId>& known) const {
    Table<StationId, std::vector<int>> votes(zones.size());
    Queue queue;
    for (const StationId station : known) {
      vote_from(station, zones, votes, queue);
    }
    int won = 0;
    while (!queue.empty()) {
      const StationId station = queue.top().second;
      queue.pop();
      if (!zones[station]) {
        const auto best = std::ranges::max_element(votes[station]);
        won += *best;
        zones[station] = candidates_[static_cast<std::size_t>(best - votes[station].begin())];
        vote_from(station, zones, votes, queue);
      }
    }
    return won;
  }

  /// Where no linked airport is known, takes the first zone for this one that lets the most flights fit.
  void assume(Zones& zones, StationId station) const {
    Zones best;
    int most_won = -1;
    for (std::size_t candidate = 0; candidate < kLandmarks.size(); ++candidate) {
      Zones trial = zones;
      trial[station] = candidates_[candidate];
      if (const int won = spread(trial, {station}); won > most_won) {
        most_won = won;
        best = std::move(trial);
      }
    }
    zones = std::move(best);
  }

 private:
  using Queue = std::priority_queue<std::pair<int, StationId>>;

  void vote_from(StationId station, const Zones& zones, Table<StationId, std::vector<int>>& votes, Queue& queue) const {
    const std::optional<NamedZone>& known = zones[station];
    for (const ClockSample* sample : samples_[station]) {
      const bool outbound = sample->timetable.origin == station;
      const StationId other = outbound ? sample->timetable.destination : sample->timetable.origin;
      if (!known || zones[other]) {
        continue;
      }
      votes[other].resize(candidates_.size());
      for (std::size_t candidate = 0; candidate < candidates_.size(); ++candidate) {
        const TimeZone& zone = candidates_[candidate].zone;
        if (clocks_agree(sample->timetable, outbound ? known->zone : zone, outbound ? zone : known->zone)) {
          votes[other][candidate] += sample->flights;
        }
      }
      queue.emplace(std::ranges::max(votes[other]), other);
    }
  }

  std::vector<NamedZone> candidates_;
  Table<StationId, std::vector<const ClockSample*>> samples_;
};

void read_airport_table(const std::filesystem::path& file, const Records& records, const ReadOptions& options,
                        Table<StationId, Airport>& airports, Zones& zones) {
  Diagnostics diagnostics(options);
  // Some tables have a name under "airport", and an offset under "tz", beside the columns that are wanted.
  TableReader row(unpack_table(file),
                  {{"airport", true, {"iata", "iata_code", "faa", "code"}},
                   {"code", false, {"iata", "iata_code", "faa"}},
                   {"time_zone", false, {"tzone", "tz_database_time_zone", "tz"}},
                   {"turn_minutes", false},
                   {"latitude", false, {"lat"}},
                   {"longitude", false, {"lon", "long"}}},
                  diagnostics);
  if (!row.empty() && !row.has("time_zone") && !row.has("latitude") && !row.has("turn_minutes")) {
    throw InputError(file, row.line(), "the header has no column \"time_zone\"",
                     "it needs the columns airport, time_zone");
  }
  row.warn_of_unknown_columns("name city state country subd alt elevation tz dst icao iata lid");
  FirstLines<StationId> lines(airports.size());
  while (row.next()) {
    const std::string_view column = records.find_station(row.text("airport")).valid() ? "airport" : "code";
    const StationId station = records.find_station(row.text(column));
    if (!lines.claim(row, column, station)) {
      continue;
    }
    read_airport_details(row, airports[station]);
    const std::string name(row.missing("time_zone") ? "" : row.text("time_zone"));
    if (const std::optional<TimeZone> zone = TimeZone::find(name)) {
      zones[station] = {name, *zone};
    } else if (!name.empty()) {
      row.reject("time_zone", "is unknown", "give a name such as America/Chicago, or leave it blank");
    }
  }
}

std::vector<StationId> with_zones(const Zones& zones) {
  std::vector<StationId> stations;
  for (const StationId station : zones.ids()) {
    if (zones[station]) {
      stations.push_back(station);
    }
  }
  return stations;
}

void fill_in(Zones& zones, StationId station, const std::string& name) {
  if (station.valid() && !zones[station]) {
    if (const std::optional<TimeZone> zone = TimeZone::find(name)) {
      zones[station] = {name, *zone};
    }
  }
}

}  // namespace

Table<StationId, Airport> locate_airports(const Records& records, const std::filesystem::path& table,
                                          const Table<AirportId, Airport>& hints, const ReadOptions& options) {
  Table<StationId, Airport> airports(records.stations.size());
  Zones zones(records.stations.size());
  if (!table.empty()) {
    read_airport_table(table, records, options, airports, zones);
  }
  for (auto [zone, codes] : kLandmarks) {
    while (!codes.empty()) {
      fill_in(zones, records.find_station(take_word(codes)), std::string(zone));
    }
  }
  const ZoneFinder finder(records);
  finder.spread(zones, with_zones(zones));
  for (const Airport& hint : hints) {
    fill_in(zones, records.find_station(hint.name), hint.time_zone);
  }
  finder.spread(zones, with_zones(zones));
  for (const StationId station : zones.ids()) {
    fill_in(zones, station, known_airport_zone(records.stations[station]).value_or(""));
  }
  finder.spread(zones, with_zones(zones));

  const std::string remedy = "give a table with the columns airport and time_zone as --airports";
  for (const FlightRecord& record : records.selected) {
    for (const StationId station : {record.timetable.origin, record.timetable.destination}) {
      const std::string& code = airports[station].name = records.stations[station];
      const bool assumed = !zones[station];
      if (assumed && finder.has_samples(station)) {
        finder.assume(zones, station);
      }
      const std::optional<NamedZone>& zone = zones[station];
      if (!zone) {
        throw InputError(records.first_file(), 0,
                         "no flight has both the local and the elapsed times that would tell the time zone of " + code,
                         remedy);
      }
      airports[station].time_zone = zone->name;
      if (assumed) {
        Diagnostics(options).warning(
            {records.first_file(), 0,
             fmt::format("no route links {} to an airport whose zone is known, so it is put in {}", code, zone->name),
             "local times and block times are right; for true UTC, " + remedy});
      }
    }
  }
  return airports;
}

}  // namespace irops::bts
