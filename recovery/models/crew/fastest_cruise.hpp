#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// A relaxation of a crew problem with a choice of cruise speed: every open flight flies as fast as it may, for free.
class FastestCruise {
 public:
  explicit FastestCruise(const Day& real);

  [[nodiscard]] const Day& day() const { return day_; }
  /// No real plan costs less than this more than its duties and departures do on that day.
  [[nodiscard]] double least_extra_cost() const { return least_extra_cost_; }

 private:
  Network network_;
  Disruption disruption_;
  Day day_;
  double least_extra_cost_ = 0;
};

}  // namespace irops
