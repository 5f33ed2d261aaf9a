#pragma once

// Every instruction set adds in the same order, so that a search goes the same way on every machine.

namespace irops::lp {

/// Each `count` below is a multiple of it.
inline constexpr int kDenseLanes = 16;

/// Adds `factor` times `source` to `target`, and returns the result's squared norm.
double add_multiple(double* target, const double* source, double factor, int count);
[[nodiscard]] double dot_product(const double* left, const double* right, int count);

}  // namespace irops::lp
