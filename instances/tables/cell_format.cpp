#include "instances/tables/cell_format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

std::string date_and_time_text(double days, const CellFormat& format, bool from_1904) {
  constexpr std::int64_t kSecondsPerDay = 86'400;
  constexpr std::int64_t kMostDaysOfClock = 2;
  const std::int64_t seconds = std::llround(days * kSecondsPerDay);
  const std::int64_t day = seconds / kSecondsPerDay;
  const std::int64_t second = seconds % kSecondsPerDay;
  std::string clock = fmt::format("{:02}:{:02}", second / 3600, second / 60 % 60);
  clock += second % 60 == 0 ? "" : fmt::format(":{:02}", second % 60);
  if (day <= kMostDaysOfClock) {  // A time of day, which a sum may have taken past midnight.
    return day == 0 ? clock : fmt::format("{}+{}", clock, day);
  }
  const Date first{from_1904 ? std::chrono::year{1904} / 1 / 1 : std::chrono::year{1899} / 12 / 30};
  const std::string date = format_date(first + std::chrono::days{day});
  return format.shows_time || second > 0 ? date + " " + clock : date;
}

}  // namespace

CellFormat built_in_format(std::size_t number) {
  const auto among = [&](std::size_t first, std::size_t last) { return number >= first && number <= last; };
  return {.shows_date = among(14, 17) || number == 22 || among(27, 31) || number == 36 || among(50, 58),
          .shows_time = among(18, 22) || among(32, 35) || among(45, 47)};
}

CellFormat custom_format(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    if (code[at] == '"' || code[at] == '[') {
      // Brackets hold a colour, a locale or a currency, but for the [h] of a duration.
      const std::size_t end = std::min(code.size(), code.find(code[at] == '"' ? '"' : ']', at + 1));
      const std::string inside = fold(code.substr(at, end - at));
      letters += inside == "[h" || inside == "[hh" ? "h" : "";
      at = end;
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += fold(code.substr(at, 1));
    }
  }
  constexpr std::size_t kMostZeros = 16;
  const bool zeros = letters.size() <= kMostZeros && letters.find_first_not_of('0') == std::string::npos;
  return {.shows_date = letters.find_first_of("dy") != std::string::npos,
          .shows_time = letters.find_first_of("hs") != std::string::npos,
          .least_digits = zeros ? letters.size() : 0};
}

std::string cell_text(std::string_view stored, const CellFormat& format, bool from_1904) {
  constexpr double kLastDay = 2'958'465;  // 31 December 9999
  double value = 0;
  const std::from_chars_result result = std::from_chars(stored.data(), stored.data() + stored.size(), value);
  if (result.ec != std::errc() || result.ptr != stored.data() + stored.size()) {
    return std::string(stored);
  }
  if ((format.shows_date || format.shows_time) && value >= 0 && value <= kLastDay) {
    return date_and_time_text(value, format, from_1904);
  }
  // A spreadsheet shows 15 digits, which hides the error of binary fractions.
  std::string text = fmt::format("{:.15g}", value);
  if (std::ranges::all_of(text, is_digit) && text.size() < format.least_digits) {
    text.insert(0, format.least_digits - text.size(), '0');
  }
  // Under --decimal comma, 2.125 would be two thousand.
  const std::size_t point = text.find('.');
  return point != std::string::npos && point + 4 == text.size() ? text + "0" : text;
}

}  // namespace irops
