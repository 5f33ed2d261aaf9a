#pragma once

#include <cstddef>
#include <optional>

#include "instances/network.hpp"

namespace irops {

// 14 CFR 117.21, for a short-call reserve. Each counts from the start of its availability.
inline constexpr Minutes kPart117LongestAvailability{14 * 60};
inline constexpr Minutes kPart117ReserveAllowance{4 * 60};  ///< Beyond Table B.
inline constexpr Minutes kPart117LongestReserveDay{16 * 60};

// 14 CFR 117.25 and 117.23.
inline constexpr Minutes kPart117Rest{10 * 60};
inline constexpr Minutes kPart117LongRest{30 * 60};  ///< Once in the week before each report.
inline constexpr Minutes kPart117Week{168 * 60};
inline constexpr Minutes kPart117DutyIn7Days{60 * 60};
inline constexpr Minutes kPart117DutyIn28Days{190 * 60};
inline constexpr Minutes kPart117BlockIn28Days{100 * 60};
inline constexpr Minutes kPart117BlockIn365Days{1000 * 60};

/// How long one crew may work on a duty of some number of legs, as the checker reads the rules.
///
/// A deadhead counts like any other leg, in every limit. That is stricter than Part 117, and it makes a duty's
/// legality depend on its own legs alone.
struct DutyLimit {
  static constexpr std::size_t kLegColumns = 7;  ///< Part 117's Table B ends with "7 or more".

  Time latest_arrival;                             ///< Delays included.
  Time latest_scheduled_arrival = kDistantFuture;  ///< Of any leg.
  Time latest_report = kDistantFuture;
  std::optional<Minutes> flight_time;  ///< Scheduled block times, and what a slower cruise adds. Delays do not count.
};

/// `due_by` and `max_duty_minutes` always hold. With `rules.part117`, so do Tables A and B and the reserves' limits, by
/// the local time of `report` at the crew's start airport. Only delays may use the extension.
/// `rules` are those of the crew's position. A reserve is on call only for its `first` duty.
[[nodiscard]] DutyLimit duty_limit(const Network& network, const Rules& rules, const Crew& crew, Time report,
                                   std::size_t legs, bool first);

/// Part 117's own limits, without the extension, for a report at this local time of day.
[[nodiscard]] Minutes part117_duty_period(Minutes time_of_day, std::size_t legs);
[[nodiscard]] Minutes part117_flight_time(Minutes time_of_day);

}  // namespace irops
