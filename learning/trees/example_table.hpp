#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "instances/tables/csv_reader.hpp"
#include "instances/tables/line_reader.hpp"

namespace irops::learning {

/// Streams a table whose columns are not known beforehand, so that its header must be found by its shape.
/// A file that starts with blank-separated numbers has no header: its columns are called class, x1, x2 and so on.
/// Everything here throws InputError.
class ExampleTable {
 public:
  /// `sole_column` names a column that may be the only one.
  ExampleTable(Source source, const Diagnostics& diagnostics, std::optional<std::string> sole_column = std::nullopt);

  /// A column with no name, such as the row numbers that pandas and R write, has an empty one.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// The column of that name, whatever its letter case and blanks.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  /// Moves to the next row that is not blank.
  bool next();
  [[nodiscard]] std::string_view text(std::size_t column) const { return row_[column]; }
  [[nodiscard]] bool is_missing(std::size_t column) const;
  /// A number, yes or no as 1 or 0, or `kMissing`.
  [[nodiscard]] double number(std::size_t column);

  /// Throws for the current line.
  [[noreturn]] void fail(const std::string& fault, const std::string& remedy) const;

 private:
  void read_header();
  [[nodiscard]] DecimalMark decimal_mark();

  Source source_;
  const Diagnostics& diagnostics_;
  std::optional<std::string> sole_column_;
  LineReader lines_;
  char delimiter_ = ',';
  std::vector<std::string> names_;
  Record row_;
  std::size_t line_ = 0;
  std::optional<DecimalMark> surveyed_mark_;
};

}  // namespace irops::learning
