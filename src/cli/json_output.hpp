#pragma once

#include <string>

#include "recovery/solve.hpp"

namespace irops::cli {

/// What `irops check --json` prints.
[[nodiscard]] std::string verdict_json(const Verdict& verdict);

/// The text of a plan's summary.json.
[[nodiscard]] std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result,
                                       double seconds);

}  // namespace irops::cli
