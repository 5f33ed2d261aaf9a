#pragma once

#include <cstdint>
#include <vector>

#include "branching/budget.hpp"
#include "lp/linear_program.hpp"

namespace irops::branching {

/// Whether each group picks one column, and each row asks to be covered once at most.
[[nodiscard]] bool is_covering_program(const lp::LinearProgram& program);

/// Picks one column in each group of a covering program, by perturbing costs until the rows agree (Wedelin, 1995).
/// Each row tells each of its columns what the best rival would cost, and columns are pushed ever harder the way that
/// they lean. Unlike a dive it can take any choice back, which pays where the relaxation is very fractional.
/// `duals` are the relaxation's, and `depth` is the largest reduced cost among the columns. Returns those picked.
[[nodiscard]] std::vector<int> round_by_perturbation(const lp::LinearProgram& program, const std::vector<double>& duals,
                                                     double depth, std::uint64_t seed, const Budget& budget);

}  // namespace irops::branching
