#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "instances/disruption.hpp"

namespace irops::routing {

/// The movements that are left for one side of one airport. Unlike `CapacityLedger` it finds a time's periods by
/// bisection, as an airport with daily capacities has one for every hour.
class SlotLedger {
 public:
  SlotLedger() = default;
  /// `side` picks the departures or the arrivals of the airport's capacities.
  SlotLedger(std::span<const Capacity> capacities, std::optional<int> Capacity::*side);

  /// A `count` of -1 gives the slot back.
  void book(Time time, int count) {
    const std::size_t span = span_of(time);
    for (int each = first_period_[span]; each < first_period_[span + 1]; ++each) {
      left_[periods_[each]] -= count;
    }
  }

  [[nodiscard]] Time first_free(Time time) const {
    std::size_t span = span_of(time);
    while (is_full(span)) {
      time = starts_[++span];
    }
    return time;
  }

  /// The stretch around `time` in which the same periods hold.
  [[nodiscard]] std::pair<Time, Time> stretch(Time time) const {
    const std::size_t span = span_of(time);
    return {starts_[span], span + 1 < starts_.size() ? starts_[span + 1] : kDistantFuture};
  }

 private:
  [[nodiscard]] std::size_t span_of(Time time) const {
    return std::upper_bound(starts_.begin() + 1, starts_.end(), time) - starts_.begin() - 1;
  }
  [[nodiscard]] bool is_full(std::size_t span) const {
    return std::any_of(periods_.begin() + first_period_[span], periods_.begin() + first_period_[span + 1],
                       [&](int period) { return left_[period] <= 0; });
  }

  std::vector<Time> starts_{kDistantPast};  ///< Of the spans into which the periods' ends cut time.
  std::vector<int> first_period_{0, 0};     ///< For each span, where its part of `periods_` begins.
  std::vector<int> periods_;
  std::vector<int> left_;
};

}  // namespace irops::routing
