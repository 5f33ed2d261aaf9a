#include "instances/tables/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "instances/tables/text.hpp"
#include "instances/tables/workbook.hpp"

namespace irops {

namespace {

/// What a spreadsheet shows in place of a value that it could not work out.
bool is_spreadsheet_error(std::string_view text) {
  constexpr std::array<std::string_view, 6> kErrors{"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", kUncalculated};
  return text.starts_with('#') && std::ranges::count(kErrors, text) > 0;
}

/// The instant of a date and clock, with no regard to changes of the clocks.
Time rough_instant(const Timestamp& stamp, const std::optional<TimeZone>& zone) {
  const LocalTime local = midnight(stamp.date) + stamp.clock.value_or(Minutes{0});
  return zone && !stamp.offset ? zone->to_utc(local).second
                               : Time{local.time_since_epoch() - stamp.offset.value_or(Minutes{0})};
}

/// The day of a time that has only a clock.
Date day_of_clock(Timestamp stamp, const std::optional<TimeZone>& zone, Date day, std::optional<Time> after) {
  if (stamp.day_mark || !after) {
    return day + std::chrono::days{stamp.day_mark.value_or(0)};
  }
  // Clocks are up to 26 hours apart across the date line.
  stamp.date = date_of(LocalTime{after->time_since_epoch()}) - std::chrono::days{2};
  while (rough_instant(stamp, zone) <= *after) {
    ++stamp.date;
  }
  return stamp.date;
}

}  // namespace

TableReader::TableReader(Source source, std::vector<Column> columns, Diagnostics& diagnostics, std::size_t max_rows,
                         const HeaderOptions& header)
    : source_(std::move(source)),
      columns_(std::move(columns)),
      diagnostics_(diagnostics),
      header_(header),
      csv_(source_, columns_, diagnostics, header),
      max_rows_(max_rows),
      surveyed_marks_(columns_.size()),
      date_order_(diagnostics.options().date_order) {
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    utc_.push_back(columns_[column].is_time && csv_.heading_says_utc(column));
  }
}

void TableReader::warn_of_unknown_columns(std::string_view familiar) {
  constexpr std::size_t kMostNamed = 100;
  watches_unnamed_columns_ = true;
  std::vector<std::string> unknown;
  std::string remedy = "nothing in such a column has any effect";
  for (const std::string& heading : csv_.unknown_headings()) {
    bool is_familiar = false;
    for (std::string_view words = familiar; !words.empty() && !is_familiar;) {
      is_familiar = fold(heading).starts_with(take_word(words));
    }
    if (is_familiar) {
      continue;
    }
    unknown.push_back(quote(heading));
    Nearest nearest(heading);
    for (std::size_t column = 0; column < columns_.size() && unknown.size() <= kMostNamed; ++column) {
      if (!csv_.has(column)) {
        nearest.consider(columns_[column].name);
      }
    }
    if (nearest.close()) {
      remedy = fmt::format("if {} is meant for {}, rename that column", quote(heading), nearest.best());
    }
  }
  if (unknown.size() == 1) {
    warn(fmt::format("the column {} is unknown, and is passed over", unknown.front()), remedy);
  } else if (!unknown.empty()) {
    warn(fmt::format("the columns {} are unknown, and are passed over", name_list(unknown, kMostNamed)), remedy);
  }
}

InputError TableReader::too_many_rows(std::size_t line) const {
  return {file(), line, fmt::format("has more than the limit of {} rows", max_rows_),
          "split the horizon into shorter ones"};
}

void TableReader::require_rows_within_limit() const {
  std::size_t rows = 0;
  survey([&](const CsvReader& row) {
    if (++rows > max_rows_) {
      throw too_many_rows(row.line());
    }
    return false;
  });
}

bool TableReader::next() {
  // Counting rows is many times quicker than keeping them, so a long table is counted before much of it is kept.
  constexpr std::size_t kRowsBeforeCounting = 50'000;
  if (!csv_.next()) {
    return false;
  }
  if (++rows_ > max_rows_) {
    throw too_many_rows(line());
  }
  if (rows_ == kRowsBeforeCounting && max_rows_ <= kMaxRows) {
    require_rows_within_limit();
  }
  if (const std::size_t position = watches_unnamed_columns_ ? csv_.cell_without_heading() : 0) {
    watches_unnamed_columns_ = false;
    warn(fmt::format("column {} has no heading, and is passed over", position), "give it one if it matters");
  }
  sound_ = true;
  if (csv_.overflows()) {
    fail("the row has more cells than the header",
         fmt::format("put quotation marks round any cell that holds {}", quote(std::string(1, csv_.delimiter()))));
  }
  return true;
}

std::size_t TableReader::index_of(std::string_view column) const {
  // Most names differ in length or in their first letter, which spares a call to compare the rest.
  const auto found = std::ranges::find_if(columns_, [&](const Column& known) {
    return known.name.size() == column.size() && known.name.front() == column.front() && known.name == column;
  });
  if (found == columns_.end()) {
    throw std::logic_error("undeclared column " + std::string(column));
  }
  return static_cast<std::size_t>(found - columns_.begin());
}

