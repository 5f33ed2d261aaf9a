#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "learning/dataset.hpp"
#include "learning/tree.hpp"
#include "learning/trees/search/ranked_data.hpp"

namespace irops::learning {

/// A tree under construction: nested, so that a search can swap subtrees, and with ranks for thresholds.
struct Draft {
  Split split;
  std::vector<Draft> children;  ///< Left and right, or none.
  Label label = 0;              ///< Of a leaf. Set by `settle`.

  static Draft join(Split split, Draft left, Draft right) {
    Draft parent{split, {}, 0};
    parent.children.reserve(2);
    parent.children.push_back(std::move(left));
    parent.children.push_back(std::move(right));
    return parent;
  }
  [[nodiscard]] bool is_leaf() const { return children.empty(); }
  [[nodiscard]] Cost splits() const { return is_leaf() ? 0 : 1 + children[0].splits() + children[1].splits(); }
};

struct ScoredDraft {
  Draft draft;
  Cost cost = 0;
};

/// Labels the leaves for these rows, removes splits that gain nothing or leave too few rows, and counts the cost.
ScoredDraft settle(const RankedData& ranked, const Subset& subset, Draft draft);

/// The finished tree, with each threshold about halfway between the two values that it parts at its node.
Tree finish(const RankedData& ranked, const Dataset& data, const Draft& draft);

}  // namespace irops::learning
