#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instances/actions.hpp"
#include "recovery/solve.hpp"

namespace irops {

/// Actions that stand or fall together.
struct ExplainedDecision {
  Time due;
  bool forced = false;  ///< Its actions follow from one fact of the disruption, and are nobody's choice.
  std::string title;
  std::string cause;
  std::optional<double> undo_cost;  ///< What the plan would cost more without it, with the other decisions as they are.
  std::string undoing;              ///< That in a sentence, or why there is no such cost.
  std::vector<std::string> flights;
};

/// Why a plan is as it is.
struct Reasons {
  bool from_start = false;  ///< The actions lead from an earlier plan, and not from the schedule.
  std::optional<Time> now;
  Verdict waiting;                           ///< Of letting delays run on that plan, or on the schedule.
  std::vector<ExplainedDecision> decisions;  ///< The most urgent first. An action counts them from 1.
  std::vector<Action> actions;
};

/// `replanning` is what the plan was made under. A plan that is not `legal` gets its actions, and no decisions.
[[nodiscard]] Reasons find_reasons(Problem problem, const Network& network, const Disruption& disruption,
                                   const Plan& plan, const Replanning& replanning, bool legal = true);

/// What finding and writing the reasons of a storm day take, for a caller with a time limit to keep back.
[[nodiscard]] double seconds_for_reasons(const Network& network);

}  // namespace irops
