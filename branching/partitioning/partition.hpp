#pragma once

#include <limits>
#include <optional>

#include "branching/partitioning/instance.hpp"
#include "branching/search.hpp"
#include "lp/dense_simplex.hpp"

namespace irops {

struct PartitionOptions {
  branching::Strategy strategy;
  branching::Trace trace;
  double gap = 0;
  std::uint64_t seed = 0;  ///< Any but 0 also shuffles the columns, which shows how much of a result is luck.
  std::function<void(double cost)> on_improvement;
  bool heuristics = true;  ///< If false, the search is one tree and nothing else.
  int node_limit = std::numeric_limits<int>::max();
  double cutoff = branching::kInfinity;  ///< Only cheaper solutions are sought.
  /// With more rows, a partition's nodes are solved by column generation, and a cover has no tree.
  int most_dense_rows = lp::DenseSimplex::kMostRows;
};

struct PartitionResult {
  std::optional<double> cost;
  std::vector<int> columns;  ///< In order, from 0.
  std::optional<double> lower_bound;
  bool proved = false;  ///< Optimal if there is a cost, and else infeasible or `cut_off`.
  int nodes = 0;
  bool cut_off = false;  ///< Nothing is cheaper than the cutoff.
  std::int64_t branched = 0;
  std::int64_t lp_iterations = 0;
  std::int64_t pricing_rounds = 0;
  std::optional<double> root_bound;
};

/// Set partitioning and covering, on the tree and rules of the recovery models. Throws std::invalid_argument for an
/// unknown rule, and for a cover that is too large for a tree alone.
[[nodiscard]] PartitionResult solve_partition(const PartitionInstance& whole, const PartitionOptions& options,
                                              const branching::Budget& budget);

}  // namespace irops
