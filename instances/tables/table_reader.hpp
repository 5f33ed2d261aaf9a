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

/// Reads a table's cells by column name, as names, numbers and times.
/// A bad cell goes to the diagnostics. If those do not throw, the row is marked and a stand-in value is returned.
class TableReader {
 public:
  TableReader(Source source, std::vector<Column> columns, Diagnostics& diagnostics, std::size_t max_rows = kMaxRows);

  bool next();

  [[nodiscard]] const std::filesystem::path& file() const { return source_.name; }
  [[nodiscard]] std::size_t line() const { return csv_.line(); }
  /// Whether the row has had no error so far.
  [[nodiscard]] bool sound() const { return sound_; }
  [[nodiscard]] const Diagnostics& diagnostics() const { return diagnostics_; }

  [[nodiscard]] bool has(std::string_view column) const { return csv_.has(index_of(column)); }
  [[nodiscard]] std::string_view text(std::string_view column) const { return csv_.cell(index_of(column)); }
  [[nodiscard]] bool blank(std::string_view column) const { return text(column).empty(); }

  std::string_view name(std::string_view column);
  double number(std::string_view column, double least, double most);
  int integer(std::string_view column, int least, int most);
  bool yes_no(std::string_view column);
  /// `customary` is the order of day and month to assume if neither the options nor the file settle it.
  std::optional<Timestamp> timestamp(std::string_view column, DateOrder customary = DateOrder::unknown);
  /// A time with no zone of its own is local to `zone`. If that is not known, the error offers `no_zone_remedy`.
  Time time(std::string_view column, const std::optional<TimeZone>& zone, std::string_view no_zone_remedy);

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
  DecimalMark decimal_mark(std::size_t column);
  DateOrder date_order();
  Time local_to_utc(std::string_view column, LocalTime local, const TimeZone& zone);

  Source source_;
  std::vector<Column> columns_;
  Diagnostics& diagnostics_;
  CsvReader csv_;
  std::size_t max_rows_;
  std::size_t rows_ = 0;
  bool sound_ = true;
  bool warned_of_seconds_ = false;
  std::vector<std::optional<DecimalMark>> surveyed_marks_;
  DateOrder date_order_;
  bool surveyed_dates_ = false;
};

}  // namespace irops
