#include "learning/trees/search/depth_two.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "learning/trees/search/parallel.hpp"
#include "learning/trees/search/stumps.hpp"

namespace irops::learning {
namespace {

/// A shorter pass ends sooner than threads can be woken for it.
constexpr std::size_t kMinEntriesForThreads = 20'000;

/// Takes the root columns in turn. A pass tries a vector's worth of root cuts against each column that can still give
/// a winning subtree, and the next pass goes to the intervals that these cuts leave open.
template <typename Unit>
class DepthTwoSearch {
 public:
  DepthTwoSearch(const Subset& subset, const Query& query, std::size_t max_passes)
      : subset_(subset), query_(query), max_passes_(max_passes), answer_(subset, query) {}

  Answer run() && {
    for (const std::uint32_t column : answer_.promising_columns()) {
      if (answer_.column_bounds[column] < answer_.cost) {
        search_root(column);
      }
    }
    answer_.conclude(subset_);
    return std::move(answer_);
  }

 private:
  static constexpr std::size_t kLanes = std::tuple_size_v<Lanes<Unit>>;

  /// A cut that was tried, and where its stump errors are kept. Pass 0 is all zeros, for the ends of the column.
  struct Probe {
    CutBounds bounds;
    std::size_t pass = 0;
    std::size_t lane = 0;
  };

  struct Interval {
    Probe low;
    Probe high;
    std::span<const Cut> cuts;
    std::size_t lanes = 0;  ///< Its share of the next pass.

    /// The position of the cut for one of its lanes, evenly spread.
    [[nodiscard]] std::size_t pick(std::size_t lane) const { return (lane + 1) * (cuts.size() + 1) / (lanes + 1) - 1; }
  };

  /// What the two subtrees of a better tree must stay below.
  [[nodiscard]] Cost budget() const { return answer_.cost - query_.split_cost; }

  [[nodiscard]] Cost stump_cost(const Probe& probe, std::size_t column, Side side) const {
    const SideErrors<Unit>& errors = stump_errors_[probe.pass * subset_.columns + column];
    return query_.split_cost + (side == Side::left ? errors.left : errors.right)[probe.lane];
  }

  void search_root(std::uint32_t column) {
    if (query_.deadline.passed()) {
      answer_.complete = false;
      return;
    }
    const std::vector<Cut> cuts = find_cuts(subset_, column, query_.min_leaf_rows);
    if (cuts.empty()) {
      return;
    }
    root_ = column;
    place_rows();
    stump_errors_.assign(subset_.columns, {});
    intervals_.assign(1, {{}, {{subset_.total, 0, 0}}, cuts});
    for (std::size_t pass = 1; !intervals_.empty(); ++pass) {
      if (pass > max_passes_ || (pass > 1 && query_.deadline.passed())) {
        answer_.complete = false;
        return;
      }
      run_pass(pass);
      if (pass == 1) {  // Later passes leave columns out, so their bounds hold only below the cutoff.
        Cost least = kInfiniteCost;
        for (const Interval& interval : intervals_) {
          least = std::min(least, interval.low.bounds.left + interval.high.bounds.right);
        }
        answer_.column_bounds[column] = std::max(answer_.column_bounds[column], query_.split_cost + least);
      }
      for (Interval& interval : intervals_) {
        interval.cuts = open_cuts(interval.cuts, interval.low.bounds, interval.high.bounds, budget());
      }
      std::erase_if(intervals_, [](const Interval& interval) { return interval.cuts.empty(); });
    }
  }

  void place_rows() {
    rows_.resize(subset_.size());
    const Cost first_class_sign = subset_.class_totals.size() == 2 ? -1 : 1;
    Cost position = 0;
    for (const Subset::Entry entry : subset_.column(root_)) {
      const Cost weight = subset_.weights[entry.member];
      const Cost sign = subset_.labels[entry.member] == 0 ? first_class_sign : 1;
      rows_[entry.member] = {static_cast<Unit>(position), static_cast<Unit>(sign * weight)};
      position += weight;
    }
  }

