#include "learning/trees/search/exact.hpp"

#include <algorithm>
#include <memory>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include "learning/trees/search/depth_two.hpp"
#include "learning/trees/search/parallel.hpp"
#include "learning/trees/search/stumps.hpp"

namespace irops::learning {
namespace {

/// The root tries this many cuts at once, however many threads share them, so that threads cannot change the tree.
constexpr std::size_t kRootBatch = 32;

Answer solve_subtree(const Subset& subset, const Query& query, std::size_t batch);

Answer solve_depth_one(const Subset& subset, const Query& query) {
  Answer answer(subset, query);
  for (std::uint32_t column = 0; column < subset.columns; ++column) {
    const Stump stump = best_stump(subset, column, subset.column(column), query.min_leaf_rows);
    answer.offer(Draft::join(stump.split, {}, {}), query.split_cost + stump.error);
  }
  answer.conclude(subset);
  return answer;
}

/// Halves the most promising interval of root cuts, by solving both sides of its middle cut, until none is open.
class IntervalSearch {
 public:
  IntervalSearch(const Subset& subset, const Query& query, std::size_t batch)
      : subset_(subset), query_(query), batch_(batch), answer_(subset, query), cuts_(subset.columns) {}

  Answer run() && {
    const std::vector<Cost> unknown(subset_.columns);
    const auto start = std::make_shared<const Probe>(Probe{{0, 0, 0}, unknown, unknown});
    const auto end = std::make_shared<const Probe>(Probe{{subset_.total, 0, 0}, unknown, unknown});
    closed_bounds_.assign(subset_.columns, kInfiniteCost);
    for (std::uint32_t column = 0; column < subset_.columns; ++column) {
      if (answer_.column_bounds[column] < answer_.cost) {
        cuts_[column] = find_cuts(subset_, column, query_.min_leaf_rows);
      }
      push({column, start, end, cuts_[column]});
    }
    while (!open_.empty() && answer_.complete) {
      run_batch();
    }
    for (std::size_t column = 0; column < subset_.columns; ++column) {
      answer_.column_bounds[column] = std::max(answer_.column_bounds[column], closed_bounds_[column]);
    }
    answer_.conclude(subset_);
    return std::move(answer_);
  }

 private:
  /// A cut that was tried. The bounds by column let the subtrees of nearby cuts skip most columns unseen.
  struct Probe {
    CutBounds bounds;
    std::vector<Cost> left_columns;
    std::vector<Cost> right_columns;
  };

  struct Interval {
    std::uint32_t column;
    std::shared_ptr<const Probe> low;
    std::shared_ptr<const Probe> high;
    std::span<const Cut> cuts;

    [[nodiscard]] Cost bound() const { return low->bounds.left + high->bounds.right; }
    [[nodiscard]] std::size_t middle() const { return cuts.size() / 2; }
  };

  struct Trial {
    std::shared_ptr<const Probe> probe;
    std::optional<ScoredDraft> tree;
    bool complete = false;
  };

  /// What the two subtrees of a better tree must stay below.
  [[nodiscard]] Cost budget() const { return answer_.cost - query_.split_cost; }

  /// The order of the heap: lowest bound first, and ties broken in full so that every run is alike.
  [[nodiscard]] auto comes_later() const {
    return [this](const Interval& one, const Interval& other) {
      const auto key = [this](const Interval& interval) {
        return std::tuple(interval.bound(), answer_.column_bounds[interval.column], interval.column,
                          interval.low->bounds.left_weight);
      };
      return key(one) > key(other);
    };
  }

  void push(Interval interval) {
    open_.push_back(std::move(interval));
    std::ranges::push_heap(open_, comes_later());
  }

  /// The next intervals that the best tree so far does not rule out.
  std::vector<Interval> take_batch() {
    std::vector<Interval> batch;
    while (!open_.empty() && batch.size() < batch_) {
      std::ranges::pop_heap(open_, comes_later());
      Interval interval = std::move(open_.back());
      open_.pop_back();
      interval.cuts = open_cuts(interval.cuts, interval.low->bounds, interval.high->bounds, budget());
      if (!interval.cuts.empty() && answer_.column_bounds[interval.column] < answer_.cost) {
        batch.push_back(std::move(interval));
      } else {
        Cost& closed = closed_bounds_[interval.column];
        closed = std::min(closed, query_.split_cost + interval.bound());
      }
    }
    return batch;
  }

