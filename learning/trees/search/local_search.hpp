#pragma once

#include "learning/options.hpp"
#include "learning/trees/search/draft.hpp"

namespace irops::learning {

/// A good tree of `options.depth`, never worse than the greedy one, by local search from several starting trees
/// (Bertsimas and Dunn, 2017). The best of them have their two lowest levels solved by the exact search.
ScoredDraft search_locally(const RankedData& ranked, const TrainingOptions& options);

}  // namespace irops::learning
