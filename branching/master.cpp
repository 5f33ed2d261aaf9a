#include "branching/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "parallel/team.hpp"

namespace irops::branching {
namespace {

/// A row costs little to keep and two rounds to find again, so it may idle longer than a column.
constexpr int kRowPatience = 2;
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
constexpr double kLikelyBasic = 0.005;
constexpr int kColumnsPerChunk = 512;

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

/// Moves a range of a flat array down to `end`, and that past it.
template <typename Item, typename Range>
void close_up(std::vector<Item>& items, Range& range, int& end) {
  if (range.first != end) {
    std::copy_n(items.begin() + range.first, range.count, items.begin() + end);
  }
  range.first = end;
  end += range.count;
}

}  // namespace

Master::Master(Formulation formulation, int threads)
    : threads_(threads),
      subproblems_(std::move(formulation.subproblems)),
      task_count_(formulation.task_count),
      resource_count_(formulation.resource_count),
      clock_count_(formulation.clock_count),
      tasks_have_order_(formulation.tasks_have_order),
      constant_(formulation.constant),
      penalty_(formulation.penalty),
      cost_step_(formulation.cost_step),
      near_miss_(formulation.near_miss),
      wants_stabilisation_(formulation.stabilise_duals) {
  std::vector<Column> awake;
  for (Column& column : formulation.columns) {
    if (subproblems_[index(column.owner)].optional && column.permanent && column.cost >= 0 && column.visits.empty() &&
        column.uses.size() == 1 && index(column.uses.front().resource) >= clock_count_) {
      dormant_.emplace(column.uses.front().resource, std::move(column));
    } else {
      awake.push_back(std::move(column));
    }
  }
  add(std::move(awake), no_decisions());
  add(formulation.rows);
  // A subproblem with no warm start begins on its first column, which the model makes the likeliest.
  std::vector<bool> started(subproblems_.size(), false);
  for (const PooledColumn& pooled : columns_) {
    started[index(pooled.owner)] = started[index(pooled.owner)] || pooled.value > 0;
  }
  for (PooledColumn& pooled : columns_) {
    const int subproblem = index(pooled.owner);
    if (!subproblems_[subproblem].optional && !started[subproblem]) {
      started[subproblem] = true;
      pooled.value = subproblems_[subproblem].total;
      pooled.basic = true;
    }
  }
}

void Master::pool(Column column, std::uint64_t fingerprint) {
  columns_.push_back({.cost = column.cost,
                      .value = column.first_value,
                      .fingerprint = fingerprint,
                      .owner = column.owner,
                      .agent = column.agent,
                      .uses = {static_cast<int>(uses_.size()), static_cast<int>(column.uses.size())},
                      .permanent = column.permanent});
  uses_.insert(uses_.end(), column.uses.begin(), column.uses.end());
  originals_.push_back(std::move(column));
}

int Master::add(std::vector<Column> columns, const Decisions& decisions) {
  const int before = column_count();
  std::vector<std::uint64_t> prints(columns.size());
  const auto review = [&](int column, int /*thread*/) {
    prints[column] = decisions.admit(columns[column]) ? fingerprint_of(columns[column]) : 0;
  };
  parallel::for_each(static_cast<int>(columns.size()), threads_, review, kColumnsPerChunk);
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (prints[column] != 0 && fingerprints_.insert(prints[column])) {
      pool(std::move(columns[column]), prints[column]);
    }
  }
  return column_count() - before;
}

int Master::add(const std::vector<Row>& rows) {
  const int before = row_count();
  for (const Row& row : rows) {
    const std::uint64_t fingerprint = fingerprint_of(row);
    if (!fingerprints_.insert(fingerprint)) {
      continue;
    }
    for (const Term& term : row.terms) {
      while (auto woken = dormant_.extract(term.resource)) {
        const std::uint64_t own = fingerprint_of(woken.mapped());
        pool(std::move(woken.mapped()), own);
      }
    }
    rows_.push_back({.bound = row.bound,
                     .scale = row.scale,
                     .penalty = row.penalty > 0 ? row.penalty : penalty_,
                     .dual = row.first_price,
                     .fingerprint = fingerprint,
                     .terms = {static_cast<int>(terms_.size()), static_cast<int>(row.terms.size())},
                     .shape = row.shape,
                     .permanent = row.permanent});
    terms_.insert(terms_.end(), row.terms.begin(), row.terms.end());
    columns_with_entries_ = row.first_price == 0 ? columns_with_entries_ : 0;
  }
  return row_count() - before;
}

