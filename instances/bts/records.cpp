#include "instances/bts/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <unordered_map>

#include "instances/bts/on_time_columns.hpp"
#include "instances/bts/row_times.hpp"
#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

bool read_flag(TableReader& row, std::string_view column) {
  return !is_missing(row.text(column)) && row.yes_no(column);
}

/// The files have had 0, 000000, UNKNOW and NKNO for an unknown tail. Every real one has a digit from 1 to 9.
std::string real_tail(std::string_view text) {
  std::string tail = plain_code(text.substr(0, kMaxNameBytes));
  return tail.find_first_of("123456789") == std::string::npos ? "" : tail;
}

/// Kaggle's set of 2015 has these for October.
bool is_airport_id(std::string_view text) {
  constexpr std::size_t kDigits = 5;
  return text.size() == kDigits && std::ranges::all_of(text, is_digit);
}

/// The reading of a date such as 1/2/2022 that agrees with the row's Month or DayofMonth, if just one does.
std::optional<Date> date_by_its_parts(const TableReader& row) {
  const std::optional<double> month = parse_number(row.text("Month"), DecimalMark::point);
  const std::optional<double> day = parse_number(row.text("DayofMonth"), DecimalMark::point);
  std::optional<Date> found;
  for (const DateOrder order : {DateOrder::month_first, DateOrder::day_first}) {
    const std::optional<Timestamp> stamp = parse_timestamp(row.text("FlightDate"), order);
    if (stamp && (month || day)) {
      const std::chrono::year_month_day parts{stamp->date};
      if ((!month || *month == static_cast<unsigned>(parts.month())) &&
          (!day || *day == static_cast<unsigned>(parts.day()))) {
        found = stamp->date;
      }
    }
  }
  return found;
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
    records_.files.push_back(source.name);
    TableReader row = open_on_time_table(source, !selection_.date, diagnostics_);
    date_text_.clear();
    for (row_matters_ = true; row.next(); row_matters_ = true) {
      read_row(row);
    }
  }

  Records finish() && {
    repairs_.report(diagnostics_);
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
    warn_of_lone_dates();
    return std::move(records_);
  }

 private:
  /// A day with none other near it has most likely a mistyped year.
  void warn_of_lone_dates() const {
    const std::vector<FlightRecord>& selected = records_.selected;
    for (std::size_t begin = 0, end = 0; begin < selected.size(); begin = end) {
      const FlightRecord& first = selected[begin];
      while (end < selected.size() && selected[end].date == first.date) {
        ++end;
      }
      if (2 * (end - begin) < selected.size() &&
          (begin == 0 || first.date - selected[begin - 1].date > kFarFromTheRest) &&
          (end == selected.size() || selected[end].date - first.date > kFarFromTheRest)) {
        diagnostics_.warning({records_.files[first.file], first.line,
                              "the date " + format_date(first.date) + " is far from every other", "check its year"});
      }
    }
  }

  Date read_date(TableReader& row) {
    if (row.missing("FlightDate") && row.has("Year") && row.has("Month") && row.has("DayofMonth")) {
      const int year = row.integer("Year", kFirstYear, TimeZone::kLastYear);
      const int month = row.integer("Month", 1, 12);
      const std::chrono::year_month_day date = std::chrono::year{year} / month / row.integer("DayofMonth", 1, 31);
      if (!date.ok()) {
        row.reject("DayofMonth", "is not in that month", "correct the row, or delete it");
      }
      return Date{date};
    }
    // Rows come in long runs of one date. BTS puts the month first, and marks such dates with 12:00:00 AM.
    if (const std::string_view text = row.text("FlightDate");
        text != date_text_ || text.empty() || row.text("Month") != month_text_) {
      month_text_ = row.text("Month");
      if (const std::optional<Date> date = date_by_its_parts(row)) {
        date_text_ = text;
        return date_ = *date;
      }
      const auto stamp =
          row.timestamp("FlightDate", text.ends_with("AM") ? DateOrder::month_first : DateOrder::unknown);
      date_ = stamp ? stamp->date : Date();
      date_text_ = stamp ? text : "";
      if (stamp && (!row.missing("DayofMonth") || parse_number(month_text_, DecimalMark::point))) {
        date_text_.clear();
        if (row_matters_) {
          repairs_.note(row.file(), row.line(), "Month or DayofMonth contradicts FlightDate, which is kept");
        }
      }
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
    const ScheduledClocks clocks = read_scheduled_clocks(row, row_matters_ ? &repairs_ : nullptr);
    times.departure = midnight(date) + clocks.departure.value_or(Minutes{0});
    times.arrival_clock = clocks.arrival;
    times.elapsed = clocks.elapsed;
    if (!clocks.departure || (!times.arrival_clock && !times.elapsed)) {
      if (row_matters_) {
        repairs_.note(row.file(), row.line(),
                      "the scheduled times are blank or 0 and cannot be rebuilt, so the rows are left out",
                      "fill them in to keep them");
      }
      row.mark_unsound();
    }
    return times;
  }

  FlightRecord read_record(TableReader& row, Date date, const Timetable& times) {
    FlightRecord record;
    record.date = date;
    record.timetable = times;
    record.file = records_.files.size() - 1;
    record.line = row.line();
    constexpr std::string_view kNumber = "Flight_Number_Reporting_Airline";
    record.number = row.missing(kNumber) ? 0 : row.integer(kNumber, 0, kMaxCount);
    record.tail = real_tail(row.text("Tail_Number"));
    const Delays delays = read_delays(row, repairs_);
    record.departure_delay = delays.departure;
    record.arrival_delay = delays.arrival;
    record.actual_departure_clock = row.has("DepDelay") ? std::nullopt : read_clock(row, "DepTime");
    record.actual_arrival_clock = row.has("ArrDelay") ? std::nullopt : read_clock(row, "ArrTime");
    record.diverted = read_flag(row, "Diverted");
    const bool tells_departures = row.has("DepDelay") || row.has("DepTime") || row.has("DepDelayMinutes");
    const bool never_left = tells_departures && !record.departure_delay && !record.actual_departure_clock;
    const bool never_arrived = !is_missing(row.text("DivReachedDest")) && !read_flag(row, "DivReachedDest");
    record.cancelled =
        row.has("Cancelled") ? read_flag(row, "Cancelled") : never_left || !is_missing(row.text("CancellationCode"));
    record.cancelled = record.cancelled || (record.diverted && never_arrived);
    return record;
  }

  void read_row(TableReader& row) {
    const std::string_view carrier = row.text("Reporting_Airline");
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
      const Date first = selection_.date.value_or(date);
      row_matters_ = first <= date && date <= selection_.last_date.value_or(first);
    }
    if (is_airport_id(row.text("Origin")) || is_airport_id(row.text("Dest"))) {
      if (row_matters_) {
        repairs_.note(row.file(), row.line(), "the airports have numbers for codes, so the rows are left out",
                      "download those days from BTS with the fields Origin and Dest");
      }
      return;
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
                       "import fewer files or days at a time");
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
          records_.first_file(), 0, fault + (selection_.date ? " on " + format_date(*selection_.date) : " with times"),
          fmt::format("its flights there run from {} to {}", format_date(first_date_), format_date(last_date_)));
    }
    std::string known;
    for (const std::string& carrier : carriers_) {
      known += " " + carrier;
    }
    throw InputError(records_.first_file(), 0, fault,
                     known.empty() ? "they have no rows, so download them again" : "choose from" + known);
  }

  static constexpr int kMaxStations = 10'000;  ///< The United States has under 400 in these files.
  static constexpr std::size_t kMostCarriersListed = 40;

  const Selection& selection_;
  std::string carrier_;
  bool row_matters_ = true;  ///< A bad row of another carrier or day is skipped.
  Diagnostics diagnostics_;
  Records records_;
  Repairs repairs_;
  std::unordered_map<std::uint64_t, std::size_t> sample_positions_;
  std::string carrier_text_;
  bool is_carrier_ = false;
  std::string date_text_;
  std::string month_text_;
  Date date_;
  std::set<std::string> carriers_;
  Date first_date_ = Date::max();
  Date last_date_ = Date::min();
};

}  // namespace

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
