#pragma once

#include <functional>

#include "branching/master.hpp"
#include "branching/trace.hpp"
#include "lp/simplex.hpp"

namespace irops::branching {

enum class LpMethod { simplex, first_order };

template <typename Step>
double seconds_of(const Step& step) {
  const Budget::Clock::time_point start = Budget::Clock::now();
  step();
  return std::chrono::duration<double>(Budget::Clock::now() - start).count();
}

struct RelaxationLimits {
  int rounds = 1'000'000;
  /// Whether to spend exact pricing on a bound. If not, the simplex method's bound is only an estimate.
  bool want_bound = true;
  bool may_prune = true;  ///< If false, it goes on to the optimum for the sake of the duals.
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
  /// Goes on by the simplex method from another's master.
  Relaxation(Model& model, Master master)
      : model_(model), master_(std::move(master)), method_(LpMethod::simplex), threads_(1) {}

  /// Stops early once the bound shows that the node holds nothing better than the model's best solution.
  /// On a large model that stabilises its duals, the simplex method runs only where the first-order method neither
  /// prunes the node nor finds it clearly fractional.
  NodeResult solve(const Decisions& decisions, const RelaxationLimits& limits, const Budget& budget);

  /// Adds the columns whose reduced cost at the last duals is under `depth`.
  void deepen_pool(const Decisions& decisions, double depth, const Budget& budget);

  /// Estimates how far one more decision would raise the last optimum, on the columns at hand.
  [[nodiscard]] double probe(const Decision& decision, const Budget& budget);
  /// The time spent since the last call, with `branching` filled in.
  [[nodiscard]] PhaseSeconds take_seconds(double branching);
  [[nodiscard]] const Prices& last_duals() const { return prices_; }
  [[nodiscard]] bool prunes(double bound) const;
  [[nodiscard]] FractionalSolution solution() const;
  [[nodiscard]] std::int64_t pivots() const { return pivots_; }
  [[nodiscard]] Master& master() { return master_; }
  [[nodiscard]] Model& model() { return model_; }

 private:
  NodeResult run_rounds(LpMethod method, const Decisions& decisions, const RelaxationLimits& limits,
                        const Budget& budget);
  /// Returns the bound.
  double settle_by_first_order(const Decisions& decisions, const Budget& budget);
  /// Returns whether the answer is optimal for the pool.
  bool solve_program(lp::Change change, double cutoff, bool want_bound, const Budget& budget);
  PricingResult price(const Decisions& decisions, const FractionalSolution& solution, bool exact, const Budget& budget);
  bool supply_missing_columns(const Decisions& decisions, const Budget& budget);

  Model& model_;
  Master master_;
  LpMethod method_;
  int threads_;
  std::function<void(double)> on_round_;
  lp::LinearProgram program_;
  lp::Point point_;
  lp::Simplex simplex_;
  Prices prices_;
  PhaseSeconds seconds_;
  bool first_order_nodes_ = false;
  bool at_root_ = true;
  LpMethod last_method_ = method_;
  std::int64_t pivots_ = 0;
  // Of the last program.
  double work_to_load_ = 0;
  double work_per_pivot_ = 0;
};

}  // namespace irops::branching
