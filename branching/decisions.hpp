#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "branching/column.hpp"

namespace irops::branching {

enum class Sense : std::uint8_t { require, forbid };

/// Whoever covers `first` covers `second` next (Ryan and Foster, 1981).
struct FollowOn {
  Task first{};
  Task second{};
  Sense sense = Sense::require;
  bool operator==(const FollowOn&) const = default;
};

/// `agent` covers `task`.
struct Assignment {
  Task task{};
  Agent agent{};
  Sense sense = Sense::require;
  bool operator==(const Assignment&) const = default;
};

/// Every use of `clock` is at or before `by`. Forbidden, every use is after it.
struct Timing {
  Resource clock{};
  Tick by = 0;
  Sense sense = Sense::require;
  bool operator==(const Timing&) const = default;
};

/// Whoever covers `first` covers `second` too: the follow-on of a model whose tasks have no order.
struct Together {
  Task first{};
  Task second{};
  Sense sense = Sense::require;

  bool operator==(const Together&) const = default;
};

using Decision = std::variant<FollowOn, Assignment, Timing, Together>;

[[nodiscard]] Decision opposite(Decision decision);

/// Whether this one decision rules the column out.
[[nodiscard]] bool breaks(const Column& column, const Decision& decision);

struct TickRange {
  Tick from = kFirstTick;
  Tick to = kLastTick;
};

/// The decisions in force at a node, indexed for the master's column filter and for pricers alike.
class Decisions {
 public:
  Decisions(int task_count, int clock_count) : position_(task_count, 0), states_(1), clocks_(clock_count) {}

  /// Returns false, and changes nothing, if the decision contradicts those in force.
  bool take(const Decision& decision);

  [[nodiscard]] bool admit(const Column& column) const;

  [[nodiscard]] std::optional<Task> successor(Task task) const { return state(task).successor; }
  [[nodiscard]] std::optional<Task> predecessor(Task task) const { return state(task).predecessor; }
  [[nodiscard]] std::span<const Task> forbidden_successors(Task task) const { return state(task).forbidden_successors; }
  /// Agent::any unless one is required.
  [[nodiscard]] Agent agent(Task task) const { return state(task).agent; }
  [[nodiscard]] std::span<const Agent> forbidden_agents(Task task) const { return state(task).forbidden_agents; }
  [[nodiscard]] bool may_cover(Task task, Agent agent) const;
  /// The tasks that `Together` decisions require in this one's column, or forbid there.
  [[nodiscard]] std::span<const std::pair<Task, Sense>> companions(Task task) const { return state(task).companions; }
  [[nodiscard]] TickRange range(Resource clock) const { return clocks_[index(clock)]; }

 private:
  struct TaskState {
    std::optional<Task> successor;
    std::optional<Task> predecessor;
    Agent agent = Agent::any;
    std::vector<Task> forbidden_successors;
    std::vector<Agent> forbidden_agents;
    std::vector<std::pair<Task, Sense>> companions;
  };

  bool apply(const FollowOn& decision);
  bool apply(const Assignment& decision);
  bool apply(const Timing& decision);
  bool apply(const Together& decision);
  [[nodiscard]] bool may_follow(std::optional<Task> first, std::optional<Task> second) const;

  [[nodiscard]] const TaskState& state(Task task) const {
    return states_[index(task) < std::ssize(position_) ? position_[index(task)] : 0];
  }
  /// The reference lasts until the next call.
  TaskState& state_to_change(Task task);

  // A small model names a few tasks of a large day, so only those with a decision have a state. The first is blank.
  std::vector<int> position_;
  std::vector<TaskState> states_;
  std::vector<TickRange> clocks_;
};

}  // namespace irops::branching