  /// Gives each lane to the interval with the longest run of untried cuts, and returns the cuts in rising order.
  std::vector<Cut> share_lanes() {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      Interval& widest = *std::ranges::max_element(intervals_, [](const Interval& one, const Interval& other) {
        return (one.cuts.size() - one.lanes) * (other.lanes + 1) < (other.cuts.size() - other.lanes) * (one.lanes + 1);
      });
      widest.lanes = std::min(widest.lanes + 1, widest.cuts.size());
    }
    std::vector<Cut> tried;
    tried.reserve(kLanes);
    for (const Interval& interval : intervals_) {
      for (std::size_t lane = 0; lane < interval.lanes; ++lane) {
        tried.push_back(interval.cuts[interval.pick(lane)]);
      }
    }
    return tried;
  }

  /// The columns on which a stump could still be part of a better tree, in an interval of this pass.
  [[nodiscard]] std::vector<std::uint32_t> useful_columns() const {
    std::vector<std::uint32_t> columns;
    for (const Interval& interval : intervals_) {
      for (std::uint32_t column = 0; interval.lanes > 0 && column < subset_.columns; ++column) {
        if (stump_cost(interval.low, column, Side::left) + interval.high.bounds.right < budget() ||
            stump_cost(interval.high, column, Side::right) + interval.low.bounds.left < budget()) {
          columns.push_back(column);
        }
      }
    }
    std::ranges::sort(columns);
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
    if (columns.empty()) {
      columns.push_back(root_);  // Any scan gives the errors of plain leaves.
    }
    return columns;
  }

  /// Scans the useful columns, and returns the bounds at each of the cuts.
  std::vector<Probe> probe(const std::vector<Cut>& tried, std::size_t pass) {
    Lanes<Unit> thresholds{};
    std::ranges::transform(tried, thresholds.begin(), [](Cut cut) { return static_cast<Unit>(cut.left_weight); });
    std::vector<std::uint32_t> columns(subset_.columns);
    if (pass == 1) {
      std::iota(columns.begin(), columns.end(), 0U);
    } else {
      columns = useful_columns();
    }

    SideErrors<Unit> least;
    least.left.fill(static_cast<Unit>(std::min<Cost>(std::numeric_limits<Unit>::max(), kInfiniteCost)));
    least.right = least.left;
    stump_errors_.resize((pass + 1) * subset_.columns, least);  // A column left out never becomes useful again.
    const auto errors = std::span(stump_errors_).last(subset_.columns);
    const int threads = columns.size() * subset_.size() >= kMinEntriesForThreads ? query_.threads : 1;
    parallel_for(columns.size(), threads, [&](std::size_t index) {
      const StumpErrors<Unit> scanned = scan_stumps(subset_, columns[index], rows_, thresholds);
      errors[columns[index]] = scanned.stump;
      if (index == 0) {
        leaf_errors_ = scanned.leaf;
      }
    });
    for (const std::uint32_t column : columns) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        least.left[lane] = std::min(least.left[lane], errors[column].left[lane]);
        least.right[lane] = std::min(least.right[lane], errors[column].right[lane]);
      }
    }