  void run_batch() {
    const std::vector<Interval> batch = take_batch();
    std::vector<Trial> trials(batch.size());
    parallel_for(batch.size(), query_.threads, [&](std::size_t index) { trials[index] = try_middle(batch[index]); });
    for (std::size_t index = 0; index < batch.size(); ++index) {
      const Interval& interval = batch[index];
      Trial& trial = trials[index];
      if (trial.tree) {
        answer_.offer(std::move(trial.tree->draft), trial.tree->cost);
      }
      answer_.complete = answer_.complete && trial.complete;
      if (answer_.complete) {
        push({interval.column, interval.low, trial.probe, interval.cuts.first(interval.middle())});
        push({interval.column, trial.probe, interval.high, interval.cuts.subspan(interval.middle() + 1)});
      }
    }
  }

  /// Bounds for a set of rows, from those of a set inside it and of one that has `extra` weight besides.
  static std::vector<Cost> inherit(std::vector<Cost> inner, const std::vector<Cost>& outer, Cost extra) {
    for (std::size_t column = 0; column < inner.size(); ++column) {
      inner[column] = std::max(inner[column], outer[column] - extra);
    }
    return inner;
  }

  [[nodiscard]] Answer solve_side(const Subset& side, Cost cutoff, std::vector<Cost> column_bounds,
                                  std::size_t min_leaf_rows) const {
    return solve_subtree(
        side, {query_.depth - 1, cutoff, query_.split_cost, min_leaf_rows, std::move(column_bounds), query_.deadline},
        1);
  }

  [[nodiscard]] Trial try_middle(const Interval& interval) const {
    if (query_.deadline.passed()) {
      return {};
    }
    const Probe& low = *interval.low;
    const Probe& high = *interval.high;
    const Cut cut = interval.cuts[interval.middle()];
    const Split split{interval.column, cut.rank};
    const Subset left_rows = subset_.part(split, Side::left);
    const Subset right_rows = subset_.part(split, Side::right);

    // Each side is searched only up to the cost that would close the half of the interval beyond it.
    Answer left =
        solve_side(left_rows, budget() - high.bounds.right,
                   inherit(low.left_columns, high.left_columns, high.bounds.left_weight - cut.left_weight), 1);
    Answer right =
        solve_side(right_rows, budget() - (interval.middle() == 0 ? left.bound : low.bounds.left),
                   inherit(high.right_columns, low.right_columns, cut.left_weight - low.bounds.left_weight), 1);
    Trial trial;
    trial.probe = std::make_shared<const Probe>(
        Probe{{cut.left_weight, left.bound, right.bound}, left.column_bounds, right.column_bounds});
    trial.complete = left.complete && right.complete;

    if (query_.min_leaf_rows > 1) {  // Those were bounds; now for trees that obey the minimum.
      if (!trial.complete || left.bound + right.bound >= budget()) {
        return trial;
      }
      left = solve_side(left_rows, budget() - right.bound, left.column_bounds, query_.min_leaf_rows);
      right = solve_side(right_rows, budget() - left.cost, right.column_bounds, query_.min_leaf_rows);
      trial.complete = left.complete && right.complete;
    }
    if (left.tree && right.tree) {
      trial.tree = {Draft::join(split, std::move(*left.tree), std::move(*right.tree)),
                    query_.split_cost + left.cost + right.cost};
    }
    return trial;
  }

  const Subset& subset_;
  const Query& query_;
  std::size_t batch_;
  Answer answer_;
  std::vector<std::vector<Cut>> cuts_;  ///< By column.
  std::vector<Interval> open_;          ///< A heap.
  std::vector<Cost> closed_bounds_;     ///< By column, the least bound of its closed intervals.
};

Answer solve_subtree(const Subset& subset, const Query& query, std::size_t batch) {
  if (query.depth == 0) {
    Answer leaf(subset, query);
    leaf.conclude(subset);
    return leaf;
  }
  if (query.depth == 1) {
    return solve_depth_one(subset, query);
  }
  return query.depth == 2 ? solve_depth_two(subset, query) : IntervalSearch(subset, query, batch).run();
}

}  // namespace

Answer solve_exactly(const Subset& subset, const Query& query) {
  return solve_subtree(subset, query, kRootBatch);
}

}  // namespace irops::learning
