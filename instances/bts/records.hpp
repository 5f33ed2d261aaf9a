#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "instances/folders/names.hpp"
#include "instances/tables/diagnostics.hpp"
#include "instances/tables/source.hpp"
#include "instances/time_zone.hpp"

namespace irops::bts {

/// An airport of the files, which a network need not have.
using StationId = Id<struct StationTag>;

/// When a flight is due to leave and land, by the clocks at each end.
struct Timetable {
  StationId origin;
  StationId destination;
  LocalTime departure;
  std::optional<Minutes> arrival_clock;  ///< The files do not say on which day.
  std::optional<Minutes> elapsed;
};

/// One row of an on-time file.
struct FlightRecord {
  Date date;
  int number = 0;
  std::string tail;  ///< Empty where the file has none, or a placeholder.
  Timetable timetable;
  std::optional<Minutes> departure_delay;
  std::optional<Minutes> arrival_delay;
  std::optional<Minutes> actual_departure_clock;
  std::optional<Minutes> actual_arrival_clock;
  bool cancelled = false;
  bool diverted = false;
  std::size_t file = 0;  ///< Its position in Records::files.
  std::size_t line = 0;
};

/// A flight that shows how far apart two airports' clocks are, and how many flights of its week say the same.
struct ClockSample {
  Timetable timetable;
  int flights = 0;
};

struct Movements {
  int departures = 0;
  int arrivals = 0;
};

using StationHour = std::pair<StationId, LocalTime>;

/// Which rows to keep. The rest are only tallied, so memory grows with one carrier's flights and not with the files.
struct Selection {
  std::string carrier;
  std::optional<Date> date;  ///< With none, the rows are for a history, and must tell when flights really arrived.
  bool count_all_movements = false;
  std::optional<Date> last_date = {};  ///< With `date`, the end of a range.
};

struct Records {
  std::vector<std::filesystem::path> files;  ///< For messages.
  Table<StationId, std::string> stations;
  NameMap<StationId> station_ids;
  std::vector<FlightRecord> selected;  ///< Never empty, in order of date, without duplicates.
  std::vector<ClockSample> clock_samples;
  std::map<StationHour, Movements> all_movements;  ///< Scheduled by every carrier in the files.

  [[nodiscard]] std::filesystem::path first_file() const { return files.empty() ? "" : files.front(); }
  /// Not valid for an airport that is not in the files.
  [[nodiscard]] StationId find_station(std::string_view code) const;
};

/// Throws InputError for a bad row of the carrier, or if no row is selected.
[[nodiscard]] Records read_records(const std::vector<Source>& sources, const Selection& selection,
                                   const ReadOptions& options);

[[nodiscard]] Records read_records(const std::vector<std::filesystem::path>& files, const Selection& selection,
                                   const ReadOptions& options);

/// What a carrier's flight names start with: PA for the PA(1) that tells one holder of a code from the next.
[[nodiscard]] std::string flight_prefix(std::string_view carrier);

[[nodiscard]] inline LocalTime hour_of(LocalTime time) {
  return std::chrono::floor<std::chrono::hours>(time);
}

}  // namespace irops::bts
