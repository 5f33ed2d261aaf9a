#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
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
  bool is_time = false;                        ///< Its heading may end in the clock that it keeps: STD (UTC), STD LT.
};

struct HeaderOptions {
  /// A table with no header has up to this many of the first columns, in their order. With 0 it is refused.
  std::size_t columns_by_position = 0;
  /// Off for a caller that knows which columns may stand for others, and lists what is missing itself.
  bool refuses_missing_columns = true;
};

/// Finds a table's header and delimiter, then streams its rows. Throws InputError where it cannot go on.
class CsvReader {
 public:
  /// A file of nothing but blanks is a table with no rows.
  CsvReader(const Source& source, std::span<const Column> columns, const Diagnostics& diagnostics,
            const HeaderOptions& options = {});

  /// Moves to the next row that is not blank.
  bool next();

  [[nodiscard]] bool has(std::size_t column) const { return positions_[column].has_value(); }
  [[nodiscard]] std::string_view cell(std::size_t column) const {
    return has(column) ? row_[*positions_[column] + row_names_] : "";
  }
  /// A column's name as the file spells it. Empty if there is no header.
  [[nodiscard]] std::string_view heading(std::size_t column) const {
    return has(column) ? header_[*positions_[column]] : "";
  }
  [[nodiscard]] bool heading_says_utc(std::size_t column) const;
  [[nodiscard]] bool overflows() const { return row_.filled(header_.size() + row_names_) > 0; }
  [[nodiscard]] char delimiter() const { return delimiter_; }
  /// Where the row starts.
  [[nodiscard]] std::size_t line() const { return line_; }
  /// Whether the file has nothing but blanks.
  [[nodiscard]] bool empty() const { return header_.size() == 0; }

  /// The headings that no column has claimed, less that of row numbers.
  [[nodiscard]] std::vector<std::string> unknown_headings() const;
  /// The position, from 1, of a cell of this row that has a value but no heading, and is no row number. 0 if none.
  [[nodiscard]] std::size_t cell_without_heading() const;

 private:
  using Line = std::pair<std::size_t, std::string>;

  void find_header(std::span<const Column> columns, const Diagnostics& diagnostics, const HeaderOptions& options);
  bool take_columns_by_position(std::span<const Column> columns, const Line& first, const Diagnostics& diagnostics);
  void check_header(std::span<const Column> columns, bool refuses_missing) const;
  void find_row_names(const Diagnostics& diagnostics);
  [[nodiscard]] bool is_claimed(std::size_t position) const;
  [[nodiscard]] bool repeats_header() const;
  [[nodiscard]] std::optional<std::string_view> next_line();

  std::filesystem::path name_;
  LineReader lines_;
  std::deque<Line> held_;  ///< Lines that were looked at ahead, and are still to be read as rows.
  Line taken_;             ///< The number of the line last taken, and its text if it was held.
  char delimiter_ = ',';
  Record header_;
  std::vector<std::optional<std::size_t>> positions_;
  std::vector<std::size_t> unnamed_;  ///< Positions with a blank heading.
  std::size_t row_names_ = 0;         ///< 1 if each row starts with a cell for which the header has no place.
  Record row_;
  std::size_t line_ = 0;
};

}  // namespace irops
