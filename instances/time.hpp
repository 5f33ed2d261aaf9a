#pragma once

#include <chrono>
#include <cstdint>

namespace irops {

using Minutes = std::chrono::duration<std::int32_t, std::ratio<60>>;

/// An instant in UTC, exact to the minute.
using Time = std::chrono::time_point<std::chrono::system_clock, Minutes>;

/// Before and after every time that a file may hold, with room left to add or subtract without overflow.
inline constexpr Time kDistantPast{Minutes{-500'000'000}};
inline constexpr Time kDistantFuture{Minutes{500'000'000}};

inline constexpr double kMinutesPerHour = 60.0;

[[nodiscard]] constexpr double in_hours(Minutes minutes) {
  return minutes.count() / kMinutesPerHour;
}

}  // namespace irops
