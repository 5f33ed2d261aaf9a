#pragma once

#include <cstddef>
#include <limits>

#include "learning/trees/search/bounds.hpp"

namespace irops::learning {

/// The best tree of depth 2. With `max_passes`, a root column gets no more passes than that over the other columns,
/// which bounds the work and may leave the answer incomplete.
Answer solve_depth_two(const Subset& subset, const Query& query,
                       std::size_t max_passes = std::numeric_limits<std::size_t>::max());

}  // namespace irops::learning
