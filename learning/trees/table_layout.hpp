#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "instances/tables/csv_reader.hpp"

// Finds the shape of a table whose columns are not known beforehand.

namespace irops::learning {

/// As a delimiter, stands for any run of blanks.
inline constexpr char kBlanks = ' ';

struct TableLayout {
  char delimiter = ',';
  std::size_t first_line = 0;  ///< The header, or the first row if there is none.
  Record first;
  bool has_header = true;
  bool has_row_names = false;  ///< Each row starts with a cell that the header lacks, as R writes them.
};

/// A table has two or more columns, unless it has only the one named `sole_column`. Throws InputError.
[[nodiscard]] TableLayout find_layout(const Source& source, ReadOptions options,
                                      const std::optional<std::string>& sole_column);

/// Like Record::start, for any delimiter.
bool start_row(Record& row, std::string_view line, char delimiter);

/// The number of cells up to the last that is not blank.
[[nodiscard]] std::size_t extent(const Record& row);

[[nodiscard]] bool means_missing(std::string_view cell);
[[nodiscard]] bool holds_only_numbers(const Record& row);

}  // namespace irops::learning
