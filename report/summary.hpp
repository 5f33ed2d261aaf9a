#pragma once

#include <cstdint>
#include <string>

#include "recovery/solve.hpp"

// Public: what scripts read of a solve or a check. docs/commands.md lists the keys.

namespace irops {

[[nodiscard]] std::string version();
[[nodiscard]] std::string problem_name(Problem problem);
[[nodiscard]] std::string status_name(SolveStatus status);
/// What a re-plan's bound takes as given: "freeze", "pins", "freeze and pins", and so on.
[[nodiscard]] std::string restriction_name(const Replanning& replanning);

/// For `Replanning::start_inputs`, from the text of a summary.json. Empty if it has none.
[[nodiscard]] std::string inputs_in_summary(const std::string& summary);

/// What `irops check --json` prints.
[[nodiscard]] std::string verdict_json(const Verdict& verdict);

/// The text of a plan's summary.json. `nodes` are those that the options' trace has seen.
[[nodiscard]] std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result,
                                       double seconds, std::int64_t nodes = 0);

}  // namespace irops
