#pragma once

#include <optional>

#include "instances/plan.hpp"

namespace irops {

/// The time from which every flight that is still to leave flies, and leaves less than 15 minutes late. It is the first
/// departure if all do. Unset if the last one does not.
[[nodiscard]] std::optional<Time> back_on_plan(const Network& network, const Plan& plan);

}  // namespace irops
