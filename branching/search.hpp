#pragma once

#include <functional>
#include <string>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/relaxation.hpp"

namespace irops::branching {

/// The relaxation's answer at the root. Its references last only for the call that is given it.
struct Root {
  const FractionalSolution& solution;
  const Prices& prices;
  std::vector<Row> rows_with_duals;
};

struct SearchOptions {
  /// The simplex method searches a tree. The first-order method, for large models, dives once.
  LpMethod method = LpMethod::simplex;
  Strategy strategy;
  Trace trace;
  std::vector<Decision> fixed;  ///< Taken in order before the search; one that contradicts an earlier one is skipped.
  int node_limit = 1'000'000'000;
  double gap = 0;
  double root_share = 0.45;  ///< Of the budget, the most that the first-order method spends before it dives.
  bool want_bound = true;    ///< If false, pricers cut corners, nodes are pruned on estimates, and there is no bound.
  /// If positive, a model with only cover rows is rounded by perturbation and not by a dive, from the columns whose
  /// reduced cost is under this.
  double pool_depth = 0;
  bool root_only = false;  ///< The first-order method spends the whole budget on the root, and does not dive.
  std::uint64_t seed = 0;
  int threads = 1;
  std::function<void(double bound)> on_progress;
  /// Sees the root before the dive or the tree.
  std::function<void(const Root&)> on_root;
  int most_root_rounds = 1'000'000;  ///< Of the first-order method.
  /// Only cheaper solutions are sought. Under a `cost_step`, it has to be a cost that a solution could have.
  double cutoff = kInfinity;
  std::uint64_t permutation = 0;  ///< Any but 0 seeds a shuffle of the rows and columns.
  /// Of what the root leaves of the budget, the share in which the branching rule takes its first decisions before a
  /// perturbation.
  double dive_share = 0;
};

/// A problem is not grown for reduced costs nearer to zero than this.
inline constexpr double kLeastReducedCost = 1;

struct SearchResult {
  /// No solution that obeys the first fixed decisions costs less. It never exceeds the model's best cost.
  double bound = -kInfinity;
  bool proved = false;  ///< The bound has reached the model's best cost.
  int nodes = 0;
  bool finished = false;  ///< A tree has no open node left.
  bool cut_off = false;   ///< No solution costs less than the cutoff, and the model has none that costs as little.
  TreeStatistics tree;
};

/// Branch-and-price. The solutions go to the model.
SearchResult search(Model& model, const SearchOptions& options, const Budget& budget);

}  // namespace irops::branching
