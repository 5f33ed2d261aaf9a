#include "branching/master.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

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
constexpr int kColumnsPerChunk = 512;

class Fingerprint {
 public:
  template <typename... Numbers>
  void add(Numbers... numbers) {
    (mix(std::bit_cast<std::uint64_t>(static_cast<double>(numbers))), ...);
  }
  [[nodiscard]] std::uint64_t value() const { return state_; }

 private:
  /// The finaliser of SplitMix64.
  void mix(std::uint64_t word) {
    state_ = (state_ ^ word) + 0x9e3779b97f4a7c15U;
    state_ = (state_ ^ (state_ >> 30U)) * 0xbf58476d1ce4e5b9U;
    state_ = (state_ ^ (state_ >> 27U)) * 0x94d049bb133111ebU;
    state_ ^= state_ >> 31U;
  }

  std::uint64_t state_ = 0;
};

std::uint64_t fingerprint_of(const Column& column) {
  Fingerprint print;
  print.add(index(column.owner), index(column.agent), column.cost);
  for (const Visit& visit : column.visits) {
    print.add(index(visit.task), visit.covers);
  }
  for (const Use& use : column.uses) {
    print.add(index(use.resource), use.time, use.amount);
  }
  return print.value();
}

std::uint64_t fingerprint_of(const Row& row) {
  Fingerprint print;
  print.add(-1, row.bound);
  for (const Term& term : row.terms) {
    print.add(index(term.resource), term.from, term.to, term.coefficient, index(term.agent));
  }
  return print.value();
}

void accumulate_entry(std::vector<lp::Entry>& entries, int row, float coefficient) {
  const auto found =
      std::find_if(entries.begin(), entries.end(), [&](const lp::Entry& entry) { return entry.row == row; });
  if (found == entries.end()) {
    entries.push_back({row, coefficient});
  } else if ((found->coefficient += coefficient) == 0) {
    entries.erase(found);
  }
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
  add(std::move(formulation.rows));
  // A subproblem with no warm start begins on its first column, which the model makes the likeliest.
  std::vector<bool> started(subproblems_.size(), false);
  for (const PooledColumn& pooled : columns_) {
    started[index(pooled.column.owner)] = started[index(pooled.column.owner)] || pooled.value > 0;
  }
  for (PooledColumn& pooled : columns_) {
    const int subproblem = index(pooled.column.owner);
    if (!subproblems_[subproblem].optional && !started[subproblem]) {
      started[subproblem] = true;
      pooled.value = subproblems_[subproblem].total;
      pooled.basic = true;
    }
  }
}

int Master::add(std::vector<Column> columns, const Decisions& decisions) {
  const int before = column_count();
  for (Column& column : columns) {
    const std::uint64_t fingerprint = fingerprint_of(column);
    if (decisions.admit(column) && fingerprints_.insert(fingerprint).second) {
      const double value = column.first_value;
      columns_.push_back({.column = std::move(column), .fingerprint = fingerprint, .value = value});
    }
  }
  return column_count() - before;
}

int Master::add(std::vector<Row> rows) {
  const int before = row_count();
  for (Row& row : rows) {
    const std::uint64_t fingerprint = fingerprint_of(row);
    if (!fingerprints_.insert(fingerprint).second) {
      continue;
    }
    for (const Term& term : row.terms) {
      while (auto woken = dormant_.extract(term.resource)) {
        const double value = woken.mapped().first_value;
        const std::uint64_t own = fingerprint_of(woken.mapped());
        columns_.push_back({.column = std::move(woken.mapped()), .fingerprint = own, .value = value});
      }
    }
    const double dual = row.first_price;
    rows_.push_back({.row = std::move(row), .fingerprint = fingerprint, .dual = dual});
  }
  return row_count() - before;
}

void Master::admit(const Decisions& decisions) {
  const auto review = [&](int column, int /*thread*/) {
    PooledColumn& pooled = columns_[column];
    pooled.admitted = decisions.admit(pooled.column);
    pooled.value = pooled.admitted ? pooled.value : 0;
  };
  parallel::for_each(column_count(), threads_, review, kColumnsPerChunk);
}

void Master::drop_idle(int rounds) {
  const auto drop = [&](bool permanent, int idle_rounds, int limit, std::uint64_t fingerprint) {
    return !permanent && idle_rounds > limit && fingerprints_.erase(fingerprint) > 0;
  };
  std::erase_if(columns_, [&](const PooledColumn& pooled) {
    return drop(pooled.column.permanent, pooled.idle_rounds, rounds, pooled.fingerprint);
  });
  const int row_rounds = rounds * kRowPatience;
  std::erase_if(rows_, [&](const PooledRow& pooled) {
    return drop(pooled.row.permanent, pooled.idle_rounds, row_rounds, pooled.fingerprint);
  });
}

