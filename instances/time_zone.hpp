#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "instances/time.hpp"

namespace irops {

/// What a wall clock and a calendar show.
using LocalTime = std::chrono::local_time<Minutes>;
using Date = std::chrono::local_days;

inline constexpr Minutes kDay{24 * 60};

[[nodiscard]] inline Date date_of(LocalTime time) {
  return std::chrono::floor<std::chrono::days>(time);
}

[[nodiscard]] inline LocalTime midnight(Date date) {
  return std::chrono::time_point_cast<Minutes>(date);
}

[[nodiscard]] inline Minutes time_of_day(LocalTime time) {
  return time - midnight(date_of(time));
}

/// 2008-01-18
[[nodiscard]] std::string format_date(Date date);

/// 2008-01-18T13:05Z
[[nodiscard]] std::string format_time(Time time);

/// The instants that a local time may mean. They differ only in the hour that is repeated as the clocks go back.
struct Instants {
  Time first;
  Time second;
  bool skipped = false;  ///< The clocks jump over it. Both instants then take the offset from before the jump.
};

/// A zone of the IANA database, such as America/Chicago or its old name US/Central. TZDIR may name the database.
class TimeZone {
 public:
  /// Clock changes are not foreseen beyond this year.
  static constexpr int kLastYear = 2037;

  /// Throws std::runtime_error for an unknown name.
  explicit TimeZone(const std::string& name);
  [[nodiscard]] static std::optional<TimeZone> find(const std::string& name);

  [[nodiscard]] Minutes offset(Time time) const;
  [[nodiscard]] LocalTime to_local(Time time) const { return LocalTime{time.time_since_epoch() + offset(time)}; }
  [[nodiscard]] Instants to_utc(LocalTime time) const;

 private:
  struct Clocks;

  explicit TimeZone(std::shared_ptr<const Clocks> clocks) : clocks_(std::move(clocks)) {}

  std::shared_ptr<const Clocks> clocks_;
};

}  // namespace irops
