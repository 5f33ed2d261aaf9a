#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// What a plan decides beyond the plan in force, by the kinds of `ChangePrices`.
struct Changes {
  int cancellations = 0;
  int holds = 0;
  int tails = 0;
  int turns = 0;
  int duties = 0;

  /// A new turn comes with a cancellation or a change of tail, and so is not counted again.
  [[nodiscard]] int total() const { return cancellations + holds + tails + duties; }
};

/// Whether the flight differs from the plan in force in its status, times or tail, by force or by choice.
[[nodiscard]] bool is_retimed_or_moved(const Day& day, FlightId id, const FlightPlan& flight);
/// That, or it has lost the crew of its first position.
[[nodiscard]] bool is_touched(const Day& day, FlightId id, const FlightPlan& flight);

[[nodiscard]] Changes count_changes(const Day& day, const Plan& plan);

/// What the search minimises beyond a legal plan's cost: changes, risk and broken pins.
[[nodiscard]] double steering_cost(const Day& day, const Plan& plan);

}  // namespace irops