Buckets<Subproblem, int> Master::admitted_by_subproblem(bool and_basic) const {
  std::vector<std::pair<Subproblem, int>> admitted;
  admitted.reserve(columns_.size());
  for (int column = 0; column < column_count(); ++column) {
    if (columns_[column].admitted || (and_basic && columns_[column].basic)) {
      admitted.emplace_back(columns_[column].column.owner, column);
    }
  }
  return {static_cast<int>(subproblems_.size()), admitted};
}

bool Master::every_subproblem_has_a_column() const {
  const Buckets<Subproblem, int> admitted = admitted_by_subproblem();
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    if (!subproblems_[subproblem].optional && admitted[Subproblem{subproblem}].empty()) {
      return false;
    }
  }
  return true;
}

Buckets<Resource, Master::PlacedTerm> Master::build_rows(lp::LinearProgram& program, lp::Point& point) {
  std::vector<PooledRow*> order;
  std::vector<PooledRow*> running;
  for (PooledRow& pooled : rows_) {
    (pooled.row.shape == RowShape::running ? running : order).push_back(&pooled);
  }
  std::sort(running.begin(), running.end(), [](const PooledRow* left, const PooledRow* right) {
    return std::pair(left->row.terms[0].resource, left->row.terms[0].to) <
           std::pair(right->row.terms[0].resource, right->row.terms[0].to);
  });
  const int first_running = static_cast<int>(order.size());
  order.insert(order.end(), running.begin(), running.end());
  const auto continues = [&](int position) {
    return position > first_running && position < row_count() &&
           order[position]->row.terms[0].resource == order[position - 1]->row.terms[0].resource;
  };

  // A running row is stored as its difference from the one before, whose dual is the sum of the later rows' duals.
  point.duals.assign(row_count(), 0);
  for (int position = row_count() - 1; position >= 0; --position) {
    point.duals[position] = order[position]->dual + (continues(position + 1) ? point.duals[position + 1] : 0);
  }
  std::vector<std::pair<Resource, PlacedTerm>> terms;
  for (int position = 0; position < row_count(); ++position) {
    PooledRow& pooled = *order[position];
    const Row& row = pooled.row;
    const lp::RowKind inequality = continues(position + 1) ? lp::RowKind::carries_surplus : lp::RowKind::at_least;
    const double penalty = penalty_factor_ * (row.penalty > 0 ? row.penalty : penalty_);
    const double step = kDualGrowth * std::abs(point.duals[position]) + kDualStepInScales * row.scale;
    pooled.position = program.add_row({.kind = row.shape == RowShape::exactly ? lp::RowKind::exactly : inequality,
                                       .bound = row.bound - (continues(position) ? order[position - 1]->row.bound : 0),
                                       .penalty = stabilised_ ? std::min(penalty, step) : penalty,
                                       .scale = std::max(row.scale, kScaleShareOfDual * std::abs(pooled.dual))});
    point.basic_rows.push_back(pooled.basic);
    for (const Term& term : row.terms) {
      terms.emplace_back(term.resource, PlacedTerm{term, position, row.shape == RowShape::running});
    }
  }
  return {resource_count_, terms};
}

void Master::find_entries(const Column& column, const Buckets<Resource, PlacedTerm>& terms,
                          std::vector<lp::Entry>& entries) {
  entries.clear();
  for (const Use& use : column.uses) {
    const std::span<const PlacedTerm> placed = terms[use.resource];
    if (!placed.empty() && placed.front().running) {
      const auto found = std::partition_point(placed.begin(), placed.end(),
                                              [&](const PlacedTerm& each) { return each.term.to < use.time; });
      if (found != placed.end()) {
        accumulate_entry(entries, found->position, use.amount * found->term.coefficient);
      }
      continue;
    }
    for (const auto& [term, position, running] : placed) {
      if (term.from <= use.time && use.time <= term.to && (term.agent == Agent::any || term.agent == column.agent)) {
        accumulate_entry(entries, position, use.amount * term.coefficient);
      }
    }
  }
}

