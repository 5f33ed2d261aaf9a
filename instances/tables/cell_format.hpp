#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// A workbook holds dates and times as numbers of days. Only a cell's format tells them from other numbers.

namespace irops {

struct CellFormat {
  bool shows_date = false;
  bool shows_time = false;
  std::size_t least_digits = 0;  ///< 4 for the format 0000, which shows 630 as 0630.
};

/// One of the formats that a workbook names only by number.
[[nodiscard]] CellFormat built_in_format(std::size_t number);

/// A format such as dd/mm/yyyy or #,##0.00.
[[nodiscard]] CellFormat custom_format(std::string_view code);

/// A stored number as text that reads one way in every locale. Old workbooks from a Mac count days `from_1904`.
[[nodiscard]] std::string cell_text(std::string_view stored, const CellFormat& format, bool from_1904);

}  // namespace irops
