#pragma once

#include "recovery/options/solve_options.hpp"
#include "rulebook/day.hpp"

namespace irops {

struct Start {
  Commitments commitments;
  Plan plan;            ///< Legal, and true to the past. It may still break pins, and in the crew problem lack crews.
  Legs revised;         ///< The flights whose past cannot have been as the standing plan says.
  bool stands = false;  ///< The plan is the one that was given, which is still legal.
};

/// Lets delays run on the standing plan, and then freezes what has left in it. Throws PinConflict for pins that no
/// search could meet. A day with diversions comes from a `Situation`, as they do.
[[nodiscard]] Start prepare_start(Problem problem, const Network& network, const Disruption& disruption,
                                  const SolveOptions& options, const std::vector<Diversion>& diversions = {});

}  // namespace irops
