#pragma once

#include <optional>
#include <string_view>

#include "instances/bts/repairs.hpp"
#include "instances/tables/table_reader.hpp"

// The times in a row of an on-time file. A row says most things twice, so one field can mend another.

namespace irops::bts {

/// Each of these gives nothing for a cell with no value, and rejects a bad one.
[[nodiscard]] std::optional<Minutes> read_minutes(TableReader& row, std::string_view column);
/// 705, 0705, 705.00 or 7:05. 2400 is the midnight that ends the day.
[[nodiscard]] std::optional<Minutes> read_clock(TableReader& row, std::string_view column);

/// By the clocks at each end.
struct ScheduledClocks {
  std::optional<Minutes> departure;
  std::optional<Minutes> arrival;
  std::optional<Minutes> elapsed;
};

/// A time that is missing, a placeholder, or at odds with the rest of its row becomes the actual time less the delay.
/// `repairs` is null for a row that only helps to tell time zones, whose plausible times are taken as they are.
[[nodiscard]] ScheduledClocks read_scheduled_clocks(TableReader& row, Repairs* repairs);

struct Delays {
  std::optional<Minutes> departure;
  std::optional<Minutes> arrival;
};

/// The delays that the row states, put right where they are a day out.
[[nodiscard]] Delays read_delays(TableReader& row, Repairs& repairs);

}  // namespace irops::bts
