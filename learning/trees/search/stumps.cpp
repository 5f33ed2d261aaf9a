#include "learning/trees/search/stumps.hpp"

#include <algorithm>
#include <cstring>
#include <vector>

// Compiles a function twice, and lets the loader choose by what the processor can do.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
#define IROPS_ALSO_FOR_AVX2 [[gnu::target_clones("avx2", "default")]]
#else
#define IROPS_ALSO_FOR_AVX2
#endif

namespace irops::learning {
namespace {

using Vector16 [[gnu::vector_size(kVectorBytes)]] = std::int16_t;
using Vector32 [[gnu::vector_size(kVectorBytes)]] = std::int32_t;
using Vector64 [[gnu::vector_size(kVectorBytes)]] = std::int64_t;

// Everything below is inlined by force, so that it takes the instruction set of its caller.

template <typename Vector>
[[gnu::always_inline]] inline void raise_to(Vector& value, const Vector& other) {
  const Vector current = value;
  value = current > other ? current : other;
}

template <typename Vector>
[[gnu::always_inline]] inline void lower_to(Vector& value, const Vector& other) {
  const Vector current = value;
  value = current < other ? current : other;
}

/// With two classes, the best threshold is where the running lead of the second class is highest or lowest.
template <typename Vector>
struct TwoClassScan {
  Vector lead{};
  Vector highest{};
  Vector lowest{};

  [[gnu::always_inline]] void add(Label /*label*/, const Vector& weight) { lead += weight; }
  [[gnu::always_inline]] void allow_threshold() {
    raise_to(highest, lead);
    lower_to(lowest, lead);
  }
  [[gnu::always_inline]] void errors(const Vector& total, Vector& leaf, Vector& stump) const {
    const Vector first = (total >> 1) - (lead >> 1);  // Halved first, as the difference could overflow.
    const Vector second = total - first;
    leaf = first;
    lower_to(leaf, second);
    stump = first + lowest;
    lower_to<Vector>(stump, second - highest);
  }
};

template <typename Vector>
struct alignas(kVectorBytes) ClassTally {
  Vector alone;        ///< The weight so far that one leaf of this class gets right.
  Vector after_split;  ///< The most that two leaves get right, if the second is of this class.
};

/// A row changes only the tallies of its own class, so the work does not grow with the number of classes.
template <typename Vector>
struct ManyClassScan {
  std::span<ClassTally<Vector>> tallies;
  Vector best_leaf{};
  Vector best_leaf_at_threshold{};

