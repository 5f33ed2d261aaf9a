#pragma once

#include "pricing/rotation_timing.hpp"

namespace irops {

/// What leaving at other times than the cheapest costs a rotation, as one flight's share.
struct TimingSlack {
  struct Step {
    Time until;
    double cost = 0;
  };

  std::vector<Step> hurrying;  ///< Leaving by `until` costs this, and the later steps too.
  Time free_until = kDistantFuture;
  std::vector<float> holding;  ///< By minute after `free_until`. It never falls, and its last value goes on for ever.

  [[nodiscard]] double hold_cost(Time departure) const {
    return departure <= free_until
               ? 0
               : holding[std::min<std::size_t>((departure - free_until).count(), holding.size()) - 1];
  }
};

/// The most that a slack can charge, where each step's cost holds from the step before until its own end.
[[nodiscard]] TimingSlack slack_under(std::span<const TimingSlack::Step> costs);

/// Shares out what a rotation's timings cost beyond `least`, its cheapest, among its legs: no timing costs less than
/// `least` plus its legs' shares. Whoever operates a leg can be charged its share at no loss to a Lagrangian bound.
/// The other arguments are those of `cheapest_timing`.
void share_timing_slack(const Day& day, AircraftId tail, std::span<const RotationLeg> legs,
                        const std::function<double(int leg, Time departure)>& cost, double least,
                        std::span<TimingSlack> slacks);

}  // namespace irops
