#include "branching/partitioning/cost_scale.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>

namespace irops {
namespace {

/// Beyond this many units, rounding errors in a sum of costs approach the engine's tolerance.
constexpr double kMostCostUnits = 1e9;
constexpr double kModerateCost = 1e6;
/// Of the dearest cost. With more digits, any number would pass for a whole one.
constexpr int kMostCostDigits = 13;
/// What reading a decimal and a few multiplications can put between a cost and its multiple of the unit.
constexpr double kCostNoise = 8 * std::numeric_limits<double>::epsilon();

/// The greatest common divisor of the costs as counts of `step`, if they are all whole counts.
std::optional<double> common_divisor(std::span<const double> costs, double step) {
  std::int64_t divisor = 0;
  for (const double cost : costs) {
    const double count = cost / step;
    if (!(std::abs(count - std::round(count)) <= kCostNoise * std::abs(count))) {
      return std::nullopt;
    }
    divisor = std::gcd(divisor, static_cast<std::int64_t>(std::round(count)));
  }
  return static_cast<double>(divisor);
}

std::optional<double> whole_unit(std::span<const double> costs, double dearest) {
  const int leading = static_cast<int>(std::floor(std::log10(dearest)));
  for (int digit = 0; digit < kMostCostDigits; ++digit) {
    const double step = std::pow(10.0, leading - digit);
    if (const std::optional<double> divisor = common_divisor(costs, step)) {
      return dearest <= kMostCostUnits * *divisor * step ? std::optional(*divisor * step) : std::nullopt;
    }
  }
  return std::nullopt;
}

}  // namespace

ScaledCosts scale_costs(std::span<const double> costs) {
  ScaledCosts scaled{{costs.begin(), costs.end()}, 1, true};
  if (std::ranges::all_of(costs,
                          [](double cost) { return cost == std::round(cost) && std::abs(cost) <= kModerateCost; })) {
    return scaled;
  }
  const double dearest = std::abs(std::ranges::max(costs, {}, [](double cost) { return std::abs(cost); }));
  const std::optional<double> unit = whole_unit(costs, dearest);
  scaled.exact = unit.has_value();
  scaled.unit = unit.value_or(dearest / kMostCostUnits);
  for (double& cost : scaled.costs) {
    cost = unit ? std::round(cost / *unit) : cost / dearest * kMostCostUnits;
  }
  return scaled;
}

}  // namespace irops
