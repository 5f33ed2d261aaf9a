#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "branching/partitioning/residual.hpp"
#include "branching/random.hpp"

namespace irops {

/// A heuristic for partitioning and covering. It dives on first-order relaxations of cores, and then again and again
/// on what a part of its solution leaves, after the fixing and refining of Caprara, Fischetti and Toth (1999).
class CoreDives {
 public:
  /// Solves the root's relaxation. `instance` has to outlive it, and has no empty column; a covering one has no
  /// negative cost. If `cost_step` is positive, every cost is a multiple of it.
  CoreDives(const PartitionInstance& instance, double cost_step, std::uint64_t seed, const branching::Budget& budget);

  /// One dive. It returns the columns of a solution, if it found one that is no dearer than the last.
  [[nodiscard]] std::optional<std::vector<int>> dive(const branching::Budget& budget);
  /// Goes on from a solution that was found elsewhere.
  void adopt(std::vector<int> columns);
  [[nodiscard]] const Residual& root() const { return root_; }

 private:
  /// It may miss rows, at a penalty.
  struct Draft {
    std::vector<int> columns;
    std::vector<int> missed;
    double cost = 0;
  };

  [[nodiscard]] Draft draft_of(std::vector<int> columns) const;
  /// The draft's columns less a related set: those that the root's promising columns would displace.
  [[nodiscard]] std::vector<int> draw_kept_columns();
  [[nodiscard]] std::vector<int> choose_columns(const Residual& rest);

  const PartitionInstance& instance_;
  double cost_step_;
  double penalty_;
  branching::Random random_;
  Residual root_;
  std::vector<std::vector<int>> promising_;  ///< By row, its columns in the root's core, by reduced cost.
  std::optional<Draft> draft_;
};

}  // namespace irops
