#include "branching/solved_node.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

namespace irops::branching {

TreeMemory::TreeMemory(NodeSolver& nodes, const SearchOptions& given)
    : solver(nodes),
      options(given),
      rule(given.strategy.plugins->rules.make(given.strategy.rule)),
      score(given.strategy.plugins->scores.make(given.strategy.score)),
      random(given.seed) {}

SolvedNode::SolvedNode(TreeMemory& memory, int depth, double bound, const Budget& budget)
    : memory_(memory),
      depth_(depth),
      bound_(bound),
      budget_(budget),
      solution_(memory.solver.solution()),
      candidates_(memory.solver.candidates(solution_)) {}

std::vector<double> SolvedNode::ask_rule(NodeRecord& record) {
  std::vector<double> scores(candidates_.size(), -kInfinity);
  record.seconds.branching =
      seconds_of([&] { in_dive() ? memory_.rule->order_dive(*this, scores) : memory_.rule->score(*this, scores); });
  std::ranges::replace_if(
      scores, [](double score) { return std::isnan(score); }, -kInfinity);
  for (std::size_t each = 0; memory_.options.trace.with_candidates && each < scores.size(); ++each) {
    record.candidates.push_back({candidates_[each], features(candidates_[each]), scores[each]});
  }
  return scores;
}

const SolvedNode::Expectations& SolvedNode::expectations() const {
  if (!expectations_) {
    Expectations& own = expectations_.emplace(Expectations{});
    for (const Candidate& candidate : candidates_) {
      own.gains.push_back(expected_gains(candidate));
      own.observations.push_back(observations(candidate));
      own.best_score = std::max(own.best_score, score(own.gains.back()));
    }
  }
  return *expectations_;
}

Features SolvedNode::features(const Candidate& candidate) const {
  const SolutionIndex& columns = index_ ? *index_ : index_.emplace(solution_);
  const SolutionIndex::CutOff obeying = columns.cut_off_by(opposite(candidate.decision));
  const SolutionIndex::CutOff breaking = columns.cut_off_by(candidate.decision);
  // A rule may pass a copy of a candidate, or one of its own making.
  const Candidate* const first = candidates_.data();
  const bool is_ours = !std::less{}(&candidate, first) && std::less{}(&candidate, first + candidates_.size());
  const std::ptrdiff_t position =
      is_ours ? &candidate - first
              : std::ranges::find(candidates_, candidate.decision, &Candidate::decision) - candidates_.begin();
  const Expectations& before = expectations();
  const bool listed = position < std::ssize(candidates_);
  const Gains expected = listed ? before.gains[position] : expected_gains(candidate);
  return {{candidate.value, std::min(candidate.value, 1 - candidate.value),
           static_cast<double>(candidate.decision.index()), obeying.count, breaking.count, obeying.mean_cost,
           breaking.mean_cost, expected.required, expected.forbidden,
           static_cast<double>(listed ? before.observations[position] : observations(candidate)),
           before.best_score > 0 ? score(expected) / before.best_score : 0, obeying.tasks, breaking.tasks,
           std::abs(obeying.mean_cost - breaking.mean_cost) / columns.mean_cost_size()}};
}

Gains SolvedNode::probe(const Candidate& candidate) {
  if (!can_probe()) {
    return expected_gains(candidate);
  }
  static_cast<void>(expectations());  // Features are as they were before any probe.
  const auto try_child = [&](const Decision& decision, Sense sense) {
    // Beyond the best cost all children are alike, and penalties would swamp the pseudo-costs.
    const double gain = std::min(memory_.solver.probe(decision, budget_), best_cost() - bound_);
    memory_.history.record(candidate, sense, gain);
    return gain;
  };
  const double required = try_child(candidate.decision, Sense::require);
  return {required, try_child(opposite(candidate.decision), Sense::forbid)};
}

std::optional<Gains> SolvedNode::strong_gains(const Candidate& candidate, bool with_pricing) const {
  if (in_dive()) {
    return std::nullopt;
  }
  const Budget uncounted = budget_.task(kInfinity);
  const auto gain_of = [&](const Decision& decision) {
    return std::max(0.0, std::min(memory_.solver.child_bound(decision, with_pricing, uncounted), best_cost()) - bound_);
  };
  const Gains gains{gain_of(candidate.decision), gain_of(opposite(candidate.decision))};
  return uncounted.exhausted() ? std::nullopt : std::optional(gains);
}

std::vector<Task> SolvedNode::tasks(const Candidate& candidate) const {
  const auto* timing = std::get_if<Timing>(&candidate.decision);
  const std::optional<Task> timed = timing != nullptr ? memory_.solver.task_on(timing->clock) : std::nullopt;
  return timed ? std::vector{*timed} : named_tasks(candidate.decision);
}

}  // namespace irops::branching
