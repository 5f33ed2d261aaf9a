#pragma once

#include <span>
#include <vector>

#include "branching/budget.hpp"
#include "branching/partitioning/instance.hpp"

namespace irops {

/// What is left of an instance once some columns are taken, with an approximate answer to its linear relaxation.
class Residual {
 public:
  /// `penalty` is for missing a row, and caps its dual. The instance has no empty column.
  Residual(const PartitionInstance& whole, double penalty);

  /// After taking these columns too, and less those whose reduced cost is over `most_reduced_cost`.
  [[nodiscard]] Residual after(std::span<const int> taken, double most_reduced_cost,
                               const branching::Budget& budget) const;
  /// Rounds of the first-order method, each on a core: the columns in use, and each row's of least reduced cost.
  void relax(int rounds, int iterations, const branching::Budget& budget);

  [[nodiscard]] const PartitionInstance& instance() const { return instance_; }
  [[nodiscard]] int original(int column) const { return originals_[column]; }
  [[nodiscard]] const std::vector<int>& core() const { return core_; }
  [[nodiscard]] double value(int column) const { return values_[column]; }
  [[nodiscard]] double reduced_cost(int column) const { return reduced_costs_[column]; }
  [[nodiscard]] const std::vector<double>& duals() const { return duals_; }
  /// The Lagrangian bound of the duals, which holds however rough they are.
  [[nodiscard]] double bound() const { return bound_; }

 private:
  Residual() = default;

  void price(const branching::Budget& budget);
  void choose_core();

  PartitionInstance instance_;
  double penalty_ = 0;
  std::vector<int> originals_;
  std::vector<double> duals_;
  std::vector<double> values_;
  std::vector<double> reduced_costs_;
  std::vector<int> core_;
  double bound_ = 0;
};

}  // namespace irops