void TableReader::fail(const std::string& fault, const std::string& remedy) {
  sound_ = false;
  diagnostics_.error({file(), line(), fault, remedy});
}

void TableReader::warn(const std::string& fault, const std::string& remedy) const {
  diagnostics_.warning({file(), line(), fault, remedy});
}

void TableReader::reject(std::string_view column, std::string_view fault, std::string_view remedy) {
  if (text(column) == kUncalculated) {
    fail(fmt::format("{} is a formula that has never been worked out", column),
         "open the workbook in a spreadsheet program, and save it");
    return;
  }
  fail(blank(column) ? fmt::format("{} is blank", column) : fmt::format("{} {} {}", column, quote(text(column)), fault),
       std::string(remedy));
}

std::string_view TableReader::name(std::string_view column) {
  const std::string_view value = unescape_formula(text(column));
  if (value.empty() || value.size() > kMaxNameBytes || std::ranges::any_of(value, is_control)) {
    reject(column, "is not a name", fmt::format("give a name of 1 to {} bytes, on one line", kMaxNameBytes));
    return {};
  }
  if (is_spreadsheet_error(value)) {
    reject(column, "is a spreadsheet's error", "mend the formula, or type the name");
    return {};
  }
  return value;
}

void TableReader::survey(const std::function<bool(const CsvReader&)>& settles) const {
  const Diagnostics unheard = diagnostics_.unheard();
  CsvReader again(source_, columns_, unheard, header_);
  while (again.next() && !settles(again)) {
  }
}

DecimalMark TableReader::decimal_mark(std::size_t column) {
  if (diagnostics_.options().decimal_mark != DecimalMark::unknown) {
    return diagnostics_.options().decimal_mark;
  }
  std::optional<DecimalMark>& mark = surveyed_marks_[column];
  if (!mark) {
    mark = DecimalMark::unknown;
    survey([&](const CsvReader& row) {
      const bool point = parse_number(row.cell(column), DecimalMark::point).has_value();
      if (point != parse_number(row.cell(column), DecimalMark::comma).has_value()) {
        mark = point ? DecimalMark::point : DecimalMark::comma;
      }
      return mark != DecimalMark::unknown;
    });
  }
  return *mark;
}

double TableReader::number(std::string_view column, double least, double most) {
  const std::string_view cell = text(column);
  const auto within = [&](std::optional<double> value) { return value && *value >= least && *value <= most; };
  const std::optional<double> with_point = parse_number(cell, DecimalMark::point);
  // Between commas, a point is the format's own decimal mark.
  const bool plain = with_point && csv_.delimiter() == ',' && cell.find(',') == std::string_view::npos &&
                     diagnostics_.options().decimal_mark != DecimalMark::comma;
  const std::optional<double> with_comma = plain ? with_point : parse_number(cell, DecimalMark::comma);
  std::optional<double> value = within(with_point) ? with_point : with_comma;
  if (within(with_point) && within(with_comma) && with_point != with_comma) {
    const DecimalMark mark = decimal_mark(index_of(column));
    if (mark == DecimalMark::unknown) {
      reject(column, fmt::format("could be {} or {}", *with_point, *with_comma),
             "settle it with --decimal point or --decimal comma");
      return least;
    }
    value = mark == DecimalMark::point ? with_point : with_comma;
  }
  if (!within(value)) {
    reject(column, with_point || with_comma ? "is out of range" : "is not a number",
           fmt::format("give a number from {} to {}", least, most));
    return least;
  }
  return *value;
}

int TableReader::integer(std::string_view column, int least, int most) {
  const std::string_view cell = text(column);
  int plain = 0;
  const std::from_chars_result result = std::from_chars(cell.begin(), cell.end(), plain);
  const std::string_view rest(result.ptr, cell.end());
  if (result.ec == std::errc() && (rest.empty() || rest == ".00") && plain >= least && plain <= most) {
    return plain;
  }
  const double value = number(column, least, most);
  if (value != std::floor(value)) {
    reject(column, "is not a whole number", "round it");
  }
  return static_cast<int>(value);
}

bool TableReader::yes_no(std::string_view column) {
  const std::optional<bool> value = parse_yes_no(text(column));
  if (!value) {
    reject(column, "is neither yes nor no", "write yes or no");
  }
  return value.value_or(false);
}

DateOrder TableReader::date_order() {
  if (date_order_ == DateOrder::unknown && !std::exchange(surveyed_dates_, true)) {
    survey([&](const CsvReader& row) {
      for (std::size_t column = 0; column < columns_.size() && date_order_ == DateOrder::unknown; ++column) {
        const bool day_first = parse_timestamp(row.cell(column), DateOrder::day_first).has_value();
        if (day_first != parse_timestamp(row.cell(column), DateOrder::month_first).has_value()) {
          date_order_ = day_first ? DateOrder::day_first : DateOrder::month_first;
        }
      }
      return date_order_ != DateOrder::unknown;
    });
  }
  return date_order_;
}

