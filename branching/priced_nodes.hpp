#pragma once

#include "branching/node_solver.hpp"
#include "branching/relaxation.hpp"
#include "branching/searched_model.hpp"

namespace irops::branching {

/// Solves nodes by column and row generation.
class PricedNodes final : public NodeSolver {
 public:
  /// `relaxation` is of `model`, and `root` holds at every node.
  PricedNodes(Relaxation& relaxation, const SearchedModel& model, const Decisions& root, bool want_bound)
      : relaxation_(relaxation), model_(model), root_(root), decisions_(root), want_bound_(want_bound) {}

  [[nodiscard]] bool enter(std::span<const Decision> path, const WarmStart* start) override;
  [[nodiscard]] double solve(const Budget& budget) override;
  [[nodiscard]] bool raise_penalty() override;
  [[nodiscard]] std::shared_ptr<const WarmStart> warm_start() const override;
  void round(const FractionalSolution& solution) override { relaxation_.model().round(solution); }

  [[nodiscard]] double best_cost() const override { return model_.best_cost(); }
  [[nodiscard]] bool prunes(double bound) const override { return relaxation_.prunes(bound); }
  [[nodiscard]] FractionalSolution solution() override { return relaxation_.solution(); }
  [[nodiscard]] std::vector<Candidate> candidates(const FractionalSolution& solution) const override {
    return relaxation_.master().candidates(solution);
  }
  [[nodiscard]] const Prices& duals() override { return relaxation_.last_duals(); }
  [[nodiscard]] std::optional<Task> task_on(Resource clock) const override;
  [[nodiscard]] PhaseSeconds take_seconds(double branching) override { return relaxation_.take_seconds(branching); }

  [[nodiscard]] double probe(const Decision& decision, const Budget& budget) override {
    return relaxation_.probe(decision, budget);
  }
  [[nodiscard]] double child_bound(const Decision& decision, bool with_pricing, const Budget& budget) const override;
  [[nodiscard]] NodeProgram program(std::span<const Candidate> candidates) const override;
  [[nodiscard]] NodeProgram program_to_save(const Budget& budget) const override;

 private:
  Relaxation& relaxation_;
  const SearchedModel& model_;
  const Decisions& root_;
  Decisions decisions_;
  bool want_bound_;
  int penalty_raises_ = 0;
};

}  // namespace irops::branching
