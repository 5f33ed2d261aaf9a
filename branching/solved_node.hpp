#pragma once

#include "branching/history.hpp"
#include "branching/plugins.hpp"
#include "branching/relaxation.hpp"

namespace irops::branching {

/// What a tree lends to each of its nodes.
struct TreeMemory {
  std::unique_ptr<GainScore> score;
  History history;
  Random random;
};

/// The view of a node that the relaxation has just solved.
class SolvedNode final : public NodeView {
 public:
  SolvedNode(Relaxation& relaxation, int depth, double bound, TreeMemory& memory, const Budget& budget);

  [[nodiscard]] std::span<const Candidate> candidates() const override { return candidates_; }
  [[nodiscard]] const FractionalSolution& solution() const override { return solution_; }
  [[nodiscard]] const Prices& prices() const override { return relaxation_.last_duals(); }
  [[nodiscard]] int depth() const override { return depth_; }
  [[nodiscard]] double bound() const override { return bound_; }
  [[nodiscard]] double best_cost() const override { return relaxation_.model().best_cost(); }
  [[nodiscard]] Features features(const Candidate& candidate) const override;
  [[nodiscard]] Gains expected_gains(const Candidate& candidate) const override {
    return memory_.history.expected_gains(candidate);
  }
  [[nodiscard]] int observations(const Candidate& candidate) const override {
    return memory_.history.observations(candidate);
  }
  [[nodiscard]] Gains probe(const Candidate& candidate) override;
  [[nodiscard]] double score(const Gains& gains) const override { return memory_.score->score(gains); }
  [[nodiscard]] Random& random() override { return memory_.random; }

 private:
  Relaxation& relaxation_;
  int depth_;
  double bound_;
  TreeMemory& memory_;
  const Budget& budget_;
  FractionalSolution solution_;
  std::vector<Candidate> candidates_;
};

}  // namespace irops::branching
