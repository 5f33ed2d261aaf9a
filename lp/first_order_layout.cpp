#include "lp/first_order_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace irops::lp {
namespace {

/// Enough rows to sort into slices of like length, and few enough to share blocks evenly between threads.
constexpr int kRowsPerBlock = 384;
constexpr int kSlicesPerFreeBundle = 8;
/// Keeps a padding slot out of its lane's group.
constexpr float kPaddingCost = 1e15F;
/// A column in few or no rows could take a huge step, but floats would then lose its value in the projection.
constexpr double kLeastColumnWeightShare = 0.05;

int slices_for(int lines) {
  return (lines + kLanes - 1) / kLanes;
}

/// Returns the number of slices.
int place_columns(const LinearProgram& program, Layout& layout) {
  const auto longer = [&](int left, int right) {
    return std::pair(program.entries(right).size(), left) < std::pair(program.entries(left).size(), right);
  };
  std::vector<int>& slot = layout.columns.slot;
  slot.assign(program.column_count(), -1);
  std::vector<Group> groups = program.groups();
  std::stable_sort(groups.begin(), groups.end(), [](const Group& left, const Group& right) {
    return left.end - left.begin > right.end - right.begin;
  });
  int slices = 0;
  std::vector<int> order;
  for (int index = 0; index < std::ssize(groups); ++index) {
    const Group& group = groups[index];
    if (index % kLanes == 0) {
      layout.bundles.push_back({slices, slices + group.end - group.begin, index});
      layout.totals.resize(index + kLanes, 0);
      slices = layout.bundles.back().end;
    }
    layout.totals[index] = static_cast<float>(group.total);
    order.resize(group.end - group.begin);
    std::iota(order.begin(), order.end(), group.begin);
    std::sort(order.begin(), order.end(), longer);
    for (int rank = 0; rank < std::ssize(order); ++rank) {
      slot[order[rank]] = (layout.bundles.back().begin + rank) * kLanes + index % kLanes;
    }
  }
  order.clear();
  for (int column = 0; column < program.column_count(); ++column) {
    if (slot[column] < 0) {
      order.push_back(column);
    }
  }
  std::sort(order.begin(), order.end(), longer);
  for (int rank = 0; rank < std::ssize(order); ++rank) {
    slot[order[rank]] = slices * kLanes + rank;
  }
  const int end = slices + slices_for(static_cast<int>(order.size()));
  for (; slices < end; slices += kSlicesPerFreeBundle) {
    layout.bundles.push_back({slices, std::min(end, slices + kSlicesPerFreeBundle)});
  }
  return end;
}

/// Returns the number of slices.
int place_rows(const LinearProgram& program, const std::vector<int>& lengths, Layout& layout) {
  const auto carries = [&](int row) { return row >= 0 && program.rows()[row].kind == RowKind::carries_surplus; };
  std::vector<int>& slot = layout.rows.slot;
  slot.resize(program.row_count());
  int slices = 0;
  std::vector<int> order;
  for (int begin = 0, end = 0; begin < program.row_count(); begin = end) {
    end = std::min(program.row_count(), begin + kRowsPerBlock);
    while (carries(end - 1)) {
      ++end;
    }
    order.resize(end - begin);
    std::iota(order.begin(), order.end(), begin);
    std::stable_sort(order.begin(), order.end(), [&](int left, int right) { return lengths[left] > lengths[right]; });
    for (int rank = 0; rank < end - begin; ++rank) {
      slot[order[rank]] = slices * kLanes + rank;
    }
    RowBlock block{slices, slices + slices_for(end - begin), {}};
    for (int row = begin; row < end; ++row) {
      if (carries(row - 1)) {
        block.runs.back().push_back(slot[row]);
      } else if (carries(row)) {
        block.runs.push_back({slot[row]});
      }
    }
    slices = block.end;
    layout.blocks.push_back(std::move(block));
  }
  return slices;
}

void allocate(Side& side, int slices, const std::vector<int>& lengths, float padding_constant) {
  std::vector<int> longest(slices, 0);
  for (int line = 0; line < std::ssize(lengths); ++line) {
    int& length = longest[side.slot[line] / kLanes];
    length = std::max(length, lengths[line]);
  }
  for (const int length : longest) {
    side.matrix.starts.push_back(side.matrix.starts.back() + length * kLanes);
  }
  side.matrix.indices.assign(side.matrix.starts.back(), 0);
  side.matrix.coefficients.assign(side.matrix.starts.back(), 0);
  const int slots = slices * kLanes;
  side.constant.assign(slots, padding_constant);
  side.step.assign(slots, 1);
  side.current.assign(slots, 0);
  side.trial.assign(slots, 0);
}

void set_entry(SlicedMatrix& matrix, int slot, int rank, int other_slot, float coefficient) {
  const int position = matrix.starts[slot / kLanes] + rank * kLanes + slot % kLanes;
  matrix.indices[position] = other_slot;
  matrix.coefficients[position] = coefficient;
}

}  // namespace

Layout lay_out(const LinearProgram& program, const Point& point) {
  std::vector<int> column_lengths(program.column_count());
  std::vector<int> row_lengths(program.row_count(), 0);
  for (int column = 0; column < program.column_count(); ++column) {
    column_lengths[column] = static_cast<int>(program.entries(column).size());
    for (const Entry& entry : program.entries(column)) {
      ++row_lengths[entry.row];
    }
  }
  Layout layout;
  Side& columns = layout.columns;
  Side& rows = layout.rows;
  allocate(columns, place_columns(program, layout), column_lengths, kPaddingCost);
  allocate(rows, place_rows(program, row_lengths, layout), row_lengths, 0);

  double mean_scale = 1;
  for (const Row& row : program.rows()) {
    mean_scale += row.scale / program.row_count();
  }
  // Diagonal steps (Pock and Chambolle, 2011), weighted by the scales: they converge whatever the scales are.
  std::vector<double> row_weights(program.row_count(), 0);
  std::vector<int> filled(program.row_count(), 0);
  for (int column = 0; column < program.column_count(); ++column) {
    const int slot = columns.slot[column];
    double weight = 0;
    int rank = 0;
    for (const auto& [row, coefficient] : program.entries(column)) {
      set_entry(columns.matrix, slot, rank++, rows.slot[row], coefficient);
      set_entry(rows.matrix, rows.slot[row], filled[row]++, slot, coefficient);
      weight += program.rows()[row].scale * std::abs(coefficient);
      row_weights[row] += program.scale(column) * std::abs(coefficient);
    }
    columns.constant[slot] = static_cast<float>(program.cost(column));
    columns.step[slot] =
        program.scale(column) / static_cast<float>(std::max(weight, kLeastColumnWeightShare * mean_scale));
    columns.current[slot] = static_cast<float>(point.values[column]);
  }
  layout.least_dual.assign(rows.current.size(), 0);
  layout.most_dual.assign(rows.current.size(), 0);
  for (int index = 0; index < program.row_count(); ++index) {
    const Row& row = program.rows()[index];
    const int slot = rows.slot[index];
    rows.constant[slot] = static_cast<float>(row.bound);
    rows.step[slot] = static_cast<float>(row.scale / std::max(1.0, row_weights[index]));
    rows.current[slot] = static_cast<float>(point.duals[index]);
    layout.most_dual[slot] = static_cast<float>(row.penalty);
    layout.least_dual[slot] = row.kind == RowKind::exactly ? -layout.most_dual[slot] : 0;
  }
  return layout;
}

}  // namespace irops::lp
