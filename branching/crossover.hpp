#pragma once

#include <vector>

#include "lp/linear_program.hpp"

namespace irops::branching {

/// Partition crossover (Whitley, Hains and Howe, 2009) of two choices of columns in a covering program. Where they
/// differ falls into parts that share no group, and no row that their common columns leave uncovered. The result has
/// the cheaper side of each part, and so costs no more than either.
[[nodiscard]] std::vector<int> cross_over(const lp::LinearProgram& program, std::vector<int> first,
                                          std::vector<int> second);

}  // namespace irops::branching
