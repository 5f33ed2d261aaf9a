#pragma once

#include <optional>
#include <vector>

#include "instances/diversions.hpp"
#include "recovery/options/solve_options.hpp"

namespace irops {

/// The clock of a re-plan: the latest of its own `now`, the start's, and the last recorded departure.
[[nodiscard]] std::optional<Time> time_reached(const Disruption& disruption, const Replanning& replanning);

/// The day as a search finds it: every flight that has been diverted, or has to be, is split, and the start is numbered
/// to match. With no diversions, the network and the disruption are the given ones.
class Situation {
 public:
  /// The network and the disruption have to outlive it.
  Situation(Problem problem, const Network& network, const Disruption& disruption, const Replanning& replanning);

  [[nodiscard]] const Network& network() const { return flown_.network(); }
  [[nodiscard]] const Disruption& disruption() const { return flown_.disruption(); }
  [[nodiscard]] const Replanning& replanning() const { return replanning_; }
  [[nodiscard]] const std::vector<Diversion>& diversions() const { return diversions_; }

 private:
  std::vector<Diversion> diversions_;
  FlownDay flown_;
  Replanning replanning_;
};

}  // namespace irops
