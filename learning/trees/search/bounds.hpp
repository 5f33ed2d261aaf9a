#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "learning/options.hpp"
#include "learning/trees/search/draft.hpp"

// What the exact searches share. All their bounds rest on two facts: giving a node more rows never lowers its best
// cost, and raises it by at most their weight. Neither holds with a minimum leaf size, so bounds ignore that size.
// Using them to rule out whole intervals of thresholds is the idea of ConTree (Brita, van der Linden and Demirović,
// 2025).

namespace irops::learning {

/// A request for the best tree on a subset.
struct Query {
  int depth = 0;
  Cost cutoff = kInfiniteCost;  ///< Only a cheaper tree is of interest.
  Cost split_cost = 0;
  std::size_t min_leaf_rows = 1;
  /// What is known already: for each column, a lower bound on the trees whose root splits on it. May be empty.
  std::vector<Cost> column_bounds;
  Deadline deadline;
  int threads = 1;
};

struct Answer {
  std::optional<Draft> tree;  ///< The best found below the cutoff.
  Cost cost = 0;              ///< That of the tree, or else the cutoff.
  std::vector<Cost> column_bounds;
  Cost bound = 0;        ///< On every tree. Without a tree it can exceed the cutoff.
  bool complete = true;  ///< If the search was cut short, the bounds mean nothing.

  /// The answer before any search: a single leaf if that is cheap enough, and the bounds that come free.
  Answer(const Subset& subset, const Query& query);
  /// Keeps the tree if it is the cheapest so far.
  void offer(Draft draft, Cost draft_cost);
  /// Raises the bounds to what the finished search has proved.
  void conclude(const Subset& subset);
  /// The columns by rising bound, which puts the likely winners first.
  [[nodiscard]] std::vector<std::uint32_t> promising_columns() const;
};

/// A place where a column can be split.
struct Cut {
  std::uint32_t rank;
  Cost left_weight;
};

std::vector<Cut> find_cuts(const Subset& subset, std::size_t column, std::size_t min_leaf_rows);

/// Lower bounds on the best subtrees on both sides of a cut.
struct CutBounds {
  Cost left_weight = 0;
  Cost left = 0;
  Cost right = 0;
};

/// The cuts that lie between two tried ones and could still cost less than `budget`, both sides together.
std::span<const Cut> open_cuts(std::span<const Cut> between, const CutBounds& low, const CutBounds& high, Cost budget);

}  // namespace irops::learning
