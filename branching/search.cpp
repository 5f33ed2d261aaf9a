#include "branching/search.hpp"

#include <algorithm>
#include <cmath>

#include "branching/crossover.hpp"
#include "branching/dive.hpp"
#include "branching/perturbation.hpp"
#include "branching/priced_nodes.hpp"
#include "branching/searched_model.hpp"
#include "branching/tree.hpp"
#include "parallel/team.hpp"

namespace irops::branching {
namespace {

/// The root is solved in batches of rounds, each ending with a bound. It stops after a batch that changed little.
constexpr int kRoundsPerBatch = 6;
constexpr double kStalledChange = 5e-4;
constexpr int kPerturbationTrials = 2;
/// A deeper dive loses more than the perturbation would.
constexpr double kFractionalityLeftToPerturb = 0.7;
/// Rounding errors may put a solution's cost this far over a cutoff that it meets.
constexpr double kCutoffTolerance = 1e-6;

bool within_gap(Relaxation& relaxation, const SearchOptions& options, double bound) {
  const double best = relaxation.model().best_cost();
  return relaxation.prunes(bound) || (std::isfinite(best) && best - bound <= options.gap * std::abs(best));
}

Decisions fixed_decisions(Relaxation& relaxation, const SearchOptions& options) {
  Decisions decisions = relaxation.master().no_decisions();
  for (const Decision& decision : options.fixed) {
    decisions.take(decision);
  }
  return decisions;
}

double solve_root(Relaxation& relaxation, const Decisions& decisions, const SearchOptions& options,
                  const Budget& budget) {
  double bound = -kInfinity;
  double objective = kInfinity;
  relaxation.master().stabilise_duals(true);
  for (int rounds = 0; rounds < options.most_root_rounds && !budget.exhausted(); rounds += kRoundsPerBatch) {
    const NodeResult batch = relaxation.solve(decisions, {kRoundsPerBatch, options.want_bound}, budget);
    // A bound that falls shows that the duals are still on the move.
    const double rise = options.want_bound ? batch.bound - bound : 0;
    const double change = std::abs(relaxation.master().objective() - objective);
    bound = std::max(bound, batch.bound);
    objective = relaxation.master().objective();
    const double little = kStalledChange * std::abs(objective);
    if (batch.converged || within_gap(relaxation, options, bound) ||
        (change < little && ((0 <= rise && rise < little) || objective - bound < little))) {
      break;
    }
  }
  relaxation.master().stabilise_duals(false);
  return bound;
}

/// Returns false if the model is not one for it.
bool perturb(Relaxation& relaxation, TreeMemory& memory, const Decisions& root, const Budget& budget) {
  const SearchOptions& options = memory.options;
  if (options.pool_depth <= 0) {
    return false;
  }
  relaxation.model().round(relaxation.solution());
  if (budget.exhausted()) {
    return true;
  }
  Decisions decisions = root;
  if (options.dive_share > 0) {
    relaxation.master().stabilise_duals(true);
    decisions = dive_part_way(relaxation, memory, root, kFractionalityLeftToPerturb, budget.share(options.dive_share));
    relaxation.master().stabilise_duals(false);
  }
  relaxation.deepen_pool(decisions, options.pool_depth, budget);
  lp::LinearProgram program;
  lp::Point point;
  relaxation.master().build(program, point);
  if (!is_covering_program(program)) {
    return false;
  }
  const int count = budget.tasks_for(options.threads, kPerturbationTrials);
  std::vector<std::vector<int>> trials(count);
  std::vector<double> work(count);
  parallel::for_each(count, options.threads, [&](int trial, int /*thread*/) {
    const Budget own = budget.part(trial, count, options.threads);
    trials[trial] = round_by_perturbation(program, point.duals, options.pool_depth, options.seed * count + trial, own);
    work[trial] = own.work_done();
  });
  std::vector<int> best = trials.front();
  for (int trial = 0; trial < count; ++trial) {
    budget.charge(work[trial]);
    best = cross_over(program, std::move(best), std::move(trials[trial]));
  }
  std::ranges::fill(point.values, 0);
  for (const int column : best) {
    point.values[column] = 1;
  }
  relaxation.master().store(program, point);
  relaxation.model().round(relaxation.solution());
  return true;
}

}  // namespace

SearchResult search(Model& model, const SearchOptions& options, const Budget& budget) {
  SearchResult result;
  bool at_root = options.method == LpMethod::first_order;
  SearchedModel searched(model, options.cutoff, options.permutation);
  Relaxation relaxation(searched, options.method, options.threads, [&](double node_bound) {
    if (at_root) {
      result.bound = std::max(result.bound, node_bound);
    }
    if (options.on_progress) {
      options.on_progress(std::min(result.bound, model.best_cost()));
    }
  });
  const Decisions decisions = fixed_decisions(relaxation, options);
  PricedNodes nodes(relaxation, searched, decisions, options.want_bound);
  TreeMemory memory(nodes, options);
  const auto show_root = [&] {
    const Prices duals = relaxation.master().prices();
    options.on_root({relaxation.solution(), duals, relaxation.master().rows_with_duals()});
  };
  if (options.method == LpMethod::first_order) {
    result.bound = std::max(result.bound, solve_root(relaxation, decisions, options,
                                                     budget.share(options.root_only ? 1 : options.root_share)));
    result.nodes = 1;
    at_root = false;
    if (options.on_root) {
      show_root();
    }
    if (!options.root_only && !within_gap(relaxation, options, result.bound) &&
        !perturb(relaxation, memory, decisions, budget)) {
      dive(relaxation, memory, decisions, budget);
    }
  } else {
    if (options.on_root) {
      relaxation.solve(decisions, {.want_bound = options.want_bound, .may_prune = false}, budget);
      show_root();
    }
    const TreeResult tree = explore_tree(memory, budget, [&](const TreeResult& so_far) {
      result.bound = so_far.bound;
      return so_far.nodes < options.node_limit && !within_gap(relaxation, options, so_far.bound);
    });
    result.bound = tree.bound;
    result.nodes = tree.nodes;
    result.finished = tree.finished;
    result.tree = {tree.nodes, relaxation.pivots(), searched.pricing_rounds()};
    if (options.want_bound && std::isfinite(tree.root_bound)) {
      result.tree.root_bound = std::min(tree.root_bound, searched.best_cost());
    }
  }
  if (!options.want_bound) {
    result.bound = -kInfinity;
  } else if (relaxation.prunes(result.bound)) {
    result.bound = searched.best_cost();
    result.proved = model.best_cost() <= options.cutoff + kCutoffTolerance;
    result.cut_off = !result.proved;
    result.finished = true;
  }
  return result;
}

}  // namespace irops::branching
