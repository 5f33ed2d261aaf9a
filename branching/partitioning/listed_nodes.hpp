#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "branching/node_solver.hpp"
#include "branching/partitioning/best_choice.hpp"
#include "lp/dense_simplex.hpp"

namespace irops {

/// Solves the nodes of an instance with few rows, whose columns are all listed. The dense simplex method works on the
/// columns of least reduced cost, and the others are priced. Those whose reduced cost exceeds a node's gap are left
/// out of its whole subtree.
///
/// A partition branches on `Together`. A cover branches on a column: its clock is the number of rows plus its own, and
/// it is left out if that is by 0.
class ListedNodes final : public branching::NodeSolver {
 public:
  /// `first_duals` choose the root's first columns. `instance` and `best` have to outlive it.
  ListedNodes(const PartitionInstance& instance, BestChoice& best, std::vector<double> first_duals);

  [[nodiscard]] bool enter(std::span<const branching::Decision> path, const WarmStart* start) override;
  [[nodiscard]] double solve(const branching::Budget& budget) override;
  [[nodiscard]] std::shared_ptr<const WarmStart> warm_start() const override;
  void round(const branching::FractionalSolution& /*solution*/) override { best_->round(values_); }

  [[nodiscard]] double best_cost() const override { return best_->cost(); }
  [[nodiscard]] bool prunes(double bound) const override { return bound >= best_->pruning_bound(); }
  [[nodiscard]] branching::FractionalSolution solution() override;
  [[nodiscard]] std::vector<branching::Candidate> candidates(
      const branching::FractionalSolution& solution) const override;
  [[nodiscard]] const branching::Prices& duals() override;
  [[nodiscard]] branching::PhaseSeconds take_seconds(double branching) override;

  [[nodiscard]] double probe(const branching::Decision& decision, const branching::Budget& budget) override;
  [[nodiscard]] double child_bound(const branching::Decision& decision, bool with_pricing,
                                   const branching::Budget& budget) const override;
  [[nodiscard]] branching::NodeProgram program(std::span<const branching::Candidate> candidates) const override;
  [[nodiscard]] branching::NodeProgram program_to_save(const branching::Budget& budget) const override;

  [[nodiscard]] std::int64_t pivots() const { return simplex_.pivots(); }
  [[nodiscard]] std::int64_t pricing_rounds() const { return pricing_rounds_; }

 private:
  /// What no node changes, and copies share.
  struct Tables {
    std::vector<double> perturbed_costs;
    std::vector<std::vector<bool>> row_has_column;  ///< Only for a partition.
  };

  [[nodiscard]] static std::shared_ptr<const Tables> tables_of(const PartitionInstance& instance, double cost_step);
  [[nodiscard]] int resource_count() const;
  [[nodiscard]] bool rules_out(const branching::Decision& decision, int column) const;
  [[nodiscard]] bool is_forced(int column) const;
  /// Sets the duals and the live columns' reduced costs, and returns their Lagrangian bound.
  double price(std::vector<double> duals, const branching::Budget& budget);
  /// Adds the `most` live columns of least reduced cost under `below` that are not active yet. Returns how many.
  std::size_t activate(std::size_t most, double below);
  [[nodiscard]] bool solve_active(const branching::Budget& budget);
  [[nodiscard]] branching::NodeProgram program_on(const std::vector<int>& columns,
                                                  std::span<const branching::Candidate> candidates) const;

  const PartitionInstance* instance_;
  BestChoice* best_;
  std::shared_ptr<const Tables> tables_;
  lp::DenseSimplex simplex_;

  std::vector<branching::Decision> path_;
  std::vector<int> live_;    ///< In order: the columns that a cheaper solution under the node's decisions may have.
  std::vector<int> forced_;  ///< Into a cover.
  std::vector<int> active_;  ///< In order: those that the simplex method has.
  std::vector<double> duals_;
  std::vector<double> reduced_costs_;  ///< By column.
  std::vector<std::pair<int, double>> values_;

  // What a rule's view points to.
  std::vector<branching::Column> solution_columns_;
  branching::Prices prices_;
  std::int64_t round_of_prices_ = -1;

  branching::PhaseSeconds seconds_;
  std::int64_t pricing_rounds_ = 0;
};

}  // namespace irops
