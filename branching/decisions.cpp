#include "branching/decisions.hpp"

#include <algorithm>

namespace irops::branching {
namespace {

template <typename Item>
bool listed(const std::vector<Item>& items, Item item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

bool covers_task(const Column& column, Task task) {
  return std::any_of(column.visits.begin(), column.visits.end(),
                     [&](const Visit& visit) { return visit.covers && visit.task == task; });
}

bool breaks_one(const Column& column, const Together& decision) {
  const bool first = covers_task(column, decision.first);
  return decision.sense == Sense::require ? first != covers_task(column, decision.second)
                                          : first && covers_task(column, decision.second);
}

bool breaks_one(const Column& column, const FollowOn& decision) {
  const auto covers = [&](std::ptrdiff_t position, Task task) {
    return position >= 0 && position < std::ssize(column.visits) && column.visits[position].covers &&
           column.visits[position].task == task;
  };
  for (std::ptrdiff_t position = 0; position <= std::ssize(column.visits); ++position) {
    const bool first = covers(position - 1, decision.first);
    const bool second = covers(position, decision.second);
    if (decision.sense == Sense::require ? first != second : first && second) {
      return true;
    }
  }
  return false;
}

bool breaks_one(const Column& column, const Assignment& decision) {
  return (column.agent == decision.agent) != (decision.sense == Sense::require) && covers_task(column, decision.task);
}

bool breaks_one(const Column& column, const Timing& decision) {
  return std::any_of(column.uses.begin(), column.uses.end(), [&](const Use& use) {
    return use.resource == decision.clock && (use.time <= decision.by) != (decision.sense == Sense::require);
  });
}

}  // namespace

bool breaks(const Column& column, const Decision& decision) {
  return std::visit([&](const auto& each) { return breaks_one(column, each); }, decision);
}

Decision opposite(Decision decision) {
  std::visit([](auto& each) { each.sense = each.sense == Sense::require ? Sense::forbid : Sense::require; }, decision);
  return decision;
}

bool Decisions::take(const Decision& decision) {
  return std::visit([this](const auto& each) { return apply(each); }, decision);
}

Decisions::TaskState& Decisions::state_to_change(Task task) {
  int& position = position_[index(task)];
  if (position == 0) {
    position = static_cast<int>(states_.size());
    states_.emplace_back();
  }
  return states_[position];
}

bool Decisions::apply(const FollowOn& decision) {
  TaskState& first = state_to_change(decision.first);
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
  state_to_change(decision.second).predecessor = decision.first;
  return true;
}

bool Decisions::apply(const Assignment& decision) {
  TaskState& task = state_to_change(decision.task);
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

bool Decisions::apply(const Together& decision) {
  auto& companions = state_to_change(decision.first).companions;
  if (listed(companions, {decision.second, decision.sense == Sense::require ? Sense::forbid : Sense::require})) {
    return false;
  }
  companions.emplace_back(decision.second, decision.sense);
  state_to_change(decision.second).companions.emplace_back(decision.first, decision.sense);
  return true;
}

bool Decisions::may_cover(Task task, Agent agent) const {
  const TaskState& own = state(task);
  return own.agent == Agent::any ? !listed(own.forbidden_agents, agent) : own.agent == agent;
}

bool Decisions::may_follow(std::optional<Task> first, std::optional<Task> second) const {
  if (first && successor(*first) && successor(*first) != second) {
    return false;
  }
  if (second && predecessor(*second) && predecessor(*second) != first) {
    return false;
  }
  return !first || !second || !listed(state(*first).forbidden_successors, *second);
}

bool Decisions::admit(const Column& column) const {
  std::optional<Task> previous;
  for (const Visit& visit : column.visits) {
    const std::optional<Task> task = visit.covers ? std::optional(visit.task) : std::nullopt;
    if (!may_follow(previous, task) || (task && !may_cover(*task, column.agent))) {
      return false;
    }
    for (const auto& [other, sense] : state(visit.task).companions) {
      if (task && covers_task(column, other) != (sense == Sense::require)) {
        return false;
      }
    }
    previous = task;
  }
  return may_follow(previous, std::nullopt) && std::all_of(column.uses.begin(), column.uses.end(), [&](const Use& use) {
           return index(use.resource) >= std::ssize(clocks_) ||
                  (range(use.resource).from <= use.time && use.time <= range(use.resource).to);
         });
}

}  // namespace irops::branching