  [[gnu::always_inline]] void add(Label label, const Vector& weight) {
    ClassTally<Vector> tally{tallies[label].alone + weight, tallies[label].after_split};
    raise_to(tally.after_split, best_leaf_at_threshold);
    raise_to(best_leaf, tally.alone);
    tallies[label].alone = tally.alone;
    tallies[label].after_split = tally.after_split + weight;
  }
  [[gnu::always_inline]] void allow_threshold() { best_leaf_at_threshold = best_leaf; }
  [[gnu::always_inline]] void errors(const Vector& total, Vector& leaf, Vector& stump) const {
    Vector best_stump{};
    for (const ClassTally<Vector>& tally : tallies) {
      raise_to(best_stump, tally.after_split);
    }
    leaf = total - best_leaf;
    stump = total - best_stump;
  }
};

template <typename Vector, typename Unit, typename Scan>
[[gnu::always_inline]] inline StumpErrors<Unit> scan_sides(const Subset& subset, std::size_t column,
                                                           std::span<const PlacedRow<Unit>> rows,
                                                           const Lanes<Unit>& thresholds, Scan& left, Scan& right) {
  Vector left_weight;
  std::memcpy(&left_weight, thresholds.data(), kVectorBytes);
  const std::span<const Label> labels = subset.labels;
  std::uint32_t previous_rank = 0;
  for (const Subset::Entry entry : subset.column(column)) {
    if (entry.rank != previous_rank) {
      left.allow_threshold();
      right.allow_threshold();
    }
    previous_rank = entry.rank;
    const PlacedRow<Unit>& row = rows[entry.member];
    const Label label = labels[entry.member];
    const Vector weight = Vector{} + row.weight;
    const Vector on_left = (left_weight > row.position) & weight;
    left.add(label, on_left);
    right.add(label, weight - on_left);
  }

  StumpErrors<Unit> errors;
  Vector leaf;
  Vector stump;
  left.errors(left_weight, leaf, stump);
  std::memcpy(errors.leaf.left.data(), &leaf, kVectorBytes);
  std::memcpy(errors.stump.left.data(), &stump, kVectorBytes);
  right.errors(static_cast<Unit>(subset.total) - left_weight, leaf, stump);
  std::memcpy(errors.leaf.right.data(), &leaf, kVectorBytes);
  std::memcpy(errors.stump.right.data(), &stump, kVectorBytes);
  return errors;
}

template <typename Vector, typename Unit>
[[gnu::always_inline]] inline StumpErrors<Unit> scan_column(const Subset& subset, std::size_t column,
                                                            std::span<const PlacedRow<Unit>> rows,
                                                            const Lanes<Unit>& thresholds) {
  const std::size_t classes = subset.class_totals.size();
  if (classes == 2) {
    TwoClassScan<Vector> left;
    TwoClassScan<Vector> right;
    return scan_sides<Vector>(subset, column, rows, thresholds, left, right);
  }
  std::array<ClassTally<Vector>, 2 * kMaxClasses> tallies;  // Only the part in use is cleared.
  std::fill_n(tallies.begin(), 2 * classes, ClassTally<Vector>{});
  ManyClassScan<Vector> left{std::span(tallies).first(classes)};
  ManyClassScan<Vector> right{std::span(tallies).subspan(classes, classes)};
  return scan_sides<Vector>(subset, column, rows, thresholds, left, right);
}

}  // namespace

IROPS_ALSO_FOR_AVX2 StumpErrors<std::int16_t> scan_stumps(const Subset& subset, std::size_t column,
                                                          std::span<const PlacedRow<std::int16_t>> rows,
                                                          const Lanes<std::int16_t>& thresholds) {
  return scan_column<Vector16>(subset, column, rows, thresholds);
}

IROPS_ALSO_FOR_AVX2 StumpErrors<std::int32_t> scan_stumps(const Subset& subset, std::size_t column,
                                                          std::span<const PlacedRow<std::int32_t>> rows,
                                                          const Lanes<std::int32_t>& thresholds) {
  return scan_column<Vector32>(subset, column, rows, thresholds);
}

IROPS_ALSO_FOR_AVX2 StumpErrors<std::int64_t> scan_stumps(const Subset& subset, std::size_t column,
                                                          std::span<const PlacedRow<std::int64_t>> rows,
                                                          const Lanes<std::int64_t>& thresholds) {
  return scan_column<Vector64>(subset, column, rows, thresholds);
}

Stump best_stump(const Subset& subset, std::uint32_t column, std::span<const Subset::Entry> sorted,
                 std::size_t min_leaf_rows) {
  std::vector<Cost> totals(subset.class_totals.size());
  Cost weight = 0;
  Cost heaviest = 0;
  // Takes one more row into a leaf, and returns the leaf's error.
  const auto take = [&](Subset::Entry entry) {
    weight += subset.weights[entry.member];
    heaviest = std::max(heaviest, totals[subset.labels[entry.member]] += subset.weights[entry.member]);
    return weight - heaviest;
  };
  std::vector<Cost> error_from(sorted.size());
  for (std::size_t index = sorted.size(); index-- > 0;) {
    error_from[index] = take(sorted[index]);
  }

  std::ranges::fill(totals, 0);
  weight = 0;
  heaviest = 0;
  Stump best;
  for (std::size_t index = 0; index + min_leaf_rows < sorted.size(); ++index) {
    const Cost error = take(sorted[index]) + error_from[index + 1];
    if (error < best.error && ends_run(sorted, index) && index + 1 >= min_leaf_rows) {
      best = {{column, sorted[index].rank}, error};
    }
  }
  return best;
}

}  // namespace irops::learning
