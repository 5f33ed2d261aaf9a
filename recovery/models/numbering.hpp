#pragma once

#include "branching/model.hpp"
#include "recovery/plan/reduction.hpp"

// How the airline's terms appear in the engine: a tick is a minute, a task is a flight, and an agent is a crew or a
// fleet. Tasks and crews keep their numbers in the whole day, so that a branching rule can tell which they are.

namespace irops {

[[nodiscard]] inline branching::Tick tick_of(Time time) {
  return time.time_since_epoch().count();
}

[[nodiscard]] inline Time time_of(branching::Tick tick) {
  return std::clamp(Time{Minutes{tick}}, kDistantPast, kDistantFuture);
}

[[nodiscard]] inline Window narrowed(Window window, branching::TickRange range) {
  return {std::max(window.earliest, time_of(range.from)), std::min(window.latest, time_of(range.to))};
}

[[nodiscard]] inline branching::Task task_of(FlightId flight) {
  return branching::Task{flight.index()};
}

[[nodiscard]] inline FlightId flight_of(branching::Task task) {
  return FlightId(index(task));
}

[[nodiscard]] inline branching::Task task_of(const Reduction& reduction, FlightId flight) {
  return task_of(reduction.ids().flights.original(flight));
}

[[nodiscard]] inline FlightId flight_of(const Reduction& reduction, branching::Task task) {
  return reduction.ids().flights.local(flight_of(task));
}

[[nodiscard]] inline branching::Agent agent_of(const Reduction& reduction, CrewId crew) {
  return branching::Agent{reduction.ids().crews.original(crew).index()};
}

/// Call-outs have the agent after the whole day's last crew.
[[nodiscard]] inline branching::Agent callout_agent(const Reduction& reduction) {
  return branching::Agent{static_cast<int>(reduction.whole().network().crews.size())};
}

/// Not valid for any agent. The call-outs' agent is a crew that does not exist.
[[nodiscard]] inline CrewId crew_of(const Reduction& reduction, branching::Agent agent) {
  return agent == callout_agent(reduction) ? CrewId(reduction.ids().crews.size())
                                           : reduction.ids().crews.local(CrewId(index(agent)));
}

/// A run of consecutive subproblems or resources.
template <typename Id>
struct IdRun {
  int first = 0;
  int count = 0;

  Id operator[](int offset) const { return Id{first + offset}; }
  [[nodiscard]] int offset(Id id) const { return index(id) - first; }
  [[nodiscard]] bool contains(Id id) const { return offset(id) >= 0 && offset(id) < count; }
};

using Subproblems = IdRun<branching::Subproblem>;
using Resources = IdRun<branching::Resource>;

[[nodiscard]] inline Resources add_resources(branching::Formulation& formulation, std::size_t count) {
  formulation.resource_count += static_cast<int>(count);
  return {formulation.resource_count - static_cast<int>(count), static_cast<int>(count)};
}

[[nodiscard]] inline Subproblems add_subproblems(branching::Formulation& formulation, std::size_t count,
                                                 branching::ConvexityRow row = {}) {
  const Subproblems subproblems{static_cast<int>(formulation.subproblems.size()), static_cast<int>(count)};
  formulation.subproblems.insert(formulation.subproblems.end(), count, row);
  return subproblems;
}

/// Each subproblem's column of the largest value; null where it has none.
[[nodiscard]] inline std::vector<const branching::Column*> largest_columns(
    const branching::FractionalSolution& solution, Subproblems subproblems) {
  std::vector<const branching::Column*> columns(subproblems.count, nullptr);
  std::vector<double> values(subproblems.count, 0);
  for (const auto& [column, value] : solution.columns) {
    if (subproblems.contains(column->owner) && value > values[subproblems.offset(column->owner)]) {
      values[subproblems.offset(column->owner)] = value;
      columns[subproblems.offset(column->owner)] = column;
    }
  }
  return columns;
}

/// The amount of a resource that is used at or after `from`.
[[nodiscard]] inline double amount_from(std::span<const branching::Mass> masses, branching::Tick from) {
  double amount = 0;
  for (const branching::Mass& mass : masses) {
    amount += mass.time >= from ? mass.amount : 0;
  }
  return amount;
}

}  // namespace irops
