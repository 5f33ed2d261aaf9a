#include "instances/folders/horizon.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "instances/limits.hpp"
#include "instances/time_zone.hpp"

namespace irops {

Horizon::Horizon(const Network& network, const Diagnostics& diagnostics) : diagnostics_(diagnostics) {
  std::vector<Time> departures;
  for (const Flight& flight : network.flights) {
    if (flight.departure != Time()) {  // Otherwise it could not be read.
      departures.push_back(flight.departure);
    }
  }
  if (!departures.empty()) {
    const auto middle = departures.begin() + (std::ssize(departures) - 1) / 2;
    std::nth_element(departures.begin(), middle, departures.end());
    middle_ = *middle;
  }
}

void Horizon::check(const std::filesystem::path& file, std::size_t line, std::string_view column, Time time) {
  constexpr std::size_t kMostWarnings = 5;
  if (!middle_ || std::chrono::abs(time - *middle_) <= kFarFromTheRest) {
    return;
  }
  const std::pair<std::string, std::string> place(file.string(), column);
  if (const std::size_t earlier = warned_.count(place); earlier < kMostWarnings) {
    warned_.insert(place);
    diagnostics_.warning({file, line,
                          fmt::format("{} {} is far from the flights, which are around {}", column, format_time(time),
                                      format_date(date_of(LocalTime{middle_->time_since_epoch()}))),
                          earlier + 1 < kMostWarnings ? "check its year" : "check its year, and those below"});
  }
}

}  // namespace irops
