#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "branching/trace.hpp"

namespace irops::branching {

/// Solves the relaxations of a tree's nodes, one node at a time. All else about a tree is the same for every solver.
class NodeSolver {
 public:
  /// What a node hands down to its children.
  struct WarmStart {
    virtual ~WarmStart() = default;
  };

  virtual ~NodeSolver() = default;

  /// Moves to the node with these decisions, unless they contradict each other. With no `start`, it is the root or a
  /// child of the last node.
  [[nodiscard]] virtual bool enter(std::span<const Decision> path, const WarmStart* start) = 0;
  /// The node's bound. It stops early once that prunes the node.
  [[nodiscard]] virtual double solve(const Budget& budget) = 0;
  /// For an answer with nothing fractional that is no solution. Returns whether solving again may settle the node.
  [[nodiscard]] virtual bool raise_penalty() { return false; }
  [[nodiscard]] virtual std::shared_ptr<const WarmStart> warm_start() const = 0;
  virtual void round(const FractionalSolution& solution) = 0;

  [[nodiscard]] virtual double best_cost() const = 0;
  [[nodiscard]] virtual bool prunes(double bound) const = 0;
  [[nodiscard]] virtual FractionalSolution solution() = 0;
  [[nodiscard]] virtual std::vector<Candidate> candidates(const FractionalSolution& solution) const = 0;
  [[nodiscard]] virtual const Prices& duals() = 0;
  [[nodiscard]] virtual std::optional<Task> task_on(Resource /*clock*/) const { return std::nullopt; }
  /// The time spent since the last call, with `branching` filled in.
  [[nodiscard]] virtual PhaseSeconds take_seconds(double branching) = 0;

  /// Estimates how far one more decision would raise the bound.
  [[nodiscard]] virtual double probe(const Decision& decision, const Budget& budget) = 0;
  /// The bound under one more decision, from a copy of the solver.
  [[nodiscard]] virtual double child_bound(const Decision& decision, bool with_pricing, const Budget& budget) const = 0;
  [[nodiscard]] virtual NodeProgram program(std::span<const Candidate> candidates) const = 0;
  /// With as many as it can list of the columns that a cheaper solution may need.
  [[nodiscard]] virtual NodeProgram program_to_save(const Budget& budget) const = 0;
};

}  // namespace irops::branching
