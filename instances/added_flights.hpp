#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "instances/plan.hpp"

// A plan may add flights to the network's. `FlownNetwork` appends them, after any onward legs, and each is then like
// any other flight whose schedule is what the plan gives it.

namespace irops {

/// The block times of added flights.
class AddedBlocks {
 public:
  /// The network has to outlive it.
  explicit AddedBlocks(const Network& network);

  /// As block_times.csv gives it. With no such file it is the shortest in the schedule, or else by the airports'
  /// coordinates. Nothing if no flight may be added there.
  [[nodiscard]] std::optional<Minutes> between(AirportId origin, AirportId destination) const;

 private:
  const Network& network_;
  std::map<std::pair<AirportId, AirportId>, Minutes> known_;
};

/// The same plan, numbered for other added flights, which it matches by name. One that it lacks is not operated. One
/// that `added` lacks leaves the duties, and ends the trips that take it.
[[nodiscard]] Plan with_added(Plan plan, const std::vector<Flight>& added);

/// Without the added flights that it does not operate.
[[nodiscard]] Plan without_idle_added(Plan plan);

/// Those of `first`, and then any others of `second`.
[[nodiscard]] std::vector<Flight> added_by_either(const Plan& first, const Plan& second);

}  // namespace irops
