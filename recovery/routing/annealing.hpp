#pragma once

#include <cstdint>
#include <functional>

#include "branching/budget.hpp"
#include "recovery/routing/setting.hpp"

namespace irops::routing {

struct AnnealingOptions {
  /// At the start and at the end, as shares of what a usual flight costs to operate.
  double first_temperature = 0;
  double last_temperature = 0;
  double repair_share = 1;  ///< See `Duties`.
  std::uint64_t seed = 0;
  int threads = 1;
};

/// Simulated annealing on aircraft, times, cancellations, added flights and passengers, by true cost. Each thread runs
/// a chain, and after each stage all go on from the best, which `offer` gets. The search ends if that returns false.
/// Returns the last plan, whose flights do not name their operators.
Plan anneal(const Setting& setting, Plan plan, const AnnealingOptions& options, const branching::Budget& budget,
            const std::function<bool(const Plan&)>& offer);

}  // namespace irops::routing
