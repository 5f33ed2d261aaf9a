#pragma once

#include <string>

#include "instances/actions.hpp"
#include "instances/checker.hpp"

namespace irops::cli {

/// What a legal plan does to flights, crews and passengers, and its cost by part.
[[nodiscard]] std::string plan_table(Problem problem, const Network& network, const Disruption& disruption,
                                     const Plan& plan, const Verdict& verdict);

/// What the rotations and cancellations of `after` change, for `irops solve aircraft`.
[[nodiscard]] std::string rotation_table(const Network& network, const Disruption& before, const Disruption& after);

/// How many there are of each kind.
[[nodiscard]] std::string action_table(const std::vector<Action>& actions);

/// A line for each broken rule.
[[nodiscard]] std::string violation_list(const Verdict& verdict);

/// Under a heading, or nothing if there are none.
[[nodiscard]] std::string past_violation_list(const Verdict& verdict, std::size_t most);

}  // namespace irops::cli
