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

  bool operator==(const Timestamp&) const = default;
};

/// A date with an optional time and zone. `order` matters only to dates of three numbers that end in the year.
[[nodiscard]] std::optional<Timestamp> parse_timestamp(std::string_view text, DateOrder order);

/// A time with its own zone, and a date that can be read only one way.
[[nodiscard]] std::optional<Time> parse_instant(std::string_view text);

}  // namespace irops
