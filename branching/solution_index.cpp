#include "branching/solution_index.hpp"

#include <algorithm>
#include <cmath>

namespace irops::branching {

std::vector<Task> named_tasks(const Decision& decision) {
  if (const auto* follow_on = std::get_if<FollowOn>(&decision)) {
    return {follow_on->first, follow_on->second};
  }
  if (const auto* together = std::get_if<Together>(&decision)) {
    return {together->first, together->second};
  }
  if (const auto* assignment = std::get_if<Assignment>(&decision)) {
    return {assignment->task};
  }
  return {};
}

SolutionIndex::SolutionIndex(const FractionalSolution& solution) : solution_(solution) {
  const auto file = [](Positions& positions, int key, int position) {
    positions.resize(std::max<std::size_t>(positions.size(), key + 1));
    positions[key].push_back(position);
  };
  double weight = 0;
  double size = 0;
  for (int position = 0; position < std::ssize(solution.columns); ++position) {
    const auto& [column, value] = solution.columns[position];
    for (const Visit& visit : column->visits) {
      file(by_task_, index(visit.task), position);
    }
    for (const Use& use : column->uses) {
      file(by_resource_, index(use.resource), position);
    }
    if (value < 1 - solution.tolerance) {
      weight += value;
      size += value * std::abs(column->cost);
    }
  }
  mean_cost_size_ = size > 0 ? size / weight : 1;
}

SolutionIndex::CutOff SolutionIndex::cut_off_by(const Decision& decision) const {
  std::vector<int> concerned;
  const auto add = [&](const Positions& positions, int key) {
    if (key >= 0 && key < std::ssize(positions)) {
      concerned.insert(concerned.end(), positions[key].begin(), positions[key].end());
    }
  };
  for (const Task task : named_tasks(decision)) {
    add(by_task_, index(task));
  }
  if (const auto* timing = std::get_if<Timing>(&decision)) {
    add(by_resource_, index(timing->clock));
  }
  std::ranges::sort(concerned);
  concerned.erase(std::unique(concerned.begin(), concerned.end()), concerned.end());
  CutOff result;
  double weight = 0;
  for (const int position : concerned) {
    if (const auto& [column, value] = solution_.columns[position]; breaks(*column, decision)) {
      ++result.count;
      weight += value;
      result.mean_cost += value * column->cost;
      result.tasks += value * static_cast<double>(column->visits.size());
    }
  }
  result.mean_cost = weight > 0 ? result.mean_cost / weight : 0;
  return result;
}

}  // namespace irops::branching
