#include "branching/master.hpp"

#include <algorithm>

#include "parallel/team.hpp"

namespace irops::branching {
namespace {

/// A row costs little to keep and two rounds to find again, so it may idle longer than a column.
constexpr int kRowPatience = 2;
constexpr double kLikelyBasic = 0.005;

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
      wants_stabilisation_(formulation.stabilise_duals),
      wants_first_order_nodes_(formulation.first_order_nodes) {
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
