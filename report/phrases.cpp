#include "report/phrases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace irops {

std::string duration_words(Minutes span) {
  const int hours = span.count() / 60;
  const int minutes = span.count() % 60;
  if (hours == 0) {
    return fmt::format("{} min", minutes);
  }
  return minutes == 0 ? fmt::format("{} h", hours) : fmt::format("{} h {} min", hours, minutes);
}

std::string dollars(double amount) {
  constexpr std::size_t kGroup = 3;
  std::string digits = fmt::format("{:.0f}", std::abs(std::round(amount)));
  for (std::size_t end = digits.size(); end > kGroup; end -= kGroup) {
    digits.insert(end - kGroup, 1, ',');
  }
  return (std::round(amount) < 0 ? "-$" : "$") + digits;
}

std::string and_list(const std::vector<std::string>& names) {
  constexpr std::size_t kMostNamed = 3;
  if (names.size() > kMostNamed) {
    return fmt::format("{}, {} and {} more", names[0], names[1], names.size() - 2);
  }
  std::string text;
  for (std::size_t each = 0; each < names.size(); ++each) {
    const char* const joint = each + 1 == names.size() ? " and " : ", ";
    text += (each == 0 ? "" : joint) + names[each];
  }
  return text;
}

WallClock::WallClock(const Network& network, AirportId airport)
    : zone_(airport.valid() ? TimeZone::find(network.airports[airport].time_zone) : std::nullopt),
      name_(zone_ ? network.airports[airport].name + " time" : "UTC") {
  if (!network.flights.empty()) {
    // The day is the one on which the first flight leaves, by its own airport's clock.
    const Flight& first = *std::ranges::min_element(network.flights, {}, &Flight::departure);
    const std::optional<TimeZone> own = TimeZone::find(network.airports[first.origin].time_zone);
    first_day_ = date_of(own ? own->to_local(first.departure) : local(first.departure));
  }
}

LocalTime WallClock::local(Time time) const {
  return zone_ ? zone_->to_local(time) : LocalTime{time.time_since_epoch()};
}

std::string WallClock::operator()(Time time) const {
  const LocalTime shown = local(time);
  const int minutes = time_of_day(shown).count();
  const auto days = (date_of(shown) - first_day_).count();
  return fmt::format("{:02}:{:02}{}", minutes / 60, minutes % 60, days == 0 ? "" : fmt::format("{:+}", days));
}

}  // namespace irops
