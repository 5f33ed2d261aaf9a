#pragma once

#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "branching/history.hpp"
#include "branching/node_solver.hpp"
#include "branching/plugins.hpp"
#include "branching/search.hpp"
#include "branching/solution_index.hpp"

namespace irops::branching {

/// What a tree or a dive lends to each of its nodes.
struct TreeMemory {
  TreeMemory(NodeSolver& nodes, const SearchOptions& given);

  NodeSolver& solver;
  const SearchOptions& options;
  std::unique_ptr<BranchingRule> rule;
  std::unique_ptr<GainScore> score;
  History history;
  Random random;
};

/// The view of a node that has just been solved.
class SolvedNode final : public NodeView {
 public:
  SolvedNode(TreeMemory& memory, int depth, double bound, const Budget& budget);

  /// Leaves the rule only these candidates. Call it before `ask_rule`.
  void offer_only(std::vector<Candidate> candidates) { candidates_ = std::move(candidates); }
  /// The rule's scores, none of which is NaN. The record gets them too, if the trace asks for candidates.
  [[nodiscard]] std::vector<double> ask_rule(NodeRecord& record);

  [[nodiscard]] std::span<const Candidate> candidates() const override { return candidates_; }
  [[nodiscard]] const FractionalSolution& solution() const override { return solution_; }
  [[nodiscard]] const Prices& prices() const override { return memory_.solver.duals(); }
  [[nodiscard]] int depth() const override { return depth_; }
  [[nodiscard]] double bound() const override { return bound_; }
  [[nodiscard]] double best_cost() const override { return memory_.solver.best_cost(); }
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
  [[nodiscard]] bool in_dive() const override { return memory_.options.method != LpMethod::simplex; }
  [[nodiscard]] bool can_probe() const override { return !in_dive() && !budget_.exhausted(); }
  [[nodiscard]] std::optional<Gains> strong_gains(const Candidate& candidate, bool with_pricing) const override;
  [[nodiscard]] std::vector<Task> tasks(const Candidate& candidate) const override;
  [[nodiscard]] NodeProgram program() const override { return memory_.solver.program(candidates_); }

 private:
  /// The pseudo-costs of the candidates as they were before the node's first probe.
  struct Expectations {
    std::vector<Gains> gains;
    std::vector<int> observations;
    double best_score = 0;
  };

  [[nodiscard]] const Expectations& expectations() const;

  TreeMemory& memory_;
  int depth_;
  double bound_;
  const Budget& budget_;
  FractionalSolution solution_;
  std::vector<Candidate> candidates_;
  // Most rules need neither, so they are made on demand.
  mutable std::optional<Expectations> expectations_;
  mutable std::optional<SolutionIndex> index_;
};

}  // namespace irops::branching