std::optional<Timestamp> TableReader::timestamp(std::string_view column, DateOrder customary) {
  const std::optional<Timestamp> day_first = parse_timestamp(text(column), DateOrder::day_first);
  const std::optional<Timestamp> month_first = parse_timestamp(text(column), DateOrder::month_first);
  if (!day_first && !month_first) {
    reject(column, "is not a date and time",
           fmt::format("write it as 2008-01-18T13:05Z, with a year from {} to {}", kFirstYear, kLastYear));
    return std::nullopt;
  }
  if (day_first == month_first) {
    return day_first;
  }
  if (date_order_ == DateOrder::unknown && !(day_first && month_first)) {
    date_order_ = day_first ? DateOrder::day_first : DateOrder::month_first;
  }
  const DateOrder order = date_order() == DateOrder::unknown ? customary : date_order_;
  const std::optional<Timestamp>& chosen = order == DateOrder::day_first ? day_first : month_first;
  if (order == DateOrder::unknown && day_first && month_first) {
    reject(column, fmt::format("could be {} or {}", format_date(day_first->date), format_date(month_first->date)),
           "settle it with --date-order dmy or --date-order mdy");
    return std::nullopt;
  }
  if (!chosen) {
    reject(column,
           fmt::format("cannot have the {} first, as other dates or --date-order do", day_first ? "month" : "day"),
           "write all dates one way");
  }
  return chosen;
}

bool TableReader::apply_day_mark(std::string_view column, Timestamp& stamp, const std::optional<TimeZone>& zone,
                                 const TimeContext& context) {
  const int mark = stamp.day_mark.value_or(0);
  const std::chrono::days days{mark};
  // Where the airport's clocks are just that far from UTC, +1 is its offset, unless the time would then be too early.
  const Time as_written = rough_instant(stamp, zone);
  if (zone && !stamp.offset && zone->offset(as_written) == std::chrono::hours{mark} &&
      as_written > context.after.value_or(kDistantPast)) {
    return true;
  }
  if (!context.day) {
    if (!std::exchange(warned_of_day_marks_, true)) {
      warn(fmt::format("{} {} is read as on {}, since {:+} marks another day", column, quote(text(column)),
                       format_date(stamp.date + days), mark),
           fmt::format("write the date that is meant, or {:+03}:00 for a zone", mark));
    }
  } else if (stamp.date != *context.day && stamp.date != *context.day + days) {
    reject(column, fmt::format("is not {:+} day from {}", mark, format_date(*context.day)),
           fmt::format("write the date that is meant without the mark, or {:+03}:00 for a zone", mark));
    return false;
  }
  stamp.date = context.day.value_or(stamp.date) + days;
  return true;
}

Time TableReader::time(std::string_view column, const std::optional<TimeZone>& zone, std::string_view no_zone_remedy,
                       const TimeContext& context) {
  std::optional<Timestamp> stamp = context.may_be_clock ? parse_clock(text(column)) : std::nullopt;
  const bool is_clock = stamp.has_value();
  stamp = is_clock ? stamp : timestamp(column);
  if (!stamp) {
    return {};
  }
  if (!stamp->offset && (context.utc || heading_says_utc(column))) {
    stamp->offset = Minutes{0};
  }
  if (is_clock && !context.day) {
    sound_ = false;  // What is wrong with the row's date has been reported.
    return {};
  }
  if (is_clock) {
    stamp->date = day_of_clock(*stamp, zone, *context.day, context.after);
  } else if (stamp->day_mark && !apply_day_mark(column, *stamp, zone, context)) {
    return {};
  }
  if (!stamp->clock) {
    reject(column, "has no time of day", "write it as 2008-01-18T13:05Z");
    return {};
  }
  if (stamp->drops_seconds && !std::exchange(warned_of_seconds_, true)) {
    warn(fmt::format("{} {} has seconds, which are dropped here and below", column, quote(text(column))),
         "give times to the minute");
  }
  const LocalTime local = midnight(stamp->date) + *stamp->clock;
  if (stamp->offset) {
    return Time{local.time_since_epoch() - *stamp->offset};
  }
  if (zone) {
    return local_to_utc(column, local, *zone);
  }
  if (sound_) {  // Otherwise the airport itself has been reported.
    reject(column, "has no zone", no_zone_remedy);
  }
  return {};
}

Time TableReader::local_to_utc(std::string_view column, LocalTime local, const TimeZone& zone) {
  const Instants instants = zone.to_utc(local);
  const RepeatedTime choice = diagnostics_.options().repeated_time;
  if (std::chrono::year_month_day{date_of(local)}.year() > std::chrono::year{TimeZone::kLastYear}) {
    reject(column, "is a local time beyond the clock changes known", "add a zone, such as Z or -05:00");
  } else if (instants.skipped) {
    reject(column, "does not exist, as the clocks go forward then", "correct it, or add a zone such as -05:00");
  } else if (instants.first != instants.second && choice == RepeatedTime::unknown) {
    reject(column, "occurs twice, as the clocks go back then",
           "add a zone such as -05:00, or settle it with --repeated-time first or --repeated-time second");
  }
  return choice == RepeatedTime::second ? instants.second : instants.first;
}

}  // namespace irops
