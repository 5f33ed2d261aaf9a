#include "instances/bts/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>
#include <unordered_map>

#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

/// Letter case and underscores do not count, so CRSDepTime is also the CRS_DEP_TIME of custom downloads.
std::vector<Column> on_time_columns() {
  return {{"UniqueCarrier",
           true,
           {"Reporting_Airline", "OP_UNIQUE_CARRIER", "Operating_Airline", "OP_CARRIER", "Carrier",
            "IATA_CODE_Reporting_Airline", "MKT_UNIQUE_CARRIER"}},
          {"Origin"},
          {"Dest"},
          {"CRSDepTime"},
          {"FlightDate", false, {"FL_DATE"}},
          {"Year", false},
          {"Month", false},
          {"DayofMonth", false},
          {"CRSArrTime", false},
          {"CRSElapsedTime", false},
          {"FlightNum",
           false,
           {"Flight_Number_Reporting_Airline", "OP_CARRIER_FL_NUM", "FL_NUM", "Flight_Number_Operating_Airline",
            "MKT_CARRIER_FL_NUM"}},
          {"TailNum", false, {"Tail_Number"}},
          {"DepTime", false},
          {"ArrTime", false},
          {"DepDelay", false},
          {"ArrDelay", false},
          {"ActualElapsedTime", false},
          {"Cancelled", false},
          {"CancellationCode", false},
          {"Diverted", false},
          {"DivReachedDest", false},
          {"DivArrDelay", false}};
}

bool is_missing(std::string_view text) {
  return text.empty() || text == "NA" || text == "N/A" || text == "n/a" || text == "NULL" || text == "NaN" ||
         text == "nan";
}

std::optional<Minutes> read_minutes(TableReader& row, std::string_view column) {
  if (is_missing(row.text(column))) {
    return std::nullopt;
  }
  return Minutes{row.integer(column, -kMaxMinutes / 2, kMaxMinutes / 2)};
}

/// 705, 0705, 705.00 or 7:05. 2400 is the midnight that ends the day.
std::optional<Minutes> read_clock(TableReader& row, std::string_view column) {
  const std::string_view text = row.text(column);
  if (is_missing(text)) {
    return std::nullopt;
  }
  if (text.find(':') != std::string_view::npos) {
    if (const auto stamp = parse_timestamp("2000-01-01 " + std::string(text), DateOrder::unknown)) {
      return stamp->clock;
    }
  } else if (is_digit(text.front())) {
    const int hhmm = row.integer(column, 0, 9999);
    if (hhmm % 100 < 60 && hhmm <= 2400) {
      return Minutes{hhmm / 100 * 60 + hhmm % 100};
    }
  }
  row.reject(column, "is not a time", "give hhmm, from 0000 to 2400");
  return std::nullopt;
}

bool read_flag(TableReader& row, std::string_view column) {
  return !is_missing(row.text(column)) && row.yes_no(column);
}

/// The files have had 0, 000000, UNKNOW and NKNO for an unknown tail. Every real one has a digit from 1 to 9.
std::string real_tail(std::string_view text) {
  std::string tail = plain_code(text.substr(0, kMaxNameBytes));
  return tail.find_first_of("123456789") == std::string::npos ? "" : tail;
}

class RecordReader {
 public:
  RecordReader(const Selection& selection, const ReadOptions& options)
      : selection_(selection),
        carrier_(plain_code(selection.carrier)),
        diagnostics_(options, [this](const InputError& error) {
          if (row_matters_) {
            throw InputError(error);
          }
        }) {}

  void read(const Source& source) {
    if (records_.first_file.empty()) {
      records_.first_file = source.name;
    }
    TableReader row(source, on_time_columns(), diagnostics_, std::numeric_limits<std::size_t>::max());
    require_columns(row);
    records_.has_outcomes = records_.has_outcomes && (row.has("ArrDelay") || row.has("ArrTime"));
    date_text_.clear();
    for (row_matters_ = true; row.next(); row_matters_ = true) {
      read_row(row);
    }
  }

  Records finish() && {
    require_selected();
    // Files may overlap, and the result should not hang on the order of their rows.
    const auto identity = [&](const FlightRecord& record) {
      const Timetable& times = record.timetable;
      return std::tie(record.date, times.departure, record.number, records_.stations[times.origin],
                      records_.stations[times.destination]);
    };
    std::vector<FlightRecord>& selected = records_.selected;
    std::stable_sort(selected.begin(), selected.end(), [&](const FlightRecord& left, const FlightRecord& right) {
      return identity(left) < identity(right);
    });
    const auto same = [&](const FlightRecord& left, const FlightRecord& right) {
      return identity(left) == identity(right);
    };
    selected.erase(std::unique(selected.begin(), selected.end(), same), selected.end());
    return std::move(records_);
  }

