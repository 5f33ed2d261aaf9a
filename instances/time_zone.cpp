#include "instances/time_zone.hpp"

#include <date/tz.h>
#include <fmt/core.h>

#include <stdexcept>

namespace irops {

std::string format_date(Date date) {
  const std::chrono::year_month_day day{date};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(day.year()), static_cast<unsigned>(day.month()),
                     static_cast<unsigned>(day.day()));
}

std::string format_time(Time time) {
  const LocalTime utc{time.time_since_epoch()};
  const std::chrono::hh_mm_ss clock{time_of_day(utc)};
  return fmt::format("{}T{:02}:{:02}Z", format_date(date_of(utc)), clock.hours().count(), clock.minutes().count());
}

TimeZone::TimeZone(const std::string& name) : zone_(date::locate_zone(name)) {}

std::optional<TimeZone> TimeZone::find(const std::string& name) {
  try {
    return TimeZone(name);
  } catch (const std::runtime_error&) {
    return std::nullopt;
  }
}

Minutes TimeZone::offset(Time time) const {
  return std::chrono::floor<Minutes>(zone_->get_info(date::sys_seconds{time}).offset);
}

Instants TimeZone::to_utc(LocalTime time) const {
  const date::local_info info = zone_->get_info(date::local_seconds{time.time_since_epoch()});
  const auto with = [&](const date::sys_info& period) {
    return Time{time.time_since_epoch() - std::chrono::floor<Minutes>(period.offset)};
  };
  return {.first = with(info.first),
          .second = with(info.result == date::local_info::ambiguous ? info.second : info.first),
          .skipped = info.result == date::local_info::nonexistent};
}

}  // namespace irops
