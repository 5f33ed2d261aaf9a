#pragma once

#include <optional>

#include "recovery/routing/setting.hpp"

namespace irops::routing {

/// A lower bound on the cost of any plan, whatever flights it adds. Every flight that is not fixed saves its planned
/// cost, and every passenger who travels pays for the cheapest seat on the shortest way. Nothing where cruise speeds
/// may change.
[[nodiscard]] std::optional<double> least_cost(const Setting& setting);

}  // namespace irops::routing
