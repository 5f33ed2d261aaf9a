#include "branching/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "lp/first_order.hpp"

namespace irops::branching {
namespace {

/// A solution has to be better by this much to count: a tenth of a cent where costs are dollars.
constexpr double kCostTolerance = 1e-3;

/// How far each solver's answers can be trusted.
struct Accuracy {
  double value;
  double margin;
};
constexpr Accuracy kSimplexAccuracy{1e-5, 1e-5};
constexpr Accuracy kFirstOrderAccuracy{0.02, 1};

/// Between restarts. Columns and rows change at each restart, and more iterations than this were wasted on the old
/// ones.
constexpr int kIterationsPerRound = 100;
/// Rounds that a column may idle. An iteration's time grows with the pool, and a pivot's hardly does.
constexpr int kFirstOrderPatience = 3;
constexpr int kSimplexPatience = 15;
constexpr int kPivotsPerProbe = 50;
constexpr double kFirstOrderGap = 1e-5;

/// Work is counted in about the seconds that each step takes on one core.
constexpr double kWorkPerRound = 5e-5;
constexpr double kWorkPerPooledItem = 8e-7;
constexpr double kWorkPerFirstOrderEntry = 3e-9;
constexpr double kWorkPerPivot = 2e-6;
constexpr double kWorkPerPivotRow = 3e-8;
constexpr double kWorkPerPivotEntry = 1e-9;
constexpr double kWorkPerSimplexEntry = 4e-7;

Accuracy accuracy_of(LpMethod method) {
  return method == LpMethod::simplex ? kSimplexAccuracy : kFirstOrderAccuracy;
}

}  // namespace

Relaxation::Relaxation(Model& model, LpMethod method, int threads, std::function<void(double)> on_round)
    : model_(model),
      master_(model.formulate(), threads),
      method_(method),
      threads_(threads),
      on_round_(std::move(on_round)) {}

bool Relaxation::prunes(double bound) const {
  return bound >= model_.best_cost() - std::max(kCostTolerance, master_.cost_step() - kCostTolerance);
}

FractionalSolution Relaxation::solution() const {
  return master_.solution(accuracy_of(method_).value);
}

bool Relaxation::solve_program(lp::Change change, double cutoff, const Budget& budget) {
  lp::LinearProgram program;
  lp::Point point;
  master_.build(program, point, method_ == LpMethod::simplex);
  const double size = program.entry_count() + program.column_count() + program.row_count();
  bool optimal = false;
  if (method_ == LpMethod::simplex) {
    work_to_load_ = kWorkPerSimplexEntry * size;
    work_per_pivot_ = kWorkPerPivot + kWorkPerPivotRow * program.row_count() + kWorkPerPivotEntry * size;
    const lp::SimplexResult result =
        simplex_.solve(program, point, change,
                       {budget.seconds_left(), 1 + std::max(0.0, budget.work_left()) / work_per_pivot_,
                        cutoff - master_.objective_offset()});
    optimal = result.optimal;
    budget.charge(work_to_load_ + work_per_pivot_ * result.pivots);
  } else {
    lp::improve_first_order(program, point, {.iterations = kIterationsPerRound, .threads = threads_});
    budget.charge(kWorkPerFirstOrderEntry * kIterationsPerRound * size);
  }
  master_.store(program, point);
  budget.charge(kWorkPerRound + kWorkPerPooledItem * (master_.column_count() + master_.row_count()));
  return optimal;
}

double Relaxation::probe(const Decision& decision, const Budget& budget) {
  const std::optional<std::vector<int>> ruled_out = master_.ruled_out_by(decision);
  if (!ruled_out) {
    return master_.penalty();
  }
  const lp::Simplex::Probe probe = simplex_.probe(*ruled_out, kPivotsPerProbe);
  budget.charge(work_to_load_ / 2 + work_per_pivot_ * probe.pivots);
  return std::min(probe.rise, master_.penalty());
}

PhaseSeconds Relaxation::take_seconds(double branching) {
  seconds_.branching = branching;
  return std::exchange(seconds_, {});
}

PricingResult Relaxation::price(const Decisions& decisions, const FractionalSolution& solution, bool exact,
                                const Budget& budget) {
  PricingResult result;
  seconds_.pricing += seconds_of([&] {
    prices_ = master_.prices();
    result.least_costs = prices_.to_beat;
    model_.price({prices_, decisions, solution, budget, accuracy_of(method_).margin, exact, threads_}, result);
  });
  return result;
}

void Relaxation::deepen_pool(const Decisions& decisions, double depth, const Budget& budget) {
  const Prices prices = master_.prices();
  PricingResult result{.least_costs = prices.to_beat};
  model_.price({prices, decisions, solution(), budget, -depth, false, threads_}, result);
  budget.charge(kWorkPerPooledItem * master_.add(std::move(result.columns), decisions));
}

bool Relaxation::supply_missing_columns(const Decisions& decisions, const Budget& budget) {
  if (master_.every_subproblem_has_a_column()) {
    return true;
  }
  master_.add(price(decisions, solution(), false, budget).columns, decisions);
  return master_.every_subproblem_has_a_column();
}

NodeResult Relaxation::solve(const Decisions& decisions, const RelaxationLimits& limits, const Budget& budget) {
  master_.admit(decisions);
  if (!supply_missing_columns(decisions, budget)) {
    return {.bound = kInfinity, .converged = true};
  }
  NodeResult result;
  lp::Change change = lp::Change::rows;
  // The simplex method may revisit a degenerate corner, so it forgets only between nodes.
  const bool first_order = method_ == LpMethod::first_order;
  if (!first_order) {
    master_.drop_idle(kSimplexPatience);
  }
  for (int round = 0; round < limits.rounds && !budget.exhausted(); ++round) {
    if (first_order) {
      master_.drop_idle(kFirstOrderPatience);
    }
    // Most nodes are pruned, and the first program often shows it long before it is solved.
    const double cutoff = round == 0 && !first_order && limits.may_prune ? model_.best_cost() : kInfinity;
    bool optimal = false;
    seconds_.linear_programs += seconds_of([&] { optimal = solve_program(change, cutoff, budget); });
    const FractionalSolution fractional = solution();
    std::vector<Row> rows;
    seconds_.separation += seconds_of([&] { rows = model_.separate(fractional); });
    const bool bound_due = first_order && limits.want_bound && round + 1 == limits.rounds;
    PricingResult priced = price(decisions, fractional, bound_due, budget);
    if (limits.want_bound && !priced.bounds_hold && priced.columns.empty() && rows.empty()) {
      priced = price(decisions, fractional, true, budget);
    }
    const double bound = master_.bound(priced.least_costs);
    if (priced.bounds_hold || (!limits.want_bound && !first_order)) {
      result.bound = std::max(result.bound, bound);
    }
    // Rows wake columns, so they join only once the pricer is done with the solution's pointers.
    const int new_rows = master_.add(std::move(rows));
    const int new_columns = master_.add(std::move(priced.columns), decisions);
    if (on_round_) {
      on_round_(result.bound);
    }
    const bool solved = first_order
                            ? master_.shortfall() < fractional.tolerance &&
                                  master_.objective() - bound < kFirstOrderGap * std::abs(bound) + kCostTolerance
                            : optimal;
    if (new_rows == 0 && new_columns == 0 && (solved || (!first_order && round > 0))) {
      result.converged = solved;
      break;
    }
    if (limits.may_prune && prunes(result.bound)) {
      break;
    }
    change = new_rows > 0 || new_columns == 0 ? lp::Change::rows : lp::Change::columns;
  }
  return result;
}

}  // namespace irops::branching
