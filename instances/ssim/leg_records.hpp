#pragma once

#include <bitset>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "instances/tables/diagnostics.hpp"
#include "instances/tables/source.hpp"
#include "instances/time_zone.hpp"

// The records of a schedule data set, as in chapter 7 of IATA's Standard Schedules Information Manual.

namespace irops::ssim {

enum class TimeMode : std::uint8_t { unknown, local, utc };

struct LegEnd {
  std::string airport;
  Minutes offset{0};  ///< Of its clocks, ahead of UTC.
};

/// One leg of a flight, on every day of a pattern.
struct LegRecord {
  std::size_t line = 0;
  std::string airline;
  std::string flight;  ///< With its airline and suffix: XX41A.
  char service = 'J';
  Date first_date;  ///< The dates, weekdays and `departure` are all in one mode, local or UTC.
  Date last_date;
  std::bitset<7> weekdays;  ///< From Monday.
  int every_weeks = 1;
  Minutes departure{0};
  Minutes ahead_of_utc{0};  ///< Of that mode.
  Minutes block{0};
  LegEnd origin;
  LegEnd destination;
  std::string type;
  std::optional<int> seats;
  std::string onward;  ///< The aircraft's next flight; empty if not known.
  int layover_days = 0;
  bool is_code_share = false;  ///< Another airline flies it, under a number of its own.

  [[nodiscard]] bool operates_on(Date date) const;
};

/// Calls `on_leg` for each leg. `mode` holds for legs that have no carrier record above them. Throws InputError.
void read_leg_records(const Source& source, TimeMode mode, const Diagnostics& diagnostics,
                      const std::function<void(const LegRecord&)>& on_leg);

}  // namespace irops::ssim
