#include "branching/dive.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <tuple>
#include <utility>

#include "branching/candidates.hpp"

namespace irops::branching {
namespace {

constexpr int kRoundsPerStep = 2;
/// A step gets extra rounds while its rows are missed by more than this, as decisions taken then are often wrong.
constexpr int kMostExtraRounds = 3;
constexpr double kSettled = 0.4;
constexpr double kUnsettledShareOfFractionality = 0.005;
/// The share of the fractionality that one step removes. Slower dives than the least ended no better.
constexpr double kLeastShare = 0.005;
constexpr double kMostShare = 0.6;
/// A lone decision that raises the objective by this share is suspect.
constexpr double kSuspectRise = 0.005;
constexpr double kStepsToTryTheOpposite = 10;
constexpr double kPace = 0.6;
constexpr double kFirstGuessOfSteps = 100;
constexpr double kFirstGuessOfStepsPartWay = 10;

/// Forbidding one follow-on or agent among many hardly narrows anything, so a dive only requires those.
Candidate as_taken(const Candidate& candidate) {
  return std::holds_alternative<Timing>(candidate.decision) && candidate.value < 0.5
             ? Candidate{opposite(candidate.decision), 1 - candidate.value}
             : candidate;
}

/// The rule orders the candidates that the solution mostly obeys, or all of them if there is none such.
std::vector<Candidate> in_order_of_rule(SolvedNode& node, NodeRecord& record) {
  std::vector<Candidate> likely;
  std::ranges::copy_if(node.candidates(), std::back_inserter(likely),
                       [](const Candidate& candidate) { return as_taken(candidate).value >= 0.5; });
  if (!likely.empty()) {
    node.offer_only(std::move(likely));
  }
  if (node.candidates().empty()) {
    return {};
  }
  const std::vector<double> scores = node.ask_rule(record);
  std::vector<Candidate> candidates;
  std::ranges::transform(node.candidates(), std::back_inserter(candidates), as_taken);
  std::vector<int> order(scores.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](int left, int right) {
    return std::pair(scores[left], candidates[left].value) > std::pair(scores[right], candidates[right].value);
  });
  record.chosen = order.front();
  std::vector<Candidate> ordered;
  std::ranges::transform(order, std::back_inserter(ordered), [&](int each) { return candidates[each]; });
  return ordered;
}

/// How far the solution is from being integral.
double fractionality_of(std::span<const Candidate> candidates) {
  double fractionality = 0;
  for (const Candidate& candidate : candidates) {
    fractionality += candidate.value * (1 - candidate.value);
  }
  return fractionality;
}

/// Takes the first decision, and further likely ones until they force a change of `most_change`.
std::vector<Decision> take_batch(const std::vector<Candidate>& candidates, double most_change, Decisions& decisions) {
  double change = 0;
  std::vector<Decision> batch;
  for (const Candidate& candidate : candidates) {
    if (!batch.empty() && (change >= most_change || candidate.value < 0.5)) {
      break;
    }
    if (decisions.take(candidate.decision)) {
      change += 1 - candidate.value;
      batch.push_back(candidate.decision);
    }
  }
  return batch;
}

/// Returns false if the decisions admit no solution.
bool settle(Relaxation& relaxation, const Decisions& decisions, double fractionality, const Budget& budget) {
  bool feasible =
      relaxation.solve(decisions, {.rounds = kRoundsPerStep, .want_bound = false}, budget).bound < kInfinity;
  for (int extra = 0; feasible && extra < kMostExtraRounds &&
                      relaxation.master().unsettled() > kSettled + kUnsettledShareOfFractionality * fractionality;
       ++extra) {
    feasible = relaxation.solve(decisions, {.rounds = 1, .want_bound = false}, budget).bound < kInfinity;
  }
  return feasible;
}

double penalised_objective(Relaxation& relaxation) {
  return relaxation.master().objective() + relaxation.master().penalties();
}

/// `deeper` is `decisions` and `decision`, and is solved. Leaves in it, solved, the cheaper of that and the opposite.
void try_the_opposite(Relaxation& relaxation, Decisions decisions, const Decision& decision, Decisions& deeper,
                      double fractionality, const Budget& budget) {
  const double first = penalised_objective(relaxation);
  if (!decisions.take(opposite(decision))) {
    return;
  }
  if (settle(relaxation, decisions, fractionality, budget) && penalised_objective(relaxation) < first) {
    deeper = std::move(decisions);
  } else {
    settle(relaxation, deeper, fractionality, budget);
  }
}

}  // namespace

Decisions dive_part_way(Relaxation& relaxation, TreeMemory& memory, Decisions decisions, double share_left,
                        const Budget& budget) {
  int steps = 0;
  double goal = 0;
  double step_cost = budget.left() / (share_left > 0 ? kFirstGuessOfStepsPartWay : kFirstGuessOfSteps);
  double most_share = kMostShare;
  while (!budget.exhausted()) {
    const double left = budget.left();
    const double before = penalised_objective(relaxation);
    SolvedNode node(memory, steps, before, budget);
    // Fractionality falls by a like share at each step, so the steps needed grow with its logarithm.
    const double fractionality = fractionality_of(node.candidates());
    goal = steps == 0 ? share_left * fractionality : goal;
    if (share_left > 0 && fractionality <= goal) {
      break;
    }
    const double to_go = std::log(share_left > 0 ? fractionality / goal : 2 + fractionality);
    NodeRecord record{.node = steps,
                      .parent = steps - 1,
                      .depth = steps,
                      .outcome = NodeOutcome::branched,
                      .bound = before,
                      .tree_bound = -kInfinity,
                      .bounds_hold = false,
                      .best_cost = node.best_cost()};
    const std::vector<Candidate> candidates = in_order_of_rule(node, record);
    const double share = std::min(most_share, std::max(kLeastShare, kPace * to_go * step_cost / left));
    Decisions deeper = decisions;
    record.batch = take_batch(candidates, share * fractionality, deeper);
    const std::size_t taken = record.batch.size();
    steps += taken > 0 ? 1 : 0;
    if (taken > 0 && memory.options.trace.on_node) {
      record.seconds = relaxation.take_seconds(record.seconds.branching);
      memory.options.trace.on_node(record);
    }
    if (settle(relaxation, deeper, fractionality, budget)) {
      if (taken == 1 && budget.left() > kStepsToTryTheOpposite * step_cost &&
          penalised_objective(relaxation) - before > kSuspectRise * std::abs(before)) {
        try_the_opposite(relaxation, decisions, candidates.front().decision, deeper, fractionality, budget);
      }
      decisions = std::move(deeper);
      most_share = kMostShare;
    } else if (taken > 1 || (taken == 1 && decisions.take(opposite(candidates.front().decision)))) {
      most_share = share / 4;
      settle(relaxation, decisions, fractionality, budget);
    } else {
      break;
    }
    step_cost += (left - budget.left() - step_cost) / 3;
    if (candidates.empty() && relaxation.master().unsettled() < kSettled) {
      break;
    }
  }
  return decisions;
}

void dive(Relaxation& relaxation, TreeMemory& memory, Decisions decisions, const Budget& budget) {
  relaxation.model().round(relaxation.solution());
  std::ignore = dive_part_way(relaxation, memory, std::move(decisions), 0, budget);
  relaxation.model().round(relaxation.solution());
}

}  // namespace irops::branching
