#include "lp/first_order.hpp"

#include <algorithm>

#include "lp/first_order_kernels.hpp"
#include "parallel/team.hpp"

namespace irops::lp {
namespace {

/// With less work than this for each thread, the two barriers of an iteration cost more than the thread saves.
constexpr int kLeastEntriesPerThread = 4000;
/// So that a thread that is ahead can take over from one that is behind.
constexpr int kSharesPerThread = 4;

/// Reflection and Halpern's anchor, except that the last iteration gives the plain step, which is feasible.
Blend blend_for(int iteration, int iterations) {
  if (iteration + 1 == iterations) {
    return {};
  }
  const float weight = static_cast<float>(iteration + 1) / static_cast<float>(iteration + 2);
  return {2 * weight, -weight, 1 - weight};
}

/// A consecutive share of the bundles or blocks, balanced by entries and slots.
template <typename Part>
std::span<const Part> share_of(const std::vector<Part>& parts, const SlicedMatrix& matrix, int share, int shares) {
  const auto work_before = [&](int slice) { return matrix.starts[slice] + 2.0 * kLanes * slice; };
  const double total = parts.empty() ? 0 : work_before(parts.back().end);
  const auto boundary = [&](int index) {
    return std::partition_point(parts.begin(), parts.end(), [&](const Part& part) {
      return (work_before(part.begin) + work_before(part.end)) / 2 < total * index / shares;
    });
  };
  return {boundary(share), boundary(share + 1)};
}

void iterate(Layout& layout, int iterations, int threads) {
  layout.columns.anchor = layout.columns.current;
  layout.rows.anchor = layout.rows.current;
  const int shares = threads == 1 ? 1 : threads * kSharesPerThread;
  std::vector<std::span<const Bundle>> bundles;
  std::vector<std::span<const RowBlock>> blocks;
  for (int share = 0; share < shares; ++share) {
    // A thread's own shares lie side by side.
    const int place = share % threads * kSharesPerThread + share / threads;
    bundles.push_back(share_of(layout.bundles, layout.columns.matrix, place, shares));
    blocks.push_back(share_of(layout.blocks, layout.rows.matrix, place, shares));
  }
  std::vector<std::vector<Pool>> scratch(threads);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const Blend blend = blend_for(iteration, iterations);
    parallel::for_each(shares, threads, [&](int share, int /*thread*/) {
      for (const Bundle& bundle : bundles[share]) {
        step_columns(layout, bundle, blend);
      }
    });
    parallel::for_each(shares, threads, [&](int share, int thread) {
      for (const RowBlock& block : blocks[share]) {
        step_rows(layout, block, blend, scratch[thread]);
      }
    });
  }
}

/// The Lagrangian value of the duals, with a column in no group held to its scale.
double dual_value(const LinearProgram& program, const std::vector<double>& duals, std::vector<double> costs) {
  double value = 0;
  for (int row = 0; row < program.row_count(); ++row) {
    value += duals[row] * program.rows()[row].bound;
  }
  for (int column = 0; column < program.column_count(); ++column) {
    for (const Entry& entry : program.entries(column)) {
      costs[column] -= entry.coefficient * duals[entry.row];
    }
  }
  for (const Group& group : program.groups()) {
    const std::span<double> own = std::span(costs).subspan(group.begin, group.end - group.begin);
    value += group.total * std::ranges::min(own);
    std::ranges::fill(own, 0);
  }
  for (int column = 0; column < program.column_count(); ++column) {
    value += program.scale(column) * std::min(0.0, costs[column]);
  }
  return value;
}

void improve(const LinearProgram& program, Point& point, std::span<const int> dearer, double penalty,
             const FirstOrderOptions& options) {
  point.values.resize(program.column_count(), 0);
  point.duals.resize(program.row_count(), 0);
  Layout layout;
  const int threads = std::clamp(program.entry_count() / kLeastEntriesPerThread, 1, std::max(1, options.threads));
  parallel::with_team(threads, [&] {
    layout = lay_out(program, point, threads);
    for (const int column : dearer) {
      layout.columns.constant[layout.columns.slot[column]] += static_cast<float>(penalty);
    }
    for (int restart = 0; restart < options.restarts; ++restart) {
      iterate(layout, options.iterations, threads);
    }
  });
  for (int column = 0; column < program.column_count(); ++column) {
    point.values[column] = layout.columns.current[layout.columns.slot[column]];
  }
  for (int row = 0; row < program.row_count(); ++row) {
    point.duals[row] = layout.rows.current[layout.rows.slot[row]];
  }
}

}  // namespace

void improve_first_order(const LinearProgram& program, Point& point, const FirstOrderOptions& options) {
  improve(program, point, {}, 0, options);
}

double probe_first_order(const LinearProgram& program, Point point, std::span<const int> columns, double penalty,
                         const FirstOrderOptions& options) {
  std::vector<double> costs(program.column_count());
  for (int column = 0; column < program.column_count(); ++column) {
    costs[column] = program.cost(column);
  }
  const double before = dual_value(program, point.duals, costs);
  for (const int column : columns) {
    costs[column] += penalty;
  }
  improve(program, point, columns, penalty, options);
  return std::max(0.0, dual_value(program, point.duals, std::move(costs)) - before);
}

}  // namespace irops::lp
