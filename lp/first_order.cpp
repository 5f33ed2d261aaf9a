#include "lp/first_order.hpp"

#include <omp.h>

#include <algorithm>

#include "lp/first_order_kernels.hpp"

namespace irops::lp {
namespace {

/// With less work than this for each thread, the two barriers of an iteration cost more than the thread saves.
constexpr int kLeastEntriesPerThread = 8000;

/// Reflection and Halpern's anchor, except that the last iteration gives the plain step, which is feasible.
Blend blend_for(int iteration, int iterations) {
  if (iteration + 1 == iterations) {
    return {};
  }
  const float weight = static_cast<float>(iteration + 1) / static_cast<float>(iteration + 2);
  return {2 * weight, -weight, 1 - weight};
}

/// One thread's consecutive share of the bundles or blocks, balanced by entries and slots.
template <typename Part>
std::span<const Part> share_of(const std::vector<Part>& parts, const SlicedMatrix& matrix, int thread, int threads) {
  const auto work_before = [&](int slice) { return matrix.starts[slice] + 2.0 * kLanes * slice; };
  const double total = parts.empty() ? 0 : work_before(parts.back().end);
  const auto boundary = [&](int index) {
    return std::partition_point(parts.begin(), parts.end(), [&](const Part& part) {
      return (work_before(part.begin) + work_before(part.end)) / 2 < total * index / threads;
    });
  };
  return {boundary(thread), boundary(thread + 1)};
}

void iterate(Layout& layout, int iterations, int threads) {
  layout.columns.anchor = layout.columns.current;
  layout.rows.anchor = layout.rows.current;
#pragma omp parallel num_threads(threads)
  {
    const int team = omp_get_num_threads();
    const auto bundles = share_of(layout.bundles, layout.columns.matrix, omp_get_thread_num(), team);
    const auto blocks = share_of(layout.blocks, layout.rows.matrix, omp_get_thread_num(), team);
    std::vector<Pool> scratch;
    for (int iteration = 0; iteration < iterations; ++iteration) {
      const Blend blend = blend_for(iteration, iterations);
      for (const Bundle& bundle : bundles) {
        step_columns(layout, bundle, blend);
      }
      if (team > 1) {
#pragma omp barrier
      }
      for (const RowBlock& block : blocks) {
        step_rows(layout, block, blend, scratch);
      }
      if (team > 1) {
#pragma omp barrier
      }
    }
  }
}

}  // namespace

void improve_first_order(const LinearProgram& program, Point& point, const FirstOrderOptions& options) {
  point.values.resize(program.column_count(), 0);
  point.duals.resize(program.row_count(), 0);
  Layout layout = lay_out(program, point);
  const int threads = std::clamp(program.entry_count() / kLeastEntriesPerThread, 1, std::max(1, options.threads));
  for (int restart = 0; restart < options.restarts; ++restart) {
    iterate(layout, options.iterations, threads);
  }
  for (int column = 0; column < program.column_count(); ++column) {
    point.values[column] = layout.columns.current[layout.columns.slot[column]];
  }
  for (int row = 0; row < program.row_count(); ++row) {
    point.duals[row] = layout.rows.current[layout.rows.slot[row]];
  }
}

}  // namespace irops::lp
