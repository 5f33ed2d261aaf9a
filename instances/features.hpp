#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "instances/plan.hpp"

// Which of the details of docs/details.md a network has. Daily and spread capacities are not among them, since they
// become ordinary ones: see airport_limits.hpp.

namespace irops {

/// Those that bear on the problem, by the names that the files give them.
[[nodiscard]] std::vector<std::string_view> details_used(Problem problem, const Network& network);

[[nodiscard]] inline bool is_detailed(Problem problem, const Network& network) {
  return !details_used(problem, network).empty();
}

/// The same network with none of them.
[[nodiscard]] Network without_details(Network network);

}  // namespace irops
