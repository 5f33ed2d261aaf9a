#include "learning/trees/single_tree.hpp"

#include <stdexcept>
#include <utility>

#include "learning/trees/search/exact.hpp"
#include "learning/trees/search/greedy.hpp"
#include "learning/trees/search/local_search.hpp"

namespace irops::learning {
namespace {

/// Up to this depth the exact search ends sooner than a local search for its first tree would.
constexpr int kMaxDepthWithoutLocalSearch = 2;
/// Where a proof is likely, a fair first tree is enough: the exact search soon finds the best by itself.
constexpr int kRestartsBeforeProof = 3;

ScoredDraft first_tree(const RankedData& ranked, const TrainingOptions& options, bool exact) {
  if (options.method == Method::greedy || (exact && options.depth <= kMaxDepthWithoutLocalSearch)) {
    return settle(ranked, ranked.all, grow_greedily(ranked, ranked.all, options.depth));
  }
  TrainingOptions local = options;
  if (exact && options.depth <= kMaxAutomaticExactDepth && options.restarts == 0) {
    local.restarts = kRestartsBeforeProof;
  }
  return search_locally(ranked, local);
}

}  // namespace

FittedTree fit_single_tree(const Dataset& data, const TrainingOptions& options) {
  const RankedData ranked(data, options);
  const bool exact = options.method == Method::exact ||
                     (options.method == Method::automatic && options.depth <= kMaxAutomaticExactDepth);
  ScoredDraft best = first_tree(ranked, options, exact);
  // Settling never leaves a tree dearer than one leaf, and every other tree has a split to pay for.
  bool optimal = options.depth == 0 || best.cost <= ranked.split_cost;
  if (exact && !optimal) {
    Answer answer = solve_exactly(
        ranked.all,
        {options.depth, best.cost, ranked.split_cost, ranked.min_leaf_rows, {}, options.deadline, options.threads});
    optimal = answer.complete;
    if (answer.tree) {
      best = settle(ranked, ranked.all, std::move(*answer.tree));
    }
    if (best.cost > answer.cost || (optimal && best.cost != answer.cost)) {
      throw std::logic_error("the exact search's tree does not cost what the search claimed");
    }
  }
  return {finish(ranked, data, best.draft), optimal};
}

}  // namespace irops::learning
