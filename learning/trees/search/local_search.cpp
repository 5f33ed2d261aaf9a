#include "learning/trees/search/local_search.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <utility>
#include <vector>

#include "learning/trees/search/depth_two.hpp"
#include "learning/trees/search/exact.hpp"
#include "learning/trees/search/greedy.hpp"
#include "learning/trees/search/parallel.hpp"

namespace irops::learning {
namespace {

// Effort is counted in entries read, not in seconds, so that a seed always gives the same tree.

/// Restarts are chosen so that one sweep of each reads about this many entries in all, within the limits below.
constexpr std::size_t kRestartEntries = 2'500'000;
constexpr std::size_t kMinRestarts = 2;
constexpr std::size_t kMaxRestarts = 50;
/// From here a sweep takes seconds, and the greedy tree is the only start.
constexpr std::size_t kSingleStartEntries = 50'000'000;
/// Later sweeps only move thresholds by a few rows, as do those after one that saves less than this share of the cost.
constexpr int kMaxSweeps = 6;
constexpr double kWorthwhileSaving = 0.003;
/// One starting tree in this many, the best, goes on to have its lowest levels solved exactly.
constexpr std::size_t kRestartsPerFinalist = 5;
/// The exact search is quadratic in the columns, so on wide data only the purest few may be its root.
constexpr std::size_t kMaxExactRoots = 32;
/// What solving all the lowest levels of one tree may read. It binds from about 100,000 rows.
constexpr std::size_t kExactEntries = 1'000'000'000;

enum class Bottom : std::uint8_t { local, exact };

/// Improves a tree one node at a time, from the root down.
class Sweeper {
 public:
  Sweeper(const RankedData& ranked, const TrainingOptions& options) : ranked_(ranked), options_(options) {}

  /// Sweeps until little is gained.
  void descend(ScoredDraft& tree) const {
    for (int round = 0; round < kMaxSweeps && sweep(tree, Bottom::local); ++round) {
    }
  }

  /// Returns whether the saving makes another sweep worthwhile.
  bool sweep(ScoredDraft& tree, Bottom bottom) const {
    const Cost before = tree.cost;
    improve(tree.draft, ranked_.all, options_.depth, bottom);
    tree = settle(ranked_, ranked_.all, std::move(tree.draft));
    return static_cast<double>(before - tree.cost) > kWorthwhileSaving * static_cast<double>(before);
  }

 private:
  void improve(Draft& node, const Subset& subset, int depth, Bottom bottom) const {
    if (depth == 0 || options_.deadline.passed()) {
      return;
    }
    ScoredDraft best = settle(ranked_, subset, std::move(node));
    const auto offer = [&](Draft draft) {
      ScoredDraft candidate = settle(ranked_, subset, std::move(draft));
      if (candidate.cost < best.cost) {
        best = std::move(candidate);
      }
    };
    const bool at_bottom = depth == 1 || (depth == 2 && bottom == Bottom::exact);
    if (best.cost > ranked_.split_cost) {
      if (at_bottom) {
        if (Answer answer = solve_bottom(subset, depth, best.cost); answer.tree) {
          offer(std::move(*answer.tree));
        }
      } else if (best.draft.is_leaf()) {
        offer(grow_greedily(ranked_, subset, depth));
      } else {
        offer(change_root(best.draft, subset));
      }
    }
    node = std::move(best.draft);
    if (!at_bottom && !node.is_leaf() && best.cost > ranked_.split_cost) {
      improve(node.children[0], subset.part(node.split, Side::left), depth - 1, bottom);
      improve(node.children[1], subset.part(node.split, Side::right), depth - 1, bottom);
    }
  }

  [[nodiscard]] Label predict(const Draft& tree, std::uint32_t row) const {
    const Draft* node = &tree;
    while (!node->is_leaf()) {
      node = &node->children[ranked_.goes_left(row, node->split) ? 0 : 1];
    }
    return node->label;
  }