    std::vector<Probe> probes(tried.size());
    for (std::size_t lane = 0; lane < tried.size(); ++lane) {
      const Cost left = std::min<Cost>(leaf_errors_.left[lane], query_.split_cost + least.left[lane]);
      const Cost right = std::min<Cost>(leaf_errors_.right[lane], query_.split_cost + least.right[lane]);
      probes[lane] = {{tried[lane].left_weight, left, right}, pass, lane};
    }
    return probes;
  }

  void run_pass(std::size_t pass) {
    const std::vector<Cut> tried = share_lanes();
    std::vector<Probe> probes = probe(tried, pass);

    std::vector<Interval> divided;
    divided.reserve(intervals_.size() + probes.size());
    auto next = probes.begin();
    for (const Interval& interval : intervals_) {
      Probe low = interval.low;
      std::size_t first = 0;
      for (std::size_t lane = 0; lane < interval.lanes; ++lane, ++next) {
        divided.push_back({low, *next, interval.cuts.subspan(first, interval.pick(lane) - first)});
        low = *next;
        first = interval.pick(lane) + 1;
      }
      divided.push_back({low, interval.high, interval.cuts.subspan(first)});
    }
    intervals_ = std::move(divided);

    const auto total = [](const Probe& probe) { return probe.bounds.left + probe.bounds.right; };
    std::erase_if(probes, [&](const Probe& probe) { return total(probe) >= budget(); });
    std::ranges::stable_sort(probes, {}, total);
    for (const Probe& probe : probes) {
      if (total(probe) < budget()) {
        build_tree(probe, tried[probe.lane]);
      }
    }
  }

  /// Finds the stumps behind a promising bound, now with the minimum leaf size.
  void build_tree(const Probe& probe, Cut cut) {
    auto left = build_side(probe, Side::left, budget() - probe.bounds.right);
    auto right = left ? build_side(probe, Side::right, budget() - left->cost) : std::nullopt;
    if (left && right) {
      answer_.offer(Draft::join({root_, cut.rank}, std::move(left->draft), std::move(right->draft)),
                    query_.split_cost + left->cost + right->cost);
    }
  }

  [[nodiscard]] std::optional<ScoredDraft> build_side(const Probe& probe, Side side, Cost cutoff) const {
    const bool on_left = side == Side::left;
    std::optional<ScoredDraft> best;
    if (const Cost leaf = (on_left ? leaf_errors_.left : leaf_errors_.right)[probe.lane]; leaf < cutoff) {
      best = {{}, leaf};
      cutoff = leaf;
    }
    std::vector<std::pair<Cost, std::uint32_t>> candidates;
    for (std::uint32_t column = 0; column < subset_.columns; ++column) {
      if (stump_cost(probe, column, side) < cutoff) {
        candidates.emplace_back(stump_cost(probe, column, side), column);
      }
    }
    std::ranges::sort(candidates);

    std::vector<Subset::Entry> entries(subset_.size());
    for (const auto& [bound, column] : candidates) {
      if (bound >= cutoff) {
        break;
      }
      std::size_t count = 0;
      for (const Subset::Entry entry : subset_.column(column)) {
        entries[count] = entry;
        count += (rows_[entry.member].position < probe.bounds.left_weight) == on_left ? 1 : 0;
      }
      const Stump stump = best_stump(subset_, column, std::span(entries).first(count), query_.min_leaf_rows);
      if (query_.split_cost + stump.error < cutoff) {
        cutoff = query_.split_cost + stump.error;
        best = {Draft::join(stump.split, {}, {}), cutoff};
      }
    }
    return best;
  }

  const Subset& subset_;
  const Query& query_;
  std::size_t max_passes_;
  Answer answer_;

  // The state of the current root column.
  std::uint32_t root_ = 0;
  std::vector<PlacedRow<Unit>> rows_;
  std::vector<Interval> intervals_;
  std::vector<SideErrors<Unit>> stump_errors_;  ///< By pass, then by column.
  SideErrors<Unit> leaf_errors_{};              ///< Of the last pass.
};

}  // namespace

Answer solve_depth_two(const Subset& subset, const Query& query, std::size_t max_passes) {
  if (subset.total < std::numeric_limits<std::int16_t>::max()) {
    return DepthTwoSearch<std::int16_t>(subset, query, max_passes).run();
  }
  if (subset.total < std::numeric_limits<std::int32_t>::max()) {
    return DepthTwoSearch<std::int32_t>(subset, query, max_passes).run();
  }
  return DepthTwoSearch<std::int64_t>(subset, query, max_passes).run();
}

}  // namespace irops::learning
