#pragma once

#include <optional>
#include <string_view>

#include "instances/read_options.hpp"
#include "instances/time_zone.hpp"

// The spellings of numbers, dates and yes or no. Each parser takes trimmed text, and gives nothing if it does not fit.

namespace irops {

/// Takes a sign, a currency symbol, an exponent, and thousands set apart by blanks, apostrophes or the other mark.
[[nodiscard]] std::optional<double> parse_number(std::string_view text, DecimalMark mark);

[[nodiscard]] std::optional<bool> parse_yes_no(std::string_view text);

struct Timestamp {
  Date date;
  std::optional<Minutes> clock;   ///< Since midnight; up to 24:00.
  std::optional<Minutes> offset;  ///< Ahead of UTC, where a zone is written.
  bool drops_seconds = false;
  /// The +1, +2 or -1 with which timetables mark another day. `date` is as written, and has not been moved by it.
  std::optional<int> day_mark = std::nullopt;

  bool operator==(const Timestamp&) const = default;
};

/// A date with an optional time and zone. `order` matters only to dates of three numbers that end in the year.
[[nodiscard]] std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order);

/// A time of day alone, as in 06:30, 6:30 AM, 0630Z, 630 or 06:30+1. Its `date` means nothing.
[[nodiscard]] std::optional<Timestamp> parse_clock(std::string_view text);

/// Blank, or what R, pandas and databases write for no value.
[[nodiscard]] bool is_missing(std::string_view text);

/// A time with its own zone, and a date that can be read only one way.
[[nodiscard]] std::optional<Time> parse_instant(std::string_view text);

}  // namespace irops
