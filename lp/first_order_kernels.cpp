#include "lp/first_order_kernels.hpp"

#include <cstring>

// The loader picks the widest version that the processor runs.
#if defined(__x86_64__) && !defined(__clang__)
#define IROPS_DISPATCHED [[gnu::target_clones("avx2", "default"), gnu::flatten]]
#else
#define IROPS_DISPATCHED
#endif

namespace irops::lp {
namespace {

using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

/// Newton's method on a group's multiplier ends in two or three passes; this only guards against rounding.
constexpr int kMostProjectionPasses = 12;
constexpr float kTiny = 1e-30F;

[[gnu::always_inline]] inline Lanes load(const std::vector<float>& values, int first) {
  Lanes lanes;
  std::memcpy(&lanes, values.data() + first, sizeof lanes);
  return lanes;
}

[[gnu::always_inline]] inline void store(std::vector<float>& values, int first, Lanes lanes) {
  std::memcpy(values.data() + first, &lanes, sizeof lanes);
}

[[gnu::always_inline]] inline Lanes larger(Lanes left, Lanes right) {
  return left > right ? left : right;
}

[[gnu::always_inline]] inline Lanes smaller(Lanes left, Lanes right) {
  return left < right ? left : right;
}

[[gnu::always_inline]] inline Lanes multiply(const SlicedMatrix& matrix, int slice, const float* values) {
  Lanes sum{};
  for (int first = matrix.starts[slice]; first < matrix.starts[slice + 1]; first += kLanes) {
    const int* at = matrix.indices.data() + first;
    sum += load(matrix.coefficients, first) * Lanes{values[at[0]], values[at[1]], values[at[2]], values[at[3]],
                                                    values[at[4]], values[at[5]], values[at[6]], values[at[7]]};
  }
  return sum;
}

[[gnu::always_inline]] inline void advance(Side& side, int first, Lanes stepped, Blend blend) {
  store(side.current, first,
        blend.stepped * stepped + blend.current * load(side.current, first) + blend.anchor * load(side.anchor, first));
}

/// For each lane's group, the multiplier m at which the values max(0, trial - step * m) add up to the total.
[[gnu::always_inline]] inline Lanes group_multipliers(const Side& columns, const Bundle& bundle, Lanes totals) {
  const int begin = bundle.begin * kLanes;
  const int end = bundle.end * kLanes;
  // Start where the best column alone gives the total. That is never too high, so the passes only rise.
  Lanes multiplier = (load(columns.trial, begin) - totals) / load(columns.step, begin);
  for (int first = begin + kLanes; first < end; first += kLanes) {
    multiplier = larger(multiplier, (load(columns.trial, first) - totals) / load(columns.step, first));
  }
  Lanes previous_steps{};
  for (int pass = 0; pass < kMostProjectionPasses; ++pass) {
    Lanes sum{};
    Lanes steps{};
    for (int first = begin; first < end; first += kLanes) {
      const Lanes step = load(columns.step, first);
      const Lanes value = load(columns.trial, first) - step * multiplier;
      sum += larger(value, Lanes{});
      steps += value > 0 ? step : Lanes{};
    }
    if (std::memcmp(&steps, &previous_steps, sizeof steps) == 0) {  // NOLINT: any change of a bit is a change.
      break;
    }
    previous_steps = steps;
    multiplier += steps > 0 ? (sum - totals) / (steps + kTiny) : Lanes{};
  }
  return multiplier;
}

/// A surplus can always be carried on, so duals never rise along a running sum. This projects onto such duals by
/// pooling adjacent violators.
void pool_rising_duals(Side& rows, const std::vector<int>& run, std::vector<Pool>& pools) {
  pools.resize(std::max(pools.size(), run.size()));
  int count = 0;
  for (int index = 0; index < std::ssize(run); ++index) {
    const float weight = 1 / rows.step[run[index]];
    Pool pool{weight, weight * rows.trial[run[index]], index + 1};
    while (count > 0 && pools[count - 1].weighted_dual * pool.weight < pool.weighted_dual * pools[count - 1].weight) {
      --count;
      pool.weight += pools[count].weight;
      pool.weighted_dual += pools[count].weighted_dual;
    }
    pools[count++] = pool;
  }
  for (int pool = 0, index = 0; pool < count; ++pool) {
    for (const float dual = pools[pool].weighted_dual / pools[pool].weight; index < pools[pool].end; ++index) {
      rows.trial[run[index]] = dual;
    }
  }
}

}  // namespace

IROPS_DISPATCHED void step_columns(Layout& layout, const Bundle& bundle, Blend blend) {
  Side& columns = layout.columns;
  for (int slice = bundle.begin; slice < bundle.end; ++slice) {
    const int first = slice * kLanes;
    const Lanes reduced_cost =
        load(columns.constant, first) - multiply(columns.matrix, slice, layout.rows.current.data());
    store(columns.trial, first, load(columns.current, first) - load(columns.step, first) * reduced_cost);
  }
  const Lanes multiplier =
      bundle.totals < 0 ? Lanes{} : group_multipliers(columns, bundle, load(layout.totals, bundle.totals));
  for (int first = bundle.begin * kLanes; first < bundle.end * kLanes; first += kLanes) {
    const Lanes value = larger(load(columns.trial, first) - load(columns.step, first) * multiplier, Lanes{});
    store(columns.trial, first, 2 * value - load(columns.current, first));
    advance(columns, first, value, blend);
  }
}

IROPS_DISPATCHED void step_rows(Layout& layout, const RowBlock& block, Blend blend, std::vector<Pool>& scratch) {
  Side& rows = layout.rows;
  for (int slice = block.begin; slice < block.end; ++slice) {
    const int first = slice * kLanes;
    const Lanes shortfall = load(rows.constant, first) - multiply(rows.matrix, slice, layout.columns.trial.data());
    store(rows.trial, first, load(rows.current, first) + load(rows.step, first) * shortfall);
  }
  for (const std::vector<int>& run : block.runs) {
    pool_rising_duals(rows, run, scratch);
  }
  for (int first = block.begin * kLanes; first < block.end * kLanes; first += kLanes) {
    const Lanes dual = larger(load(rows.trial, first), load(layout.least_dual, first));
    advance(rows, first, smaller(dual, load(layout.most_dual, first)), blend);
  }
}

}  // namespace irops::lp
