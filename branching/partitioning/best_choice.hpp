#pragma once

#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "branching/partitioning/instance.hpp"

namespace irops {

/// The best solution so far of an instance with scaled costs and no empty column, which every part of its search
/// shares.
class BestChoice {
 public:
  /// Only solutions under `cutoff` are kept. `constant` is part of every cost.
  BestChoice(const PartitionInstance& instance, double constant, double cutoff,
             std::function<void(double cost)> on_improvement);

  /// Takes the columns in order of value, less those that overlap in a partition or add nothing to a cover, and keeps
  /// them if that makes a cheaper solution.
  void round(std::vector<std::pair<int, double>> values);
  void offer(const std::vector<int>& columns);

  /// With no solution yet, the cutoff or a cost that no solution reaches.
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const std::optional<std::vector<int>>& columns() const { return columns_; }
  [[nodiscard]] double constant() const { return constant_; }
  /// 1 if the costs are whole, and else 0.
  [[nodiscard]] double cost_step() const { return cost_step_; }
  /// A bound from this on leaves room for no cheaper solution.
  [[nodiscard]] double pruning_bound() const;
  /// Whether the cutoff rules out more than the costs themselves do.
  [[nodiscard]] bool has_cutoff() const { return has_cutoff_; }

 private:
  const PartitionInstance& instance_;
  double constant_;
  std::function<void(double)> on_improvement_;
  double cost_step_ = 1;
  double cost_ = 0;
  bool has_cutoff_ = false;
  std::optional<std::vector<int>> columns_;
};

}  // namespace irops
