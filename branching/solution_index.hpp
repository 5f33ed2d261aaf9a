#pragma once

#include <vector>

#include "branching/model.hpp"

namespace irops::branching {

/// A fractional solution's columns by task and by resource, so that a decision is tested only on those it can cut off.
class SolutionIndex {
 public:
  struct CutOff {
    double count = 0;
    double mean_cost = 0;  ///< Weighted by value.
    double tasks = 0;      ///< The visits of those columns, weighted by value.
  };

  /// `solution` has to outlive it.
  explicit SolutionIndex(const FractionalSolution& solution);

  [[nodiscard]] CutOff cut_off_by(const Decision& decision) const;
  /// Of the fractional columns' costs, weighted by value. It is positive.
  [[nodiscard]] double mean_cost_size() const { return mean_cost_size_; }

 private:
  using Positions = std::vector<std::vector<int>>;

  const FractionalSolution& solution_;
  Positions by_task_;
  Positions by_resource_;
  double mean_cost_size_ = 1;
};

/// The one or two tasks that a decision names. A timing names none.
[[nodiscard]] std::vector<Task> named_tasks(const Decision& decision);

}  // namespace irops::branching
