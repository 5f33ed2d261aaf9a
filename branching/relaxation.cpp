#include "branching/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "lp/first_order.hpp"
#include "parallel/team.hpp"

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
constexpr int kIterationsPerRound = 60;
constexpr int kIterationsPerBoundingRound = 100;
/// Rounds that a column may idle. An iteration's time grows with the pool, and a pivot's hardly does.
constexpr int kFirstOrderPatience = 3;
constexpr int kSimplexPatience = 15;
constexpr int kPivotsPerProbe = 50;
constexpr double kFirstOrderGap = 1e-5;

/// From this size on, the simplex method's corners make column generation ten times slower than first-order duals do.
constexpr int kLeastRowsForFirstOrderNodes = 150;
constexpr int kFirstOrderRootRounds = 60;
constexpr int kFirstOrderNodeRounds = 45;
constexpr int kRoundsBetweenBounds = 3;
/// A node has settled once its bound and objective move by less than this share of what would prune it.
constexpr double kSettledShareOfRoom = 0.3;
constexpr double kClearlyFractional = 0.15;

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
      on_round_(std::move(on_round)),
      first_order_nodes_(master_.wants_first_order_nodes() && master_.row_count() >= kLeastRowsForFirstOrderNodes) {}

bool Relaxation::prunes(double bound) const {
  return bound >= model_.best_cost() - std::max(kCostTolerance, master_.cost_step() - kCostTolerance);
}

FractionalSolution Relaxation::solution() const {
  return master_.solution(accuracy_of(last_method_).value);
}

bool Relaxation::solve_program(lp::Change change, double cutoff, bool want_bound, const Budget& budget) {
  master_.build(program_, point_, last_method_ == LpMethod::simplex);
  const double size = program_.entry_count() + program_.column_count() + program_.row_count();
  bool optimal = false;
  if (last_method_ == LpMethod::simplex) {
    work_to_load_ = kWorkPerSimplexEntry * size;
    work_per_pivot_ = kWorkPerPivot + kWorkPerPivotRow * program_.row_count() + kWorkPerPivotEntry * size;
    const lp::SimplexResult result =
        simplex_.solve(program_, point_, change,
                       {budget.seconds_left(), 1 + std::max(0.0, budget.work_left()) / work_per_pivot_,
                        cutoff - master_.objective_offset()});
    optimal = result.optimal;
    pivots_ += result.pivots;
    budget.charge(work_to_load_ + work_per_pivot_ * result.pivots);
  } else {
    const int iterations = want_bound ? kIterationsPerBoundingRound : kIterationsPerRound;
    lp::improve_first_order(program_, point_, {.iterations = iterations, .threads = threads_});
    budget.charge(kWorkPerFirstOrderEntry * iterations * size);
  }
  master_.store(program_, point_);
  budget.charge(kWorkPerRound + kWorkPerPooledItem * (master_.column_count() + master_.row_count()));
  return optimal;
}

double Relaxation::probe(const Decision& decision, const Budget& budget) {
  const std::optional<std::vector<int>> ruled_out = master_.ruled_out_by(decision);
  if (!ruled_out) {
    return master_.penalty();
  }
  if (last_method_ == LpMethod::first_order) {
    budget.charge(kWorkPerFirstOrderEntry * kIterationsPerBoundingRound * program_.entry_count());
    return std::min(master_.penalty(),
                    lp::probe_first_order(program_, point_, *ruled_out, master_.penalty(),
                                          {.iterations = kIterationsPerBoundingRound, .threads = threads_}));
  }
  const lp::Simplex::Probe probe = simplex_.probe(*ruled_out, kPivotsPerProbe);
  budget.charge(work_to_load_ / 2 + work_per_pivot_ * probe.pivots);
  pivots_ += probe.pivots;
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
    result.least_costs = prices_.to_beat;
    model_.price({prices_, decisions, solution, budget, accuracy_of(last_method_).margin, exact, threads_}, result);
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
  prices_ = master_.prices();
  master_.add(price(decisions, solution(), false, budget).columns, decisions);
  return master_.every_subproblem_has_a_column();
}

NodeResult Relaxation::solve(const Decisions& decisions, const RelaxationLimits& limits, const Budget& budget) {
  master_.admit(decisions);
  if (!supply_missing_columns(decisions, budget)) {
    return {.bound = kInfinity, .converged = true};
  }
  NodeResult result;
  if (method_ == LpMethod::simplex && first_order_nodes_ && limits.want_bound && limits.may_prune) {
    result.bound = settle_by_first_order(decisions, budget);
    master_.guess_basis();
    const auto is_clear = [](const Candidate& each) {
      return std::min(each.value, 1 - each.value) > kClearlyFractional;
    };
    // Only the simplex method can prune a node that ties with the best solution, or any of its children.
    const bool may_tie = prunes(result.bound + kFirstOrderGap * std::abs(result.bound));
    if (prunes(result.bound) || (!may_tie && std::ranges::any_of(master_.candidates(solution()), is_clear))) {
      return result;
    }
  }
  const NodeResult last = run_rounds(method_, decisions, limits, budget);
  return {std::max(result.bound, last.bound), last.converged};
}

double Relaxation::settle_by_first_order(const Decisions& decisions, const Budget& budget) {
  const bool root = std::exchange(at_root_, false);
  const int most_rounds = root ? kFirstOrderRootRounds : kFirstOrderNodeRounds;
  double bound = -kInfinity;
  double last = kInfinity;
  for (int rounds = 0; rounds < most_rounds && !prunes(bound) && !budget.exhausted(); rounds += kRoundsBetweenBounds) {
    master_.stabilise_duals(root && rounds < most_rounds / 2);
    bound = std::max(bound, run_rounds(LpMethod::first_order, decisions, {kRoundsBetweenBounds}, budget).bound);
    const double objective = master_.objective() + master_.penalties();
    const double little = kSettledShareOfRoom * (model_.best_cost() - objective);
    if (std::abs(objective - std::exchange(last, objective)) < little && objective - bound < little && !root) {
      break;
    }
  }
  master_.stabilise_duals(false);
  return bound;
}

NodeResult Relaxation::run_rounds(LpMethod method, const Decisions& decisions, const RelaxationLimits& limits,
                                  const Budget& budget) {
  last_method_ = method;
  NodeResult result;
  lp::Change change = lp::Change::rows;
  // The simplex method may revisit a degenerate corner, so it forgets only between nodes.
  const bool first_order = method == LpMethod::first_order;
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
    seconds_.linear_programs += seconds_of([&] { optimal = solve_program(change, cutoff, limits.want_bound, budget); });
    FractionalSolution fractional;
    parallel::together(
        threads_, [&] { fractional = solution(); }, [&] { prices_ = master_.prices(); });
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
    const int new_rows = master_.add(rows);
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
