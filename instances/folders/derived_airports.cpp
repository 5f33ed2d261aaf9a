#include "instances/folders/derived_airports.hpp"

#include <algorithm>
#include <map>

#include "instances/schedules/known_airports.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

struct ServedAirport {
  ObservedOffsets offsets;
  std::map<std::string, int> flights_with;  ///< By the airport at the other end.
  std::optional<std::string> zone;
};

using ServedAirports = std::map<std::string, ServedAirport>;

ServedAirports served_airports(const InputFolder& folder) {
  ServedAirports airports;
  folder.look_ahead("flights.csv", [&](TableReader& row) {
    const auto note = [&](std::string_view here, std::string_view there, std::string_view time) {
      const std::string code(row.name(here));
      if (code.empty()) {
        return;
      }
      ServedAirport& airport = airports[code];
      ++airport.flights_with[std::string(row.name(there))];
      const std::optional<Timestamp> stamp =
          parse_clock(row.text(time)) ? std::nullopt : row.timestamp(time, DateOrder::day_first);
      // A time in UTC tells nothing of the local clocks.
      if (stamp && stamp->clock && stamp->offset && *stamp->offset != Minutes{0}) {
        const LocalTime local = midnight(stamp->date) + *stamp->clock;
        airport.offsets.emplace(Time{local.time_since_epoch() - *stamp->offset}, *stamp->offset);
      }
    };
    note("origin", "destination", "departure");
    note("destination", "origin", "arrival");
  });
  return airports;
}

/// The zone of the airport with a known one that it has most flights with, or else `usual`.
std::string neighbours_zone(const ServedAirport& airport, const ServedAirports& airports, const std::string& usual) {
  std::string zone = usual;
  int most = 0;
  for (const auto& [code, flights] : airport.flights_with) {
    if (const auto other = airports.find(code); other != airports.end() && flights > most) {
      if (const std::optional<std::string>& known = other->second.zone) {
        most = flights;
        zone = *known;
      }
    }
  }
  return zone;
}

}  // namespace

Table<AirportId, Airport> derive_airports(const InputFolder& folder, const Diagnostics& diagnostics) {
  const std::filesystem::path schedule = folder.places() / "flights.csv";
  const std::string& given = diagnostics.options().time_zone;
  if (!given.empty() && !TimeZone::find(given)) {
    throw InputError(schedule, 0, "cannot be read in the unknown zone " + quote(given),
                     "give --time-zone a name such as Europe/Paris or UTC");
  }
  ServedAirports served = served_airports(folder);
  std::map<std::string, int> airports_in_zone;
  std::string commonest = "Etc/UTC";
  for (auto& entry : served) {
    std::optional<std::string>& zone = entry.second.zone;
    zone = given.empty() ? known_airport_zone(plain_code(entry.first)) : given;
    if (!zone && !entry.second.offsets.empty()) {
      zone = zone_with_offsets(entry.first, entry.second.offsets);
    }
    if (zone) {
      const int count = ++airports_in_zone[*zone];
      commonest = count > airports_in_zone[commonest] ? *zone : commonest;
    }
  }
  Table<AirportId, Airport> airports;
  std::vector<std::string> found;
  std::vector<std::string> guessed;
  for (const auto& entry : served) {
    const std::string zone = entry.second.zone.value_or(neighbours_zone(entry.second, served, commonest));
    airports.add({.name = entry.first, .time_zone = zone});
    (entry.second.zone ? found : guessed).push_back(entry.first + " in " + zone);
  }
  const std::string remedy = "add airports.csv to set their zones, or give one for all, such as --time-zone UTC";
  if (!found.empty()) {
    diagnostics.warning({schedule, 0,
                         "there is no airports.csv, so times with no zone are assumed local to " + name_list(found),
                         given.empty() ? remedy : "add airports.csv to give each its own zone"});
  }
  if (!guessed.empty()) {
    diagnostics.warning({schedule, 0,
                         "there is no airports.csv, so these zones are assumed, and local times rest on the guess: " +
                             name_list(guessed),
                         remedy});
  }
  return airports;
}

}  // namespace irops