void Master::admit(const Decisions& decisions) {
  const auto review = [&](int column, int /*thread*/) {
    PooledColumn& pooled = columns_[column];
    pooled.admitted = decisions.admit(originals_[column]);
    pooled.value = pooled.admitted ? pooled.value : 0;
  };
  parallel::for_each(column_count(), threads_, review, kColumnsPerChunk);
  columns_with_entries_ = 0;
}

void Master::drop_idle(int rounds) {
  const auto idle = [](const auto& pooled, int limit) { return !pooled.permanent && pooled.idle_rounds > limit; };
  const auto drop_columns = [&] {
    int kept = 0;
    int end = 0;
    for (int column = 0; column < column_count(); ++column) {
      if (!idle(columns_[column], rounds)) {
        close_up(uses_, columns_[column].uses, end);
        if (kept != column) {
          columns_[kept] = columns_[column];
          originals_[kept] = std::move(originals_[column]);
        }
        ++kept;
      }
    }
    columns_.resize(kept);
    originals_.resize(kept);
    uses_.resize(end);
  };
  std::vector<std::uint64_t> staying;
  for (const PooledColumn& pooled : columns_) {
    if (!idle(pooled, rounds)) {
      staying.push_back(pooled.fingerprint);
    }
  }
  const auto drop_rows = [&] {
    std::erase_if(rows_, [&](const PooledRow& pooled) { return idle(pooled, rounds * kRowPatience); });
    int end = 0;
    for (PooledRow& pooled : rows_) {
      close_up(terms_, pooled.terms, end);
      staying.push_back(pooled.fingerprint);
    }
    terms_.resize(end);
    fingerprints_.clear();
    for (const std::uint64_t fingerprint : staying) {
      fingerprints_.insert(fingerprint);
    }
  };
  parallel::together(threads_, drop_columns, drop_rows);
  columns_with_entries_ = 0;
}

template <typename Wanted>
Buckets<Subproblem, int> Master::by_subproblem(const Wanted& wanted) const {
  std::vector<std::pair<Subproblem, int>> found;
  found.reserve(columns_.size());
  for (int column = 0; column < column_count(); ++column) {
    if (wanted(columns_[column])) {
      found.emplace_back(columns_[column].owner, column);
    }
  }
  return {static_cast<int>(subproblems_.size()), found};
}

bool Master::every_subproblem_has_a_column() const {
  std::vector<char> served(subproblems_.size(), 0);
  for (const PooledColumn& pooled : columns_) {
    if (pooled.admitted) {
      served[index(pooled.owner)] = 1;
    }
  }
  return std::ranges::equal(subproblems_, served,
                            [](const ConvexityRow& subproblem, char has) { return subproblem.optional || has != 0; });
}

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

Basis Master::basis() const {
  Basis basis;
  for (const PooledColumn& pooled : columns_) {
    if (pooled.basic) {
      basis.push_back(pooled.fingerprint);
    }
  }
  for (const PooledRow& pooled : rows_) {
    if (!pooled.basic) {
      basis.push_back(pooled.fingerprint);
    }
  }
  std::sort(basis.begin(), basis.end());
  return basis;
}

void Master::guess_basis() {
  for (PooledColumn& pooled : columns_) {
    pooled.basic = pooled.value > kLikelyBasic;
  }
  for (PooledRow& pooled : rows_) {
    pooled.basic = pooled.dual == 0;
  }
}

void Master::restore(const Basis& basis) {
  for (PooledColumn& pooled : columns_) {
    pooled.basic = std::binary_search(basis.begin(), basis.end(), pooled.fingerprint);
  }
  for (PooledRow& pooled : rows_) {
    pooled.basic = !std::binary_search(basis.begin(), basis.end(), pooled.fingerprint);
  }
}