 private:
  static void require_columns(const TableReader& row) {
    const std::string remedy = "download the file again with that field";
    if (!row.has("Origin")) {
      throw InputError(row.file(), 0, "is empty", "download it again");
    }
    if (!row.has("FlightDate") && !(row.has("Year") && row.has("Month") && row.has("DayofMonth"))) {
      throw InputError(row.file(), row.line(), "has no column FlightDate, nor Year, Month and DayofMonth", remedy);
    }
    if (!row.has("CRSArrTime") && !row.has("CRSElapsedTime")) {
      throw InputError(row.file(), row.line(), "has no column CRSArrTime, nor CRSElapsedTime", remedy);
    }
  }

  Date read_date(TableReader& row) {
    if (!row.has("FlightDate")) {
      const int year = row.integer("Year", kFirstYear, TimeZone::kLastYear);
      const int month = row.integer("Month", 1, 12);
      const std::chrono::year_month_day date = std::chrono::year{year} / month / row.integer("DayofMonth", 1, 31);
      if (!date.ok()) {
        row.reject("DayofMonth", "is not in that month", "correct the row, or delete it");
      }
      return Date{date};
    }
    // Rows come in long runs of one date. BTS puts the month first, and marks such dates with 12:00:00 AM.
    if (const std::string_view text = row.text("FlightDate"); text != date_text_ || text.empty()) {
      const auto stamp =
          row.timestamp("FlightDate", text.ends_with("AM") ? DateOrder::month_first : DateOrder::unknown);
      date_ = stamp ? stamp->date : Date();
      date_text_ = stamp ? text : "";
    }
    return date_;
  }

  StationId read_station(TableReader& row, std::string_view column) {
    const std::string code = plain_code(row.text(column));
    if (code.size() < 3 || code.size() > 4 || code.size() != row.text(column).size()) {
      row.reject(column, "is not an airport", "give a code such as ATL, or delete the row");
      return {};
    }
    const auto [entry, is_new] = records_.station_ids.try_emplace(code, records_.stations.size());
    if (is_new && records_.stations.add(code).index() >= kMaxStations) {
      throw InputError(row.file(), row.line(), fmt::format("names more than {} airports", kMaxStations),
                       "check that this is an on-time file");
    }
    return entry->second;
  }

  Timetable read_timetable(TableReader& row, Date date) {
    Timetable times;
    times.origin = read_station(row, "Origin");
    times.destination = read_station(row, "Dest");
    const std::optional<Minutes> departure = read_clock(row, "CRSDepTime");
    times.departure = midnight(date) + departure.value_or(Minutes{0});
    times.arrival_clock = read_clock(row, "CRSArrTime");
    times.elapsed = read_minutes(row, "CRSElapsedTime");
    if (!times.elapsed) {
      const auto flown = read_minutes(row, "ActualElapsedTime");
      const auto left_late = read_minutes(row, "DepDelay");
      const auto landed_late = read_minutes(row, "ArrDelay");
      times.elapsed =
          flown && left_late && landed_late ? std::optional(*flown + *left_late - *landed_late) : std::nullopt;
    }
    if (times.elapsed && (*times.elapsed <= Minutes{0} || *times.elapsed > kDay)) {
      times.elapsed.reset();
    }
    if (!departure || (!times.arrival_clock && !times.elapsed)) {
      if (row_matters_) {
        row.warn("the flight has no scheduled times, and is left out", "fill them in to keep it");
      }
      row.mark_unsound();
    }
    return times;
  }

  static FlightRecord read_record(TableReader& row, Date date, const Timetable& times) {
    FlightRecord record;
    record.date = date;
    record.timetable = times;
    record.number = is_missing(row.text("FlightNum")) ? 0 : row.integer("FlightNum", 0, kMaxCount);
    record.tail = real_tail(row.text("TailNum"));
    record.departure_delay = read_minutes(row, "DepDelay");
    record.arrival_delay = read_minutes(row, is_missing(row.text("ArrDelay")) ? "DivArrDelay" : "ArrDelay");
    record.actual_departure_clock = row.has("DepDelay") ? std::nullopt : read_clock(row, "DepTime");
    record.actual_arrival_clock = row.has("ArrDelay") ? std::nullopt : read_clock(row, "ArrTime");
    record.diverted = read_flag(row, "Diverted");
    const bool tells_departures = row.has("DepDelay") || row.has("DepTime");
    const bool never_left = tells_departures && !record.departure_delay && !record.actual_departure_clock;
    const bool never_arrived = !is_missing(row.text("DivReachedDest")) && !read_flag(row, "DivReachedDest");
    record.cancelled =
        row.has("Cancelled") ? read_flag(row, "Cancelled") : never_left || !is_missing(row.text("CancellationCode"));
    record.cancelled = record.cancelled || (record.diverted && never_arrived);
    return record;
  }

