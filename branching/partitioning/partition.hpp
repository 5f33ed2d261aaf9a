#pragma once

#include <optional>

#include "branching/partitioning/instance.hpp"
#include "branching/search.hpp"

namespace irops {

struct PartitionOptions {
  branching::Strategy strategy;
  branching::Trace trace;
  double gap = 0;
  std::uint64_t seed = 0;  ///< Any but 0 also shuffles the columns, which shows how much of a result is luck.
  std::function<void(double cost)> on_improvement;
};

struct PartitionResult {
  std::optional<double> cost;
  std::vector<int> columns;  ///< In order, from 0.
  std::optional<double> lower_bound;
  bool proved = false;  ///< Optimal if there is a cost, and infeasible if not.
  int nodes = 0;
};

/// Set partitioning on the engine of the recovery models.
[[nodiscard]] PartitionResult solve_partition(const PartitionInstance& whole, const PartitionOptions& options,
                                              const branching::Budget& budget);

}  // namespace irops