std::optional<std::vector<int>> Master::ruled_out_by(const Decision& decision) const {
  std::vector<int> positions;
  for (int column = 0; column < column_count(); ++column) {
    const PooledColumn& pooled = columns_[column];
    if (!pooled.admitted || !breaks(originals_[column], decision)) {
      continue;
    }
    if (pooled.position >= 0) {
      positions.push_back(pooled.position);
    } else if (pooled.value > 0) {
      return std::nullopt;
    }
  }
  return positions;
}

FractionalSolution Master::solution(double tolerance) const {
  FractionalSolution result;
  result.tolerance = tolerance;
  std::vector<std::pair<Resource, Mass>> masses;
  masses.reserve(uses_.size());
  const Buckets<Subproblem, int> used =
      by_subproblem([](const PooledColumn& pooled) { return pooled.admitted && pooled.value > 0; });
  for (const int column : used.all()) {
    const PooledColumn& pooled = columns_[column];
    result.columns.push_back({&originals_[column], pooled.value});
    for (const Use& use : pooled.uses.of(uses_)) {
      masses.emplace_back(use.resource, Mass{use.time, static_cast<float>(use.amount * pooled.value), pooled.agent});
    }
  }
  result.usage = {resource_count_, masses};
  result.usage.sort_each([](const Mass& left, const Mass& right) { return left.time < right.time; });
  return result;
}

Prices Master::prices() {
  std::vector<std::pair<Resource, Credit>> credits;
  credits.reserve(terms_.size());
  for (const PooledRow& pooled : rows_) {
    for (const Term& term : (pooled.dual != 0 ? pooled.terms : Range{}).of(terms_)) {
      credits.emplace_back(term.resource, Credit{term.from, term.to, term.agent, pooled.dual * term.coefficient});
    }
  }
  Prices result{{resource_count_, credits}, {}};
  result.to_beat.reserve(subproblems_.size());
  for (const ConvexityRow& subproblem : subproblems_) {
    result.to_beat.push_back(subproblem.optional ? 0 : kInfinity);
  }
  std::vector<double> pricing_costs(columns_.size(), kInfinity);
  for (int column = 0; column < column_count(); ++column) {
    const PooledColumn& pooled = columns_[column];
    if (!pooled.admitted) {
      continue;
    }
    double cost = pooled.cost;
    if (column < columns_with_entries_) {
      for (const lp::Entry& entry : entries_of(column)) {
        cost -= entry.coefficient * program_duals_[entry.row];
      }
    } else {
      for (const Use& use : pooled.uses.of(uses_)) {
        cost -= use.amount * result.dual(use.resource, use.time, pooled.agent);
      }
    }
    pricing_costs[column] = cost;
    result.to_beat[index(pooled.owner)] = std::min(result.to_beat[index(pooled.owner)], cost);
  }
  for (int column = 0; column < column_count(); ++column) {
    PooledColumn& pooled = columns_[column];
    const bool near = pricing_costs[column] < result.to_beat[index(pooled.owner)] + near_miss_;
    pooled.idle_rounds = pooled.value > 0 ? 0 : 1 + (near ? 0 : pooled.idle_rounds);
  }
  return result;
}

std::vector<Row> Master::rows_with_duals() const {
  std::vector<Row> rows;
  for (const PooledRow& pooled : rows_) {
    if (pooled.dual != 0) {
      const std::span<const Term> terms = pooled.terms.of(terms_);
      rows.push_back({.terms = {terms.begin(), terms.end()},
                      .bound = pooled.bound,
                      .scale = pooled.scale,
                      .penalty = pooled.penalty == penalty_ ? 0 : pooled.penalty,
                      .shape = pooled.shape,
                      .permanent = pooled.permanent,
                      .first_price = pooled.dual});
    }
  }
  return rows;
}

double Master::bound(const std::vector<double>& least) const {
  double sum = constant_;
  for (const PooledRow& pooled : rows_) {
    sum += pooled.dual * pooled.bound;
  }
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    sum += subproblems_[subproblem].total * least[subproblem];
  }
  return sum;
}

}  // namespace irops::branching
