#pragma once

#include <cstdint>
#include <functional>
#include <string>

namespace irops {

enum class DateOrder : std::uint8_t { unknown, day_first, month_first };
enum class DecimalMark : std::uint8_t { unknown, point, comma };
enum class RepeatedTime : std::uint8_t { unknown, first, second };

/// Settles what a file leaves ambiguous. Left unknown, an ambiguous value is an error that names the option.
struct ReadOptions {
  DateOrder date_order = DateOrder::unknown;           ///< --date-order dmy|mdy: 03/04/2026.
  DecimalMark decimal_mark = DecimalMark::unknown;     ///< --decimal point|comma: 1,234.
  RepeatedTime repeated_time = RepeatedTime::unknown;  ///< --repeated-time first|second: 01:30 as the clocks go back.
  std::string encoding;  ///< --encoding NAME: the code page of files that are not Unicode.
  /// Told, with file and line, of whatever was skipped or assumed that the user may not have meant.
  std::function<void(const std::string&)> on_warning;
};

}  // namespace irops
