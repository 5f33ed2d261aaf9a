#pragma once

#include "lp/linear_program.hpp"

namespace irops::lp {

struct FirstOrderOptions {
  int iterations = 200;  ///< Between restarts.
  int restarts = 1;
  int threads = 1;  ///< The answer does not depend on it.
};

/// Moves `point` towards an optimum by primal-dual hybrid gradient with reflection and a Halpern anchor
/// (Lu and Yang, 2024). Groups hold exactly and duals keep their signs; rows hold only in the limit.
void improve_first_order(const LinearProgram& program, Point& point, const FirstOrderOptions& options);

/// Estimates how far the optimum near `point` rises if these columns cost `penalty` more. Never prune on it.
[[nodiscard]] double probe_first_order(const LinearProgram& program, Point point, std::span<const int> columns,
                                       double penalty, const FirstOrderOptions& options);

}  // namespace irops::lp
