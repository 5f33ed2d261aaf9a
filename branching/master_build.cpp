#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "branching/master.hpp"
#include "parallel/team.hpp"

// The part of Master that makes a linear program of the pools, and takes its answer back.

namespace irops::branching {
namespace {

/// A row's scale follows its dual, once that outgrows the model's guess.
constexpr double kScaleShareOfDual = 0.5;
/// How far a stabilised dual may rise in one round.
constexpr double kDualGrowth = 1.15;
constexpr double kDualStepInScales = 0.35;
/// An idle column is likely to stay so, which leaves longer steps for the duals of its rows.
constexpr double kIdleColumnScale = 0.3;
/// A dual this near its penalty has reached it, as far as floats can tell.
constexpr double kAtPenalty = 0.999;
/// Values below this are rounding errors of either solver.
constexpr double kZeroValue = 1e-7;

/// Adds to the column whose entries start at `first`.
void accumulate_entry(std::vector<lp::Entry>& entries, int first, int row, float coefficient) {
  const auto found =
      std::find_if(entries.begin() + first, entries.end(), [&](const lp::Entry& entry) { return entry.row == row; });
  if (found == entries.end()) {
    entries.push_back({row, coefficient});
  } else if ((found->coefficient += coefficient) == 0) {
    entries.erase(found);
  }
}

}  // namespace

std::vector<int> Master::rows_in_order() const {
  std::vector<int> order;
  std::vector<std::tuple<Resource, Tick, int>> running;
  for (int row = 0; row < row_count(); ++row) {
    if (rows_[row].shape == RowShape::running) {
      const Term& term = terms_[rows_[row].terms.first];
      running.emplace_back(term.resource, term.to, row);
    } else {
      order.push_back(row);
    }
  }
  std::ranges::sort(running);
  for (const auto& [resource, to, row] : running) {
    order.push_back(row);
  }
  return order;
}

void Master::build_rows(const std::vector<int>& order, lp::LinearProgram& program, lp::Point& point) {
  const auto continues = [&](int position) {
    return position > 0 && position < row_count() && rows_[order[position - 1]].shape == RowShape::running &&
           terms_[rows_[order[position]].terms.first].resource ==
               terms_[rows_[order[position - 1]].terms.first].resource;
  };
  // A running row is stored as its difference from the one before, whose dual is the sum of the later rows' duals.
  point.duals.assign(row_count(), 0);
  for (int position = row_count() - 1; position >= 0; --position) {
    point.duals[position] = rows_[order[position]].dual + (continues(position + 1) ? point.duals[position + 1] : 0);
  }
  for (int position = 0; position < row_count(); ++position) {
    PooledRow& row = rows_[order[position]];
    const lp::RowKind inequality = continues(position + 1) ? lp::RowKind::carries_surplus : lp::RowKind::at_least;
    const double penalty = penalty_factor_ * row.penalty;
    const double step = kDualGrowth * std::abs(point.duals[position]) + kDualStepInScales * row.scale;
    row.position = program.add_row({.kind = row.shape == RowShape::exactly ? lp::RowKind::exactly : inequality,
                                    .bound = row.bound - (continues(position) ? rows_[order[position - 1]].bound : 0),
                                    .penalty = stabilised_ ? std::min(penalty, step) : penalty,
                                    .scale = std::max(row.scale, kScaleShareOfDual * std::abs(row.dual))});
    point.basic_rows.push_back(row.basic);
  }
}

Buckets<Resource, Master::PlacedTerm> Master::place_terms(const std::vector<int>& order) const {
  std::vector<std::pair<Resource, PlacedTerm>> placed;
  placed.reserve(terms_.size());
  for (int position = 0; position < row_count(); ++position) {
    const PooledRow& row = rows_[order[position]];
    for (const auto& [resource, from, to, coefficient, agent] : row.terms.of(terms_)) {
      placed.emplace_back(resource, PlacedTerm{from, to, coefficient, agent, position, row.shape == RowShape::running});
    }
  }
  return {resource_count_, placed};
}

void Master::find_entries(const Buckets<Resource, PlacedTerm>& terms, bool and_basic) {
  chunks_.resize(column_count() / kColumnsPerChunk + 1);
  parallel::for_each(static_cast<int>(chunks_.size()), threads_, [&](int chunk, int /*thread*/) {
    Chunk own = std::move(chunks_[chunk]);  // Neighbours in `chunks_` share a cache line.
    own.entries.clear();
    own.ranges.clear();
    for (int column = chunk * kColumnsPerChunk; column < std::min(column_count(), (chunk + 1) * kColumnsPerChunk);
         ++column) {
      const PooledColumn& pooled = columns_[column];
      const auto first = static_cast<int>(own.entries.size());
      const bool wanted = pooled.admitted || (and_basic && pooled.basic);
      for (const Use& use : (wanted ? pooled.uses : Range{}).of(uses_)) {
        const std::span<const PlacedTerm> placed = terms[use.resource];
        if (!placed.empty() && placed.front().running) {
          if (const auto found = std::ranges::lower_bound(placed, use.time, {}, &PlacedTerm::to);
              found != placed.end()) {
            accumulate_entry(own.entries, first, found->position, use.amount * found->coefficient);
          }
          continue;
        }
        for (const PlacedTerm& term : placed) {
          if (term.from <= use.time && use.time <= term.to &&
              (term.agent == Agent::any || term.agent == pooled.agent)) {
            accumulate_entry(own.entries, first, term.position, use.amount * term.coefficient);
          }
        }
      }
      own.ranges.push_back({first, static_cast<int>(own.entries.size()) - first});
    }
    chunks_[chunk] = std::move(own);
  });
}

std::span<const lp::Entry> Master::entries_of(int column) const {
  const Chunk& chunk = chunks_[column / kColumnsPerChunk];
  return chunk.ranges[column % kColumnsPerChunk].of(chunk.entries);
}

void Master::build(lp::LinearProgram& program, lp::Point& point, bool for_simplex) {
  program.clear();
  point = {};
  objective_offset_ = constant_;
  const std::vector<int> order = rows_in_order();
  Buckets<Resource, PlacedTerm> terms;
  Buckets<Subproblem, int> admitted;
  parallel::together(
      threads_,
      [&] {
        build_rows(order, program, point);
        admitted =
            by_subproblem([&](const PooledColumn& pooled) { return pooled.admitted || (for_simplex && pooled.basic); });
      },
      [&] { terms = place_terms(order); });
  find_entries(terms, for_simplex);
  columns_with_entries_ = 0;
  for (PooledColumn& pooled : columns_) {
    pooled.position = -1;
  }
  point.values.reserve(columns_.size());
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    const auto [total, optional] = subproblems_[subproblem];
    const std::span<const int> own = admitted[Subproblem{subproblem}];
    const int begin = program.column_count();
    for (const int column : own) {
      PooledColumn& pooled = columns_[column];
      const std::span<const lp::Entry> entries = entries_of(column);
      if (optional && entries.empty()) {
        pooled.value = 0;
      } else if (!optional && own.size() == 1) {
        pooled.value = total;
        objective_offset_ += total * pooled.cost;
        pooled.basic = true;
        for (const lp::Entry& entry : entries) {
          program.shift_bound(entry.row, -total * entry.coefficient);
        }
      } else {
        const double scale = total * (pooled.idle_rounds > 0 ? kIdleColumnScale : 1);
        pooled.position = program.add_column(pooled.cost, entries, static_cast<float>(scale));
        point.values.push_back(pooled.value);
        point.basic_columns.push_back(pooled.basic);
        if (!pooled.admitted) {
          program.bar(pooled.position);
        }
      }
    }
    if (!optional && own.size() > 1) {
      program.close_group(begin, total);
    }
  }
}

