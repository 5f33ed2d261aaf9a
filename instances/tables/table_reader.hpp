#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/limits.hpp"
#include "instances/tables/csv_reader.hpp"
#include "instances/tables/values.hpp"

namespace irops {

/// What the rest of a row tells of one of its times.
struct TimeContext {
  std::optional<Date> day = std::nullopt;    ///< The day from which a mark such as +1 counts.
  std::optional<Time> after = std::nullopt;  ///< An earlier time, such as an arrival's departure.
  /// Whether a time of day will do. It is then the first such time after `after`, or else on `day`.
  bool may_be_clock = false;
  bool utc = false;  ///< A time with no zone is in UTC.
};

/// Reads a table's cells by column name, as names, numbers and times.
/// A bad cell goes to the diagnostics. If those do not throw, the row is marked and a stand-in value is returned.
class TableReader {
 public:
  TableReader(Source source, std::vector<Column> columns, Diagnostics& diagnostics, std::size_t max_rows = kMaxRows,
              const HeaderOptions& header = {});

  /// Names the columns that are passed over, but for those that start like one of the blank-separated `familiar` words.
  void warn_of_unknown_columns(std::string_view familiar = "");

  bool next();

  [[nodiscard]] const std::filesystem::path& file() const { return source_.name; }
  [[nodiscard]] std::size_t line() const { return csv_.line(); }
  /// Whether the row has had no error so far.
  [[nodiscard]] bool sound() const { return sound_; }
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

  [[nodiscard]] bool has(std::string_view column) const { return csv_.has(index_of(column)); }
  [[nodiscard]] std::string_view text(std::string_view column) const { return csv_.cell(index_of(column)); }
  [[nodiscard]] bool blank(std::string_view column) const { return text(column).empty(); }
  /// For a number or a time: blank, or NA and the like.
  [[nodiscard]] bool missing(std::string_view column) const { return is_missing(text(column)); }
  [[nodiscard]] std::string_view heading(std::string_view column) const { return csv_.heading(index_of(column)); }
  [[nodiscard]] bool heading_says_utc(std::string_view column) const { return utc_[index_of(column)]; }
  /// Whether the file has nothing but blanks.
  [[nodiscard]] bool empty() const { return csv_.empty(); }

  std::string_view name(std::string_view column);
  double number(std::string_view column, double least, double most);
  int integer(std::string_view column, int least, int most);
  bool yes_no(std::string_view column);
  /// `customary` is the order of day and month to assume if neither the options nor the file settle it.
  std::optional<Timestamp> timestamp(std::string_view column, DateOrder customary = DateOrder::unknown);
  /// A time with no zone of its own is local to `zone`. If that is not known, the error offers `no_zone_remedy`.
  Time time(std::string_view column, const std::optional<TimeZone>& zone, std::string_view no_zone_remedy,
            const TimeContext& context = {});

  /// Reports: COLUMN "VALUE" FAULT; REMEDY
  void reject(std::string_view column, std::string_view fault, std::string_view remedy);
  void fail(const std::string& fault, const std::string& remedy);
  void warn(const std::string& fault, const std::string& remedy) const;
  /// Marks a row that depends on an earlier error, without reporting that again.
  void mark_unsound() { sound_ = false; }

 private:
  [[nodiscard]] std::size_t index_of(std::string_view column) const;
  /// Reads the file again from its start, until `settles` finds a row that settles an ambiguity.
  void survey(const std::function<bool(const CsvReader&)>& settles) const;
  void require_rows_within_limit() const;
  [[nodiscard]] InputError too_many_rows(std::size_t line) const;
  DecimalMark decimal_mark(std::size_t column);
  DateOrder date_order();
  /// Gives a date with a day mark the date that is meant. False after an error.
  bool apply_day_mark(std::string_view column, Timestamp& stamp, const std::optional<TimeZone>& zone,
                      const TimeContext& context);
  Time local_to_utc(std::string_view column, LocalTime local, const TimeZone& zone);

  Source source_;
  std::vector<Column> columns_;
  Diagnostics& diagnostics_;
  HeaderOptions header_;
  CsvReader csv_;
  std::size_t max_rows_;
  std::size_t rows_ = 0;
  bool sound_ = true;
  bool warned_of_seconds_ = false;
  bool warned_of_day_marks_ = false;
  bool watches_unnamed_columns_ = false;
  std::vector<bool> utc_;
  std::vector<std::optional<DecimalMark>> surveyed_marks_;
  DateOrder date_order_;
  bool surveyed_dates_ = false;
};

}  // namespace irops
