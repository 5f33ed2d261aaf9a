#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/network.hpp"
#include "instances/plan.hpp"

namespace irops {

struct Violation {
  std::string rule;     ///< A fixed name such as "aircraft_turn", for scripts and tests.
  std::string message;  ///< What broke it, with names and values.
};

struct Verdict {
  std::vector<Violation> violations;
  double cost = 0;
  std::map<std::string, double> parts;       ///< The cost by part, without the parts that are zero.
  std::optional<double> schedule_objective;  ///< Integrated problem only.
  /// The rules that flights which have left have broken. No plan can mend these, so they do not make it illegal.
  std::vector<Violation> past_violations = {};

  [[nodiscard]] bool legal() const { return violations.empty(); }
};

/// Recomputes a plan's legality and cost from the rules alone. It shares no code with the solver.
[[nodiscard]] Verdict check_plan(Problem problem, const Network& network, const Disruption& disruption,
                                 const Plan& plan);

/// Where `plan` gives crews less notice than the rules ask, if it replaces `start` at `now`. Both match the network.
[[nodiscard]] std::vector<Violation> check_notice(const Network& network, const Plan& start, Time now,
                                                  const Plan& plan);

}  // namespace irops