  void read_row(TableReader& row) {
    const std::string_view carrier = row.text("UniqueCarrier");
    if (carrier != carrier_text_) {
      carrier_text_ = carrier;
      is_carrier_ = plain_code(carrier) == carrier_;
      if (plain_code(carrier).empty()) {
        row.warn("the carrier " + quote(carrier) + " is no code, so the row is left out", "give a code such as WN");
      }
      if (carriers_.size() < kMostCarriersListed && !carrier.empty()) {
        carriers_.insert(quote(carrier));
      }
    }
    row_matters_ = is_carrier_;
    const Date date = read_date(row);
    if (is_carrier_) {
      first_date_ = std::min(first_date_, date);
      last_date_ = std::max(last_date_, date);
      row_matters_ = date == selection_.date.value_or(date);
    }
    const Timetable times = read_timetable(row, date);
    if (!row.sound()) {
      return;
    }
    tally(times);
    if (row_matters_) {
      records_.selected.push_back(read_record(row, date, times));
    }
    if (const std::size_t limit = selection_.date ? kMaxFlights : kMaxRows; records_.selected.size() > limit) {
      throw InputError(row.file(), row.line(), fmt::format("the carrier has more than the limit of {} flights", limit),
                       "import fewer files at a time");
    }
  }

  void tally(const Timetable& times) {
    if (times.arrival_clock && times.elapsed) {
      const Minutes shift = (*times.arrival_clock - time_of_day(times.departure) - *times.elapsed + 2 * kDay) % kDay;
      const auto week = static_cast<std::uint64_t>(date_of(times.departure).time_since_epoch().count() / 7);
      const std::uint64_t route = times.origin.index() * kMaxStations + times.destination.index();
      const std::uint64_t key = (week * kDay.count() + shift.count()) * kMaxStations * kMaxStations + route;
      const auto [entry, is_new] = sample_positions_.try_emplace(key, records_.clock_samples.size());
      if (is_new) {
        records_.clock_samples.push_back({times, 0});
      }
      ++records_.clock_samples[entry->second].flights;
    }
    if (selection_.count_all_movements) {
      ++records_.all_movements[{times.origin, hour_of(times.departure)}].departures;
    }
    if (selection_.count_all_movements && times.arrival_clock) {
      constexpr Minutes kMostGainedWestward{120};
      LocalTime arrival = midnight(date_of(times.departure)) + *times.arrival_clock;
      arrival += arrival < times.departure - kMostGainedWestward ? kDay : Minutes{0};
      ++records_.all_movements[{times.destination, hour_of(arrival)}].arrivals;
    }
  }

  void require_selected() const {
    if (!records_.selected.empty()) {
      return;
    }
    const std::string fault = "the files have no flight of the carrier " + quote(selection_.carrier);
    if (first_date_ <= last_date_) {
      throw InputError(
          records_.first_file, 0, fault + (selection_.date ? " on " + format_date(*selection_.date) : " with times"),
          fmt::format("its flights there run from {} to {}", format_date(first_date_), format_date(last_date_)));
    }
    std::string known;
    for (const std::string& carrier : carriers_) {
      known += " " + carrier;
    }
    throw InputError(records_.first_file, 0, fault,
                     known.empty() ? "they have no rows, so download them again" : "choose from" + known);
  }

  static constexpr int kMaxStations = 10'000;  ///< The United States has under 400 in these files.
  static constexpr std::size_t kMostCarriersListed = 40;

  const Selection& selection_;
  std::string carrier_;
  bool row_matters_ = true;  ///< A bad row of another carrier or day is skipped.
  Diagnostics diagnostics_;
  Records records_;
  std::unordered_map<std::uint64_t, std::size_t> sample_positions_;
  std::string carrier_text_;
  bool is_carrier_ = false;
  std::string date_text_;
  Date date_;
  std::set<std::string> carriers_;
  Date first_date_ = Date::max();
  Date last_date_ = Date::min();
};

}  // namespace

std::string plain_code(std::string_view text) {
  std::string code;
  for (const char c : text) {
    if (is_digit(c) || is_letter(c)) {
      code += c >= 'a' ? static_cast<char>(c - 'a' + 'A') : c;
    }
  }
  return code;
}

StationId Records::find_station(std::string_view code) const {
  const auto found = station_ids.find(plain_code(code));
  return found == station_ids.end() ? StationId() : found->second;
}

std::string flight_prefix(std::string_view carrier) {
  return plain_code(carrier.substr(0, carrier.find('(')));
}

Records read_records(const std::vector<Source>& sources, const Selection& selection, const ReadOptions& options) {
  RecordReader reader(selection, options);
  for (const Source& source : sources) {
    reader.read(source);
  }
  return std::move(reader).finish();
}

Records read_records(const std::vector<std::filesystem::path>& files, const Selection& selection,
                     const ReadOptions& options) {
  std::vector<Source> sources;
  for (const std::filesystem::path& file : files) {
    const std::vector<Source> tables = unpack_tables(file);
    sources.insert(sources.end(), tables.begin(), tables.end());
  }
  return read_records(sources, selection, options);
}

}  // namespace irops::bts
