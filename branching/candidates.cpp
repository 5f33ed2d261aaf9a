#include "branching/candidates.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "branching/random.hpp"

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

std::vector<Candidate> find_pairs(const FractionalSolution& solution) {
  struct Cover {
    double mass = 0;
    std::uint64_t columns = 0;  ///< A sum of random marks, which stands for the set.
  };
  std::vector<std::pair<Task, std::pair<const Column*, Cover>>> visits;
  std::vector<std::uint64_t> task_marks;
  Random marks(0);
  for (const auto& [column, value] : solution.columns) {
    const std::uint64_t mark = marks();
    for (const Visit& visit : value < 1 - solution.tolerance ? std::span(column->visits) : std::span<Visit>{}) {
      task_marks.resize(std::max<std::size_t>(task_marks.size(), index(visit.task) + 1), 0);
      task_marks[index(visit.task)] += mark;
      visits.push_back({visit.task, {column, {value, mark}}});
    }
  }
  const int task_count = static_cast<int>(task_marks.size());
  const Buckets<Task, std::pair<const Column*, Cover>> columns_of(task_count, visits);
  std::vector<Candidate> candidates;
  std::unordered_set<std::uint64_t> seen(visits.size());
  std::vector<Cover> with_first(task_count);
  std::vector<int> seconds;
  for (int first = 0; first < task_count; ++first) {
    for (const auto& [column, own] : columns_of[Task{first}]) {
      for (const Visit& visit : column->visits) {
        if (const int second = index(visit.task); second > first) {
          if (with_first[second].mass == 0) {
            seconds.push_back(second);
          }
          with_first[second] = {with_first[second].mass + own.mass, with_first[second].columns + own.columns};
        }
      }
    }
    std::ranges::sort(seconds);
    for (const int second : seconds) {
      const Cover cover = std::exchange(with_first[second], {});
      if (cover.mass > solution.tolerance && cover.mass < 1 - solution.tolerance &&
          seen.insert(Random(cover.columns)() + task_marks[first] + task_marks[second]).second) {
        candidates.push_back({Together{Task{first}, Task{second}}, cover.mass});
      }
    }
    seconds.clear();
  }
  return candidates;
}

}  // namespace irops::branching