  /// With both subtrees held as they are, the best of: any split between them, or either one alone.
  [[nodiscard]] Draft change_root(const Draft& tree, const Subset& subset) const {
    const Draft& left = tree.children[0];
    const Draft& right = tree.children[1];
    // Costs below are relative to keeping the split, and sending every row right.
    std::vector<Cost> cost_of_left(subset.size());
    Cost all_left = 0;
    for (std::size_t member = 0; member < subset.size(); ++member) {
      const auto error = [&](const Draft& side) {
        return predict(side, subset.rows[member]) == subset.labels[member] ? 0 : subset.weights[member];
      };
      cost_of_left[member] = error(left) - error(right);
      all_left += cost_of_left[member];
    }

    Split best_split = tree.split;
    Cost best = kInfiniteCost;
    for (std::uint32_t column = 0; column < subset.columns; ++column) {
      const auto sorted = subset.column(column);
      Cost cost = 0;
      for (std::size_t index = 0; index + ranked_.min_leaf_rows < sorted.size(); ++index) {
        cost += cost_of_left[sorted[index].member];
        if (cost < best && ends_run(sorted, index) && index + 1 >= ranked_.min_leaf_rows) {
          best = cost;
          best_split = {column, sorted[index].rank};
        }
      }
    }
    const Cost left_alone = all_left - ranked_.split_cost * (1 + right.splits());
    const Cost right_alone = -ranked_.split_cost * (1 + left.splits());
    if (std::min(left_alone, right_alone) <= best) {
      return left_alone < right_alone ? left : right;
    }
    return Draft::join(best_split, left, right);
  }

  [[nodiscard]] Answer solve_bottom(const Subset& subset, int depth, Cost cutoff) const {
    Query query{depth, cutoff, ranked_.split_cost, ranked_.min_leaf_rows, {}, options_.deadline};
    if (depth == 1) {
      return solve_exactly(subset, query);
    }
    if (subset.columns > kMaxExactRoots) {
      std::vector<std::pair<double, std::uint32_t>> by_purity;
      for (std::uint32_t column = 0; column < subset.columns; ++column) {
        by_purity.emplace_back(-best_gini_split(subset, column, ranked_.min_leaf_rows).purity, column);
      }
      std::ranges::sort(by_purity);
      query.column_bounds.assign(subset.columns, kInfiniteCost);
      for (const auto& [impurity, column] : std::span(by_purity).first(kMaxExactRoots)) {
        query.column_bounds[column] = 0;
      }
    }
    const std::size_t pass_entries = ranked_.all.entries.size() * std::min(subset.columns, kMaxExactRoots);
    return solve_depth_two(subset, query, 1 + kExactEntries / (pass_entries + 1));
  }

  const RankedData& ranked_;
  const TrainingOptions& options_;
};

std::size_t count_restarts(const RankedData& ranked, const TrainingOptions& options) {
  if (options.restarts > 0) {
    return static_cast<std::size_t>(options.restarts);
  }
  const std::size_t sweep_entries = ranked.all.entries.size() * static_cast<std::size_t>(options.depth);
  if (sweep_entries >= kSingleStartEntries) {
    return 1;
  }
  return std::clamp(kRestartEntries / (sweep_entries + 1), kMinRestarts, kMaxRestarts);
}

}  // namespace

ScoredDraft search_locally(const RankedData& ranked, const TrainingOptions& options) {
  const Sweeper sweeper(ranked, options);
  std::vector<ScoredDraft> trees(count_restarts(ranked, options), {{}, kInfiniteCost});
  parallel_for(trees.size(), options.threads, [&](std::size_t restart) {
    const bool greedy = restart == 0;  // This one is grown however late it is.
    if (greedy || !options.deadline.passed()) {
      std::mt19937_64 random(std::mt19937_64(options.seed)() + restart);
      trees[restart] =
          settle(ranked, ranked.all, grow_greedily(ranked, ranked.all, options.depth, greedy ? nullptr : &random));
      sweeper.descend(trees[restart]);
    }
  });

  const auto quality = [](const ScoredDraft& tree) { return std::pair(tree.cost, tree.draft.splits()); };
  std::ranges::stable_sort(trees, {}, quality);
  trees.resize((trees.size() + kRestartsPerFinalist - 1) / kRestartsPerFinalist);
  parallel_for(trees.size(), options.threads, [&](std::size_t finalist) {
    if (sweeper.sweep(trees[finalist], Bottom::exact)) {
      sweeper.descend(trees[finalist]);
    }
  });
  return std::move(*std::ranges::min_element(trees, {}, quality));
}

}  // namespace irops::learning
