#pragma once

#include <vector>

#include "lp/linear_program.hpp"

namespace irops::lp {

/// Rows and columns are handled eight at a time, which fills one AVX2 register with floats.
inline constexpr int kLanes = 8;

/// A sparse matrix in slices of `kLanes` lines. Each slice is padded to its longest line and stored lane by lane, so
/// that a product has no branch that depends on one line's length.
struct SlicedMatrix {
  std::vector<int> starts{0};
  std::vector<int> indices;
  std::vector<float> coefficients;
};

/// The rows' or the columns' half of the iteration. Everything is indexed by slot: slice * kLanes + lane.
struct Side {
  SlicedMatrix matrix;          ///< Its indices are the other side's slots.
  std::vector<int> slot;        ///< Of each row or column of the program.
  std::vector<float> constant;  ///< A column's cost or a row's bound.
  std::vector<float> step;
  std::vector<float> current;
  std::vector<float> anchor;
  std::vector<float> trial;  ///< Columns: the reflected values that the rows see. Rows: duals before projection.
};

/// Consecutive column slices. If grouped, each lane runs through one group.
struct Bundle {
  int begin = 0;
  int end = 0;
  int totals = -1;  ///< Where the lanes' totals start in `Layout::totals`; -1 for columns in no group.
};

/// Consecutive row slices, and the running sums that lie wholly within them.
struct RowBlock {
  int begin = 0;
  int end = 0;
  std::vector<std::vector<int>> runs;  ///< Slots, in the order of the sum.
};

/// A program and a point, arranged for the kernels.
struct Layout {
  Side columns;
  Side rows;
  std::vector<Bundle> bundles;
  std::vector<float> totals;
  std::vector<RowBlock> blocks;
  std::vector<float> least_dual;
  std::vector<float> most_dual;
};

[[nodiscard]] Layout lay_out(const LinearProgram& program, const Point& point, int threads = 1);

}  // namespace irops::lp
