#pragma once

#include <functional>

#include "branching/master.hpp"
#include "lp/simplex.hpp"

namespace irops::branching {

enum class LpMethod { simplex, first_order };

struct RelaxationLimits {
  int rounds = 1'000'000;
  /// Whether to spend exact pricing on a bound. If not, the simplex method's bound is only an estimate.
  bool want_bound = true;
};

struct NodeResult {
  double bound = -kInfinity;  ///< Valid under the node's decisions; infinity if they admit no solution.
  bool converged = false;     ///< No column or row is missing, and the linear program is solved.
};

/// Solves a node's relaxation by rounds of linear program, separation and pricing.
class Relaxation {
 public:
  /// `on_round` is called after each round with the node's bound so far.
  Relaxation(Model& model, LpMethod method, int threads, std::function<void(double)> on_round);

  /// Stops early once the bound shows that the node holds nothing better than the model's best solution.
  NodeResult solve(const Decisions& decisions, const RelaxationLimits& limits, const Budget& budget);

  /// Adds the columns whose reduced cost at the last prices is under `depth`.
  void deepen_pool(const Decisions& decisions, double depth, const Budget& budget);

  [[nodiscard]] bool prunes(double bound) const;
  [[nodiscard]] FractionalSolution solution() const;
  [[nodiscard]] Master& master() { return master_; }
  [[nodiscard]] Model& model() { return model_; }

 private:
  /// Returns whether the answer is optimal for the pool.
  bool solve_program(lp::Change change, const Budget& budget);
  PricingResult price(const Decisions& decisions, const FractionalSolution& solution, bool exact, const Budget& budget);
  bool supply_missing_columns(const Decisions& decisions, const Budget& budget);

  Model& model_;
  Master master_;
  LpMethod method_;
  int threads_;
  std::function<void(double)> on_round_;
  lp::Simplex simplex_;
};

}  // namespace irops::branching
