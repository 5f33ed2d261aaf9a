#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instances/network.hpp"
#include "instances/time_zone.hpp"

// Small pieces of sentences.

namespace irops {

/// "45 min", "2 h", "1 h 30 min".
[[nodiscard]] std::string duration_words(Minutes span);

/// "$1,234", or "-$1,234".
[[nodiscard]] std::string dollars(double amount);

/// "A", "A and B", "A, B and C", "A, B and 5 more".
[[nodiscard]] std::string and_list(const std::vector<std::string>& names);

/// Tells all times in one airport's zone, so that they compare at a glance.
class WallClock {
 public:
  /// In UTC if the airport is not valid.
  WallClock(const Network& network, AirportId airport);

  /// "13:05", and "01:05+1" on the day after the first flight's.
  [[nodiscard]] std::string operator()(Time time) const;
  /// "DEN time".
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  [[nodiscard]] LocalTime local(Time time) const;

  std::optional<TimeZone> zone_;
  std::string name_;
  Date first_day_;
};

}  // namespace irops