void Master::store(const lp::LinearProgram& program, const lp::Point& point) {
  objective_ = constant_;
  for (PooledColumn& pooled : columns_) {
    if (pooled.position >= 0) {
      pooled.value = pooled.admitted && point.values[pooled.position] > kZeroValue ? point.values[pooled.position] : 0;
      pooled.basic = point.basic_columns[pooled.position];
    }
    objective_ += pooled.value * pooled.cost;
  }
  for (PooledRow& pooled : rows_) {
    const lp::RowKind kind = program.rows()[pooled.position].kind;
    pooled.dual = point.duals[pooled.position];
    if (kind == lp::RowKind::carries_surplus) {
      pooled.dual -= point.duals[pooled.position + 1];
    }
    if (kind != lp::RowKind::exactly) {
      pooled.dual = std::max(0.0, pooled.dual);
    }
    pooled.basic = point.basic_rows[pooled.position];
    pooled.idle_rounds = pooled.dual != 0 ? 0 : pooled.idle_rounds + 1;
  }
  program_duals_.resize(program.row_count());
  for (const PooledRow& pooled : rows_) {
    program_duals_[pooled.position] = pooled.dual;
  }
  for (int row = program.row_count() - 2; row >= 0; --row) {
    program_duals_[row] += program.rows()[row].kind == lp::RowKind::carries_surplus ? program_duals_[row + 1] : 0;
  }
  columns_with_entries_ = column_count();
  const std::vector<double> shortfalls = program.shortfalls(point.values);
  shortfall_ = std::accumulate(shortfalls.begin(), shortfalls.end(), 0.0);
  unsettled_ = 0;
  penalties_ = 0;
  for (int row = 0; row < program.row_count(); ++row) {
    const double penalty = program.rows()[row].penalty;
    if (std::abs(point.duals[row]) < kAtPenalty * penalty) {
      unsettled_ += shortfalls[row];
    } else {
      penalties_ += penalty * shortfalls[row];
    }
  }
}

}  // namespace irops::branching
