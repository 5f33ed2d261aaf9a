#pragma once

#include "recovery/solve.hpp"

namespace irops {

/// Multi-threshold search (thesis 2.5.1): runs ml at several thresholds at once, and returns the cheapest plan.
/// The searches share the threads, and each has the whole limit. Only the first reports progress, or is traced.
[[nodiscard]] SolveResult search_thresholds(Problem problem, const Network& network, const Disruption& disruption,
                                            const SolveOptions& options);

}  // namespace irops
