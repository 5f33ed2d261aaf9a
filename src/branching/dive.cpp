#include "branching/dive.hpp"

#include <algorithm>
#include <cmath>

#include "branching/candidates.hpp"
#include "branching/tune.hpp"

namespace irops::branching {
namespace {

/// Forbidding one follow-on or agent among many hardly narrows anything, so a dive only requires those.
std::vector<Candidate> surest_first(std::vector<Candidate> candidates) {
  for (Candidate& candidate : candidates) {
    if (std::holds_alternative<Timing>(candidate.decision) && candidate.value < 0.5) {
      candidate = {opposite(candidate.decision), 1 - candidate.value};
    }
  }
  std::stable_sort(candidates.begin(), candidates.end(),
                   [](const Candidate& left, const Candidate& right) { return left.value > right.value; });
  return candidates;
}

}  // namespace

void dive(Relaxation& relaxation, Decisions decisions, const Budget& budget) {
  const int rounds_per_step = TUNE("DROUNDS", 2);
  double step_cost = 0;
  double share_cap = 1;
  for (int step = 0; !budget.exhausted(); ++step) {
    const double left = budget.left();
    const std::vector<Candidate> candidates =
        surest_first(find_candidates(relaxation.solution(), relaxation.master().clock_count()));
    // Doubt is the total change that taking every likely decision would force.
    double doubt = 0;
    for (const Candidate& candidate : candidates) {
      doubt += candidate.value * (1 - candidate.value);
    }
    const double steps_left = step == 0 ? 100 : left / step_cost;
    const double share = std::min(share_cap, std::clamp(TUNE("PACE", 0.5) * std::log(2 + doubt) / steps_left, TUNE("MINSHARE", 0.005), TUNE("MAXSHARE", 0.6)));
    Decisions deeper = decisions;
    double taken = 0;
    int count = 0;
    for (const Candidate& candidate : candidates) {
      if (TUNE("FO_FIRST", 0) && count > 0 && std::holds_alternative<Assignment>(candidate.decision) && doubt > TUNE("FO_FIRST", 0)) continue;
      if (count > 0 && (taken >= share * doubt || candidate.value < TUNE("FLOOR", 0.5))) {
        break;
      }
      if (deeper.take(candidate.decision)) {
        taken += 1 - candidate.value;
        ++count;
      }
    }
    NodeResult result = relaxation.solve(deeper, {.rounds = rounds_per_step, .want_bound = false}, budget);
    for (int extra = 0; extra < TUNE("EXTRA", 3) && result.bound != kInfinity && relaxation.master().unsettled() > 0.5 + TUNE("CALM", 0.005) * doubt; ++extra) {
      result = relaxation.solve(deeper, {.rounds = 1, .want_bound = false}, budget);
    }
    if (TUNE("LOG", 0) && step % TUNE("EVERY", 10) == 0) std::fprintf(stderr, "dive %d round %d left %.1f cand %zu doubt %.1f took %d obj %.0f short %.2f\n", step, relaxation.rounds(), left, candidates.size(), doubt, count, relaxation.master().objective(), relaxation.master().shortfall());
    if (result.bound == kInfinity) {
      if (count <= 1 && (candidates.empty() || !decisions.take(opposite(candidates.front().decision)))) {
        break;
      }
      share_cap = share / 4;
      relaxation.solve(decisions, {.rounds = 1, .want_bound = false}, budget);
    } else {
      decisions = std::move(deeper);
      share_cap = 1;
    }
    const double spent = left - budget.left();
    step_cost = step == 0 ? spent : (3 * step_cost + spent) / 4;
    if (candidates.empty() && (result.converged || relaxation.master().unsettled() < 0.3)) {
      break;
    }
  }
  relaxation.model().round(relaxation.solution());
}

}  // namespace irops::branching