void Master::build(lp::LinearProgram& program, lp::Point& point, bool for_simplex) {
  program = {};
  point = {};
  objective_offset_ = constant_;
  const Buckets<Resource, PlacedTerm> terms = build_rows(program, point);
  const Buckets<Subproblem, int> admitted = admitted_by_subproblem(for_simplex);
  std::vector<std::vector<lp::Entry>> chunks(column_count() / kColumnsPerChunk + 1);
  std::vector<std::pair<int, int>> ranges(column_count());
  parallel::for_each(static_cast<int>(chunks.size()), threads_, [&](int chunk, int /*thread*/) {
    std::vector<lp::Entry> found;
    std::vector<lp::Entry> own;
    for (int column = chunk * kColumnsPerChunk; column < std::min(column_count(), (chunk + 1) * kColumnsPerChunk);
         ++column) {
      columns_[column].position = -1;
      if (columns_[column].admitted || (for_simplex && columns_[column].basic)) {
        find_entries(columns_[column].column, terms, own);
        ranges[column] = {found.size(), own.size()};
        found.insert(found.end(), own.begin(), own.end());
      }
    }
    chunks[chunk] = std::move(found);
  });
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    const auto [total, optional] = subproblems_[subproblem];
    const std::span<const int> own = admitted[Subproblem{subproblem}];
    const int begin = program.column_count();
    for (const int column : own) {
      PooledColumn& pooled = columns_[column];
      const auto entries =
          std::span(chunks[column / kColumnsPerChunk]).subspan(ranges[column].first, ranges[column].second);
      if (optional && entries.empty()) {
        pooled.value = 0;
      } else if (!optional && own.size() == 1) {
        pooled.value = total;
        objective_offset_ += total * pooled.column.cost;
        pooled.basic = true;
        for (const lp::Entry& entry : entries) {
          program.shift_bound(entry.row, -total * entry.coefficient);
        }
      } else {
        const double scale = total * (pooled.idle_rounds > 0 ? kIdleColumnScale : 1);
        pooled.position = program.add_column(pooled.column.cost, entries, static_cast<float>(scale));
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
    objective_ += pooled.value * pooled.column.cost;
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
  for (const PooledColumn& pooled : columns_) {
    if (!pooled.admitted || !breaks(pooled.column, decision)) {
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
  const Buckets<Subproblem, int> admitted = admitted_by_subproblem();
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    for (const int column : admitted[Subproblem{subproblem}]) {
      const PooledColumn& pooled = columns_[column];
      if (pooled.value > 0) {
        result.columns.push_back({&pooled.column, pooled.value});
        for (const Use& use : pooled.column.uses) {
          masses.emplace_back(use.resource,
                              Mass{use.time, static_cast<float>(use.amount * pooled.value), pooled.column.agent});
        }
      }
    }
  }
  result.usage = {resource_count_, masses};
  result.usage.sort_each([](const Mass& left, const Mass& right) { return left.time < right.time; });
  return result;
}

Prices Master::prices() {
  std::vector<std::pair<Resource, Credit>> credits;
  for (const PooledRow& pooled : rows_) {
    if (pooled.dual != 0) {
      for (const Term& term : pooled.row.terms) {
        credits.emplace_back(term.resource, Credit{term.from, term.to, term.agent, pooled.dual * term.coefficient});
      }
    }
  }
  Prices result{{resource_count_, credits}, {}};
  for (const ConvexityRow& subproblem : subproblems_) {
    result.to_beat.push_back(subproblem.optional ? 0 : kInfinity);
  }
  const auto find_pricing_cost = [&](int column, int /*thread*/) {
    PooledColumn& pooled = columns_[column];
    pooled.pricing_cost = pooled.column.cost;
    for (const Use& use : pooled.admitted ? std::span(pooled.column.uses) : std::span<Use>{}) {
      pooled.pricing_cost -= use.amount * result.dual(use.resource, use.time, pooled.column.agent);
    }
  };
  parallel::for_each(column_count(), threads_, find_pricing_cost, kColumnsPerChunk);
  for (const PooledColumn& pooled : columns_) {
    if (pooled.admitted) {
      double& to_beat = result.to_beat[index(pooled.column.owner)];
      to_beat = std::min(to_beat, pooled.pricing_cost);
    }
  }
  for (PooledColumn& pooled : columns_) {
    const bool near = pooled.admitted && pooled.pricing_cost < result.to_beat[index(pooled.column.owner)] + near_miss_;
    pooled.idle_rounds = pooled.value > 0 ? 0 : 1 + (near ? 0 : pooled.idle_rounds);
  }
  return result;
}

std::vector<Row> Master::rows_with_duals() const {
  std::vector<Row> rows;
  for (const PooledRow& pooled : rows_) {
    if (pooled.dual != 0) {
      rows.push_back(pooled.row);
      rows.back().first_price = pooled.dual;
    }
  }
  return rows;
}

double Master::bound(const std::vector<double>& least) const {
  double sum = constant_;
  for (const PooledRow& pooled : rows_) {
    sum += pooled.dual * pooled.row.bound;
  }
  for (int subproblem = 0; subproblem < std::ssize(subproblems_); ++subproblem) {
    sum += subproblems_[subproblem].total * least[subproblem];
  }
  return sum;
}

}  // namespace irops::branching
