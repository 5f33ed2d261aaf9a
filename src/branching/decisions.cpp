#include "branching/decisions.hpp"

#include <algorithm>

namespace irops::branching {
namespace {

template <typename Item>
bool listed(const std::vector<Item>& items, Item item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace

Decision opposite(Decision decision) {
  std::visit([](auto& each) { each.sense = each.sense == Sense::require ? Sense::forbid : Sense::require; }, decision);
  return decision;
}

bool Decisions::take(const Decision& decision) {
  return std::visit([this](const auto& each) { return apply(each); }, decision);
}

bool Decisions::apply(const FollowOn& decision) {
  TaskState& first = tasks_[index(decision.first)];
  if (decision.sense == Sense::forbid) {
    if (first.successor == decision.second) {
      return false;
    }
    first.forbidden_successors.push_back(decision.second);
    return true;
  }
  if (!may_follow(decision.first, decision.second)) {
    return false;
  }
  first.successor = decision.second;
  tasks_[index(decision.second)].predecessor = decision.first;
  return true;
}

bool Decisions::apply(const Assignment& decision) {
  TaskState& task = tasks_[index(decision.task)];
  if (decision.sense == Sense::forbid) {
    if (task.agent == decision.agent) {
      return false;
    }
    task.forbidden_agents.push_back(decision.agent);
    return true;
  }
  if (!may_cover(decision.task, decision.agent)) {
    return false;
  }
  task.agent = decision.agent;
  return true;
}

bool Decisions::apply(const Timing& decision) {
  TickRange range = clocks_[index(decision.clock)];
  if (decision.sense == Sense::require) {
    range.to = std::min(range.to, decision.by);
  } else {
    range.from = std::max(range.from, decision.by + 1);
  }
  if (range.from > range.to) {
    return false;
  }
  clocks_[index(decision.clock)] = range;
  return true;
}

bool Decisions::may_cover(Task task, Agent agent) const {
  const TaskState& state = tasks_[index(task)];
  return state.agent == Agent::any ? !listed(state.forbidden_agents, agent) : state.agent == agent;
}

bool Decisions::may_follow(std::optional<Task> first, std::optional<Task> second) const {
  if (first && successor(*first) && successor(*first) != second) {
    return false;
  }
  if (second && predecessor(*second) && predecessor(*second) != first) {
    return false;
  }
  return !first || !second || !listed(tasks_[index(*first)].forbidden_successors, *second);
}

bool Decisions::admit(const Column& column) const {
  std::optional<Task> previous;
  for (const Visit& visit : column.visits) {
    const std::optional<Task> task = visit.covers ? std::optional(visit.task) : std::nullopt;
    if (!may_follow(previous, task) || (task && !may_cover(*task, column.agent))) {
      return false;
    }
    previous = task;
  }
  return may_follow(previous, std::nullopt) && std::all_of(column.uses.begin(), column.uses.end(), [&](const Use& use) {
           return index(use.resource) >= std::ssize(clocks_) ||
                  (range(use.resource).from <= use.time && use.time <= range(use.resource).to);
         });
}

}  // namespace irops::branching
