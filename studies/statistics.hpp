#pragma once

#include <span>

namespace irops {

/// Of the values plus `shift`, less the shift, so that values near zero do not decide it.
[[nodiscard]] double shifted_geometric_mean(std::span<const double> values, double shift);

/// Of a sample; 0 for fewer than two values.
[[nodiscard]] double standard_deviation(std::span<const double> values);

/// Wilcoxon's signed-rank test, two-sided: the chance of differences this one-sided if each were as likely to have the
/// other sign. Zeros are left out, and ties share their ranks. It is exact up to 200 differences.
[[nodiscard]] double signed_rank_p_value(std::span<const double> differences);

}  // namespace irops
