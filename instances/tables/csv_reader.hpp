#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "instances/tables/line_reader.hpp"

namespace irops {

/// The cells of one row of delimited text, unquoted and trimmed.
class Record {
 public:
  /// Starts a row with this line. False if a quoted cell is still open at its end.
  bool start(std::string_view line, char delimiter);
  /// Goes on with the open cell.
  bool resume(std::string_view line, char delimiter);

  [[nodiscard]] std::size_t size() const { return ends_.size(); }
  [[nodiscard]] std::size_t bytes() const { return text_.size() + ends_.size(); }
  /// Empty beyond the last cell, since some programs leave out the blank cells that end a row.
  [[nodiscard]] std::string_view operator[](std::size_t index) const;
  /// How many cells from `first` on are not blank.
  [[nodiscard]] std::size_t filled(std::size_t first = 0) const;

 private:
  bool split(std::string_view line, char delimiter, bool quoted);

  std::string text_;
  std::vector<std::size_t> ends_;
};

struct Column {
  std::string_view name;
  bool required = true;
  std::vector<std::string_view> aliases = {};  ///< Other names, the most wanted first.
  bool warn_of_slips = false;                  ///< If it is missing, and another column has nearly its name.
};

/// Finds a table's header and delimiter, then streams its rows. Throws InputError where it cannot go on.
class CsvReader {
 public:
  /// A file of nothing but blanks is a table with no rows.
  CsvReader(const Source& source, std::span<const Column> columns, const Diagnostics& diagnostics);

  /// Moves to the next row that is not blank.
  bool next();

  [[nodiscard]] bool has(std::size_t column) const { return positions_[column].has_value(); }
  [[nodiscard]] std::string_view cell(std::size_t column) const { return has(column) ? row_[*positions_[column]] : ""; }
  [[nodiscard]] bool overflows() const { return row_.filled(header_.size()) > 0; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// Where the row starts.
  [[nodiscard]] std::size_t line() const { return line_; }

 private:
  void find_header(std::span<const Column> columns, const Diagnostics& diagnostics);
  void check_header(std::span<const Column> columns, const Diagnostics& diagnostics) const;
  [[nodiscard]] bool repeats_header() const;
  [[nodiscard]] std::optional<std::string_view> next_line();

  std::filesystem::path name_;
  LineReader lines_;
  char delimiter_ = ',';
  Record header_;
  std::vector<std::optional<std::size_t>> positions_;
  Record row_;
  std::size_t line_ = 0;
};

}  // namespace irops
