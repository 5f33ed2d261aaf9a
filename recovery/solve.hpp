#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "recovery/guidance.hpp"
#include "recovery/options/solve_options.hpp"

namespace irops {

[[nodiscard]] std::vector<std::string> method_names(Problem problem);

/// Recovers a day. For the crew problem the given rotations must have no gaps.
/// Under a freeze or pins, the bound and `optimal` are of the plans that keep them.
/// Throws std::invalid_argument for an unknown method or branching rule, or guidance that does not suit the
/// method, or a crew problem with a flight for which no crew is found and no call-out allowed; and PinConflict.
[[nodiscard]] SolveResult solve(Problem problem, const Network& network, const Disruption& disruption,
                                const SolveOptions& options);

/// For `SolveOptions::tuning`. Throws InputError.
[[nodiscard]] std::shared_ptr<const SearchTuning> load_tuning(const std::filesystem::path& file,
                                                              const ReadOptions& options = {});

/// The legal plan that lets delays run: same tails, same duties, flights wait, and only what cannot fly is cancelled.
[[nodiscard]] Plan unrecovered_plan(Problem problem, const Network& network, const Disruption& disruption);

/// The disruption with a rotation for every tail and the cancellations that those need: an input for the crew problem.
[[nodiscard]] Disruption solve_aircraft(const Network& network, const Disruption& disruption,
                                        const SolveOptions& options);

}  // namespace irops
