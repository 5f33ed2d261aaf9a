#include "branching/solved_node.hpp"

namespace irops::branching {

SolvedNode::SolvedNode(Relaxation& relaxation, int depth, double bound, TreeMemory& memory, const Budget& budget)
    : relaxation_(relaxation),
      depth_(depth),
      bound_(bound),
      memory_(memory),
      budget_(budget),
      solution_(relaxation.solution()),
      candidates_(relaxation.master().candidates(solution_)) {}

Features SolvedNode::features(const Candidate& candidate) const {
  // The number and mean cost of the solution's columns that a decision cuts off.
  const auto cut_off = [&](const Decision& decision) {
    double count = 0;
    double weight = 0;
    double cost = 0;
    for (const auto& [column, value] : solution_.columns) {
      if (breaks(*column, decision)) {
        ++count;
        weight += value;
        cost += value * column->cost;
      }
    }
    return std::pair(count, weight > 0 ? cost / weight : 0);
  };
  const auto [columns_for, cost_for] = cut_off(opposite(candidate.decision));
  const auto [columns_against, cost_against] = cut_off(candidate.decision);
  const Gains expected = expected_gains(candidate);
  return {{candidate.value, std::min(candidate.value, 1 - candidate.value),
           static_cast<double>(candidate.decision.index()), columns_for, columns_against, cost_for, cost_against,
           expected.required, expected.forbidden, static_cast<double>(observations(candidate))}};
}

Gains SolvedNode::probe(const Candidate& candidate) {
  if (budget_.exhausted()) {
    return expected_gains(candidate);
  }
  const auto try_child = [&](const Decision& decision, Sense sense) {
    // Beyond the best cost all children are alike, and penalties would swamp the pseudo-costs.
    const double gain = std::min(relaxation_.probe(decision, budget_), best_cost() - bound_);
    memory_.history.record(candidate, sense, gain);
    return gain;
  };
  const double required = try_child(candidate.decision, Sense::require);
  return {required, try_child(opposite(candidate.decision), Sense::forbid)};
}

}  // namespace irops::branching
