#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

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
  /// --time-zone NAME: the zone of every airport of a schedule that comes without airports.csv.
  std::string time_zone = {};
  /// The paths that are read as the network and as disruptions, where the caller knows them. One folder may be both.
  /// Otherwise a file of one kind in a folder of the other is read by nothing, and gets a warning.
  std::string network_path = {};
  std::vector<std::string> disruption_paths = {};
};

}  // namespace irops
