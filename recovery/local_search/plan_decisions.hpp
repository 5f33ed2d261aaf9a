#pragma once

#include <vector>

#include "recovery/local_search/ripple.hpp"
#include "recovery/plan/indexed_plan.hpp"

namespace irops {

/// Changes that stand or fall together, against the plan in which delays run.
struct PlanDecision {
  /// The flights that are cancelled or restored, and those that follow another flight on their aircraft, or begin its
  /// day. The flights after them change tail with them.
  Legs rerouted;
  Legs held;
  std::vector<CrewId> crews;  ///< Their duties differ.
};

/// The smallest decisions are one exchange of aircraft or one cancelled trip, one hold, and one exchange among crews.
/// Those that touch the same flight or aircraft are joined, as long as that leaves at most `most_joined` members.
[[nodiscard]] std::vector<PlanDecision> find_decisions(const Day& day, const IndexedPlan& waiting,
                                                       const IndexedPlan& plan, int most_joined);

/// A decision of this many members still reads as one.
inline constexpr int kMostMembersOfDecision = 16;

/// Takes a plan's decisions back one at a time, and leaves the others as they are.
class Undoing {
 public:
  /// `waiting` has to outlive it.
  Undoing(const Day& day, const RouteMap& routes, const IndexedPlan& waiting, const Plan& plan);

  /// The change in the day's objective, or nothing if the decision cannot be undone alone or there is nothing to undo.
  /// The draft then has it undone, and the caller commits or rolls back.
  [[nodiscard]] std::optional<double> undo(const PlanDecision& decision);
  [[nodiscard]] Draft& draft() { return draft_; }

 private:
  [[nodiscard]] bool undo_rerouting(const Legs& rerouted);
  void wait_for(CrewId crew);

  const Day& day_;
  const IndexedPlan& waiting_;
  Table<FlightId, FlightId> previous_when_waiting_;
  Draft draft_;
  Ripple ripple_;
};

}  // namespace irops
