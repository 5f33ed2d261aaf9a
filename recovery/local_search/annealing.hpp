#pragma once

#include "recovery/plan/context.hpp"

namespace irops {

struct AnnealingOptions {
  bool keep_times = false;  ///< Only tails change.
  double repair_share = 1;  ///< See `Draft`.
  /// It cools from this to a thirtieth of it. Edits that cost about this much more are often taken.
  double temperature = 0;
  std::uint64_t seed = 0;
  bool focused = false;  ///< See `Edits`.
};

/// Simulated annealing on tails, times, cancellations and passengers' trips, by their true costs. The duties in `plan`
/// need not be legal. The plan that it returns is, but may cost more if they were not or `repair_share` is below 1.
[[nodiscard]] Plan anneal(const Context& context, Plan plan, const AnnealingOptions& options,
                          const branching::Budget& budget);

}  // namespace irops
