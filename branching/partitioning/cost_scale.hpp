#pragma once

#include <span>
#include <vector>

namespace irops {

/// Costs in a unit that suits the engine, whose tolerances are absolute: it tells costs apart to a thousandth.
struct ScaledCosts {
  std::vector<double> costs;
  double unit = 1;     ///< A cost as given is its scaled cost times this.
  bool exact = false;  ///< The scaled costs are whole numbers, so the tolerance can hide no better solution.
};

/// The unit is the largest of which every cost is a whole multiple, if the dearest then has at most nine digits, and
/// otherwise a billionth of the dearest. Whole costs of a moderate size stay as they are.
[[nodiscard]] ScaledCosts scale_costs(std::span<const double> costs);

}  // namespace irops
