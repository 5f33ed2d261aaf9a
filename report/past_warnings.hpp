#pragma once

#include <string>
#include <vector>

#include "recovery/solve.hpp"

namespace irops {

/// What a solve has assumed of the past, or passed over, that its user may not expect.
[[nodiscard]] std::vector<std::string> past_warnings(const Network& network, const Disruption& disruption,
                                                     const Replanning& replanning, const SolveResult& result);

}  // namespace irops
