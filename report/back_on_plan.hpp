#pragma once

#include <optional>

#include "instances/plan.hpp"

namespace irops {

/// The first departure from which, in every hour, nine in ten scheduled flights fly and leave less than 15 minutes
/// late. Unset if that does not hold in the last hour.
[[nodiscard]] std::optional<Time> back_on_plan(const Network& network, const Plan& plan);

}  // namespace irops
