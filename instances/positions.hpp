#pragma once

#include "instances/plan.hpp"

// A network that names no positions has one, which all its crews fill.

namespace irops {

[[nodiscard]] inline IdRange<PositionId> positions_of(const Network& network) {
  return IdRange<PositionId>(network.positions.empty() ? 1 : network.positions.size());
}

/// The network's rules, with those that the position sets for itself.
[[nodiscard]] Rules rules_for(const Network& network, PositionId position);

/// Who fills the position on each flight; not valid for a call-out or a cancelled flight. A plan names the crew of the
/// first position. Any other is filled by the first qualified crew aboard.
[[nodiscard]] Table<FlightId, CrewId> operators_of(const Network& network, const Plan& plan, PositionId position);

}  // namespace irops
