#include "instances/time_zone.hpp"

#include <absl/time/time.h>
#include <fmt/core.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <stdexcept>

namespace irops {
namespace {

/// Debian 13 leaves old names such as US/Eastern and Asia/Calcutta to an optional package. The database's source
/// still lists them, in lines of the form: L America/New_York US/Eastern
std::map<std::string, std::string> read_zone_links() {
  const char* folder = std::getenv("TZDIR");
  std::ifstream source(std::filesystem::path(folder != nullptr && *folder != '\0' ? folder : "/usr/share/zoneinfo") /
                       "tzdata.zi");
  std::map<std::string, std::string> links;
  for (std::string line; std::getline(source, line);) {
    std::string target;
    std::string name;
    if (line.starts_with("L ") && std::istringstream(line.substr(2)) >> target >> name) {
      links.emplace(name, target);
    }
  }
  return links;
}

/// Abseil would also take a path, and "localtime", whose meaning changes with the machine.
bool is_zone_name(const std::string& name) {
  constexpr std::string_view kCharacters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/_+-";
  return !name.empty() && name.front() >= 'A' && name.front() <= 'Z' &&
         name.find_first_not_of(kCharacters) == std::string::npos;
}

Time to_minute(absl::Time time) {
  return std::chrono::floor<Minutes>(std::chrono::sys_seconds{std::chrono::seconds{absl::ToUnixSeconds(time)}});
}

TimeZone known_zone(const std::string& name) {
  const std::optional<TimeZone> zone = TimeZone::find(name);
  if (!zone) {
    throw std::runtime_error(name + " is not in the time zone database");
  }
  return *zone;
}

}  // namespace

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

/// Abseil follows the rule at the end of a zone's file, which is all that a slim file has for recent years.
struct TimeZone::Clocks {
  absl::TimeZone zone;
};

TimeZone::TimeZone(const std::string& name) : TimeZone(known_zone(name)) {}

std::optional<TimeZone> TimeZone::find(const std::string& name) {
  absl::TimeZone zone;
  if (!is_zone_name(name)) {
    return std::nullopt;
  }
  if (!absl::LoadTimeZone(name, &zone)) {
    static const std::map<std::string, std::string> links = read_zone_links();
    const auto link = links.find(name);
    if (link == links.end() || !absl::LoadTimeZone(link->second, &zone)) {
      return std::nullopt;
    }
  }
  return TimeZone(std::make_shared<const Clocks>(Clocks{zone}));
}

Minutes TimeZone::offset(Time time) const {
  const absl::Time instant = absl::UnixEpoch() + absl::Minutes(time.time_since_epoch().count());
  return std::chrono::floor<Minutes>(std::chrono::seconds{clocks_->zone.At(instant).offset});
}

Instants TimeZone::to_utc(LocalTime time) const {
  using Info = absl::TimeZone::TimeInfo;
  const Info info = clocks_->zone.At(absl::CivilMinute(1970, 1, 1, 0, 0) + time.time_since_epoch().count());
  return {.first = to_minute(info.pre),
          .second = to_minute(info.kind == Info::REPEATED ? info.post : info.pre),
          .skipped = info.kind == Info::SKIPPED};
}

}  // namespace irops
