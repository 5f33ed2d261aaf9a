#pragma once

#include "learning/trees/search/bounds.hpp"

namespace irops::learning {

/// The best tree of any depth, by branch and bound over intervals of root thresholds.
/// The work done, and so the tree, is the same on any number of threads.
Answer solve_exactly(const Subset& subset, const Query& query);

}  // namespace irops::learning
