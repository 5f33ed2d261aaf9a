#include "branching/candidates.hpp"

#include <algorithm>

namespace irops::branching {
namespace {

struct PairMass {
  int task = 0;
  int other = 0;
  double mass = 0;
};

std::vector<PairMass> summed(std::vector<PairMass> pairs) {
  std::stable_sort(pairs.begin(), pairs.end(), [](const PairMass& left, const PairMass& right) {
    return std::pair(left.task, left.other) < std::pair(right.task, right.other);
  });
  std::vector<PairMass> sums;
  for (const PairMass& pair : pairs) {
    if (sums.empty() || sums.back().task != pair.task || sums.back().other != pair.other) {
      sums.push_back({pair.task, pair.other, 0});
    }
    sums.back().mass += pair.mass;
  }
  return sums;
}

}  // namespace

std::vector<Candidate> find_candidates(const FractionalSolution& solution, int clock_count) {
  std::vector<PairMass> follow_ons;
  std::vector<PairMass> assignments;
  std::vector<double> covered;
  for (const auto& [column, value] : solution.columns) {
    const Visit* previous = nullptr;
    for (const Visit& visit : column->visits) {
      if (visit.covers) {
        const int task = index(visit.task);
        covered.resize(std::max<std::size_t>(covered.size(), task + 1), 0);
        covered[task] += value;
        assignments.push_back({task, index(column->agent), value});
        if (previous != nullptr && previous->covers) {
          follow_ons.push_back({index(previous->task), task, value});
        }
      }
      previous = &visit;
    }
  }

  std::vector<Candidate> candidates;
  const auto offer = [&](const Decision& decision, double value) {
    if (value > solution.tolerance && value < 1 - solution.tolerance) {
      candidates.push_back({decision, value});
    }
  };
  for (const auto& [first, second, mass] : summed(std::move(follow_ons))) {
    offer(FollowOn{Task{first}, Task{second}}, mass / std::max(covered[first], covered[second]));
  }
  for (const auto& [task, agent, mass] : summed(std::move(assignments))) {
    offer(Assignment{Task{task}, Agent{agent}}, mass / covered[task]);
  }
  for (int clock = 0; clock < clock_count; ++clock) {
    const std::span<const Mass> masses = solution.usage[Resource{clock}];
    double total = 0;
    for (const Mass& mass : masses) {
      total += mass.amount;
    }
    double before = 0;
    for (std::size_t rank = 0; rank + 1 < masses.size() && total > solution.tolerance; ++rank) {
      before += masses[rank].amount;
      if (masses[rank].time < masses[rank + 1].time) {
        // Cutting just before the later time keeps both children's earliest times at events that matter.
        offer(Timing{Resource{clock}, masses[rank + 1].time - 1}, before / total);
      }
    }
  }
  return candidates;
}

}  // namespace irops::branching
