#include "branching/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "branching/dive.hpp"
#include "branching/parallel.hpp"
#include "branching/perturbation.hpp"
#include "branching/tree.hpp"

namespace irops::branching {
namespace {

/// The root is solved in spells of rounds, each ending with a bound. It stops after a spell that changed little.
constexpr int kRoundsPerSpell = 6;
constexpr double kStalledChange = 5e-4;
/// Fixed, so that the result does not depend on the number of threads.
constexpr int kPerturbationTrials = 2;

double solve_root(Relaxation& relaxation, const Decisions& decisions, bool want_bound, const Budget& budget) {
  double bound = -kInfinity;
  double objective = kInfinity;
  while (!budget.exhausted()) {
    const NodeResult spell = relaxation.solve(decisions, {kRoundsPerSpell, want_bound}, budget);
    bound = std::max(bound, spell.bound);
    const double change = std::abs(relaxation.master().objective() - objective);
    objective = relaxation.master().objective();
    if (spell.converged || relaxation.prunes(bound) || change < kStalledChange * std::abs(objective)) {
      break;
    }
  }
  return bound;
}

/// Returns false if the model is not one for it.
bool perturb(Relaxation& relaxation, const Decisions& decisions, const SearchOptions& options, const Budget& budget) {
  if (options.pool_depth <= 0) {
    return false;
  }
  relaxation.model().round(relaxation.solution());
  if (budget.exhausted()) {
    return true;
  }
  relaxation.deepen_pool(decisions, options.pool_depth, budget);
  lp::LinearProgram program;
  lp::Point point;
  relaxation.master().build(program, point);
  if (!is_covering_program(program)) {
    return false;
  }
  std::array<std::vector<double>, kPerturbationTrials> trials;
  std::array<double, kPerturbationTrials> work{};
  parallel_for(kPerturbationTrials, options.threads, [&](int trial, int /*thread*/) {
    const Budget own = budget.part(trial, kPerturbationTrials, options.threads);
    trials[trial] = round_by_perturbation(program, point.prices, options.pool_depth,
                                          options.seed * kPerturbationTrials + trial, own);
    work[trial] = own.work_done();
  });
  for (int trial = 0; trial < kPerturbationTrials; ++trial) {
    budget.charge(work[trial]);
    point.values = std::move(trials[trial]);
    relaxation.master().store(program, point);
    relaxation.model().round(relaxation.solution());
  }
  return true;
}

}  // namespace

SearchResult search(Model& model, const SearchOptions& options, const Budget& budget) {
  const std::unique_ptr<BranchingRule> rule = make_rule(options.rule);
  SearchResult result;
  bool at_root = options.method == LpMethod::first_order;
  Relaxation relaxation(model, options.method, options.threads, [&](double node_bound) {
    if (at_root) {
      result.bound = std::max(result.bound, node_bound);
    }
    if (options.on_progress) {
      options.on_progress(std::min(result.bound, model.best_cost()));
    }
  });
  Decisions decisions = relaxation.master().no_decisions();
  for (const Decision& decision : options.fixed) {
    decisions.take(decision);
  }
  const auto within_gap = [&](double bound) {
    return relaxation.prunes(bound) ||
           (std::isfinite(model.best_cost()) && model.best_cost() - bound <= options.gap * std::abs(model.best_cost()));
  };

  if (options.method == LpMethod::first_order) {
    result.bound = std::max(result.bound, solve_root(relaxation, decisions, options.want_bound,
                                                     budget.share(options.root_only ? 1 : options.root_share)));
    result.nodes = 1;
    at_root = false;
    if (options.on_root) {
      const Prices prices = relaxation.master().prices();
      options.on_root(relaxation.solution(), prices);
    }
    if (!options.root_only && !within_gap(result.bound) && !perturb(relaxation, decisions, options, budget)) {
      dive(relaxation, decisions, budget);
    }
  } else {
    const TreeResult tree = explore_tree(relaxation, decisions, result.bound, *rule, options.want_bound, budget,
                                         [&](const TreeResult& so_far) {
                                           result.bound = so_far.bound;
                                           return so_far.nodes < options.node_limit && !within_gap(so_far.bound);
                                         });
    result.bound = tree.bound;
    result.nodes = tree.nodes;
  }
  if (!options.want_bound) {
    return {.nodes = result.nodes};
  }
  result.proved = relaxation.prunes(result.bound);
  result.bound = result.proved ? model.best_cost() : result.bound;
  return result;
}

}  // namespace irops::branching
