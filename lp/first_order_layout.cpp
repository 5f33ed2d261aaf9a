#include "lp/first_order_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "parallel/team.hpp"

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

/// A stable counting sort, as lines are short.
void sort_longest_first(std::vector<int>& lines, const std::vector<int>& lengths) {
  int longest = 0;
  for (const int line : lines) {
    longest = std::max(longest, lengths[line]);
  }
  std::vector<int> starts(longest + 2, 0);
  for (const int line : lines) {
    ++starts[longest - lengths[line] + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (const int line : std::vector(lines)) {
    lines[starts[longest - lengths[line]]++] = line;
  }
}

/// Returns the number of slices.
int place_columns(const LinearProgram& program, const std::vector<int>& lengths, Layout& layout) {
  std::vector<int>& slot = layout.columns.slot;
  slot.assign(program.column_count(), -1);
  const std::vector<Group>& groups = program.groups();
  std::vector<int> sizes;
  std::vector<int> group_of(program.column_count(), -1);
  for (const Group& group : groups) {
    std::fill(group_of.begin() + group.begin, group_of.begin() + group.end, static_cast<int>(sizes.size()));
    sizes.push_back(group.end - group.begin);
  }
  std::vector<int> order(groups.size());
  std::iota(order.begin(), order.end(), 0);
  sort_longest_first(order, sizes);
  int slices = 0;
  std::vector<int> next_slot(groups.size());
  for (int index = 0; index < std::ssize(order); ++index) {
    if (index % kLanes == 0) {
      layout.bundles.push_back({slices, slices + sizes[order[index]], index});
      layout.totals.resize(index + kLanes, 0);
      slices = layout.bundles.back().end;
    }
    layout.totals[index] = static_cast<float>(groups[order[index]].total);
    next_slot[order[index]] = layout.bundles.back().begin * kLanes + index % kLanes;
  }
  order.resize(program.column_count());
  std::iota(order.begin(), order.end(), 0);
  sort_longest_first(order, lengths);
  for (const int column : order) {
    if (group_of[column] >= 0) {
      slot[column] = next_slot[group_of[column]];
      next_slot[group_of[column]] += kLanes;
    }
  }
  std::erase_if(order, [&](int column) { return group_of[column] >= 0; });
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
    sort_longest_first(order, lengths);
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

// The steps are diagonal (Pock and Chambolle, 2011), weighted by the scales: they converge whatever the scales are.

void fill_columns(const LinearProgram& program, const Point& point, Layout& layout) {
  double mean_scale = 1;
  for (const Row& row : program.rows()) {
    mean_scale += row.scale / program.row_count();
  }
  Side& columns = layout.columns;
  for (int column = 0; column < program.column_count(); ++column) {
    const int slot = columns.slot[column];
    double weight = 0;
    int rank = 0;
    for (const auto& [row, coefficient] : program.entries(column)) {
      set_entry(columns.matrix, slot, rank++, layout.rows.slot[row], coefficient);
      weight += program.rows()[row].scale * std::abs(coefficient);
    }
    columns.constant[slot] = static_cast<float>(program.cost(column));
    columns.step[slot] =
        program.scale(column) / static_cast<float>(std::max(weight, kLeastColumnWeightShare * mean_scale));
    columns.current[slot] = static_cast<float>(point.values[column]);
  }
}

void fill_rows(const LinearProgram& program, const Point& point, Layout& layout) {
  Side& rows = layout.rows;
  std::vector<double> weights(program.row_count(), 0);
  std::vector<int> filled(program.row_count(), 0);
  for (int column = 0; column < program.column_count(); ++column) {
    for (const auto& [row, coefficient] : program.entries(column)) {
      set_entry(rows.matrix, rows.slot[row], filled[row]++, layout.columns.slot[column], coefficient);
      weights[row] += program.scale(column) * std::abs(coefficient);
    }
  }
  layout.least_dual.assign(rows.current.size(), 0);
  layout.most_dual.assign(rows.current.size(), 0);
  for (int index = 0; index < program.row_count(); ++index) {
    const Row& row = program.rows()[index];
    const int slot = rows.slot[index];
    rows.constant[slot] = static_cast<float>(row.bound);
    rows.step[slot] = static_cast<float>(row.scale / std::max(1.0, weights[index]));
    rows.current[slot] = static_cast<float>(point.duals[index]);
    layout.most_dual[slot] = static_cast<float>(row.penalty);
    layout.least_dual[slot] = row.kind == RowKind::exactly ? -layout.most_dual[slot] : 0;
  }
}

}  // namespace

Layout lay_out(const LinearProgram& program, const Point& point, int threads) {
  Layout layout;
  const auto make_room_for_columns = [&] {
    std::vector<int> lengths(program.column_count());
    for (int column = 0; column < program.column_count(); ++column) {
      lengths[column] = static_cast<int>(program.entries(column).size());
    }
    allocate(layout.columns, place_columns(program, lengths, layout), lengths, kPaddingCost);
  };
  const auto make_room_for_rows = [&] {
    std::vector<int> lengths(program.row_count(), 0);
    for (const Entry& entry : program.entries()) {
      ++lengths[entry.row];
    }
    allocate(layout.rows, place_rows(program, lengths, layout), lengths, 0);
  };
  parallel::together(threads, make_room_for_columns, make_room_for_rows);
  parallel::together(
      threads, [&] { fill_columns(program, point, layout); }, [&] { fill_rows(program, point, layout); });
  return layout;
}

}  // namespace irops::lp
