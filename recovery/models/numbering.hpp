#pragma once

#include "branching/model.hpp"
#include "recovery/models/ticks.hpp"

namespace irops {

/// A run of consecutive subproblems or resources.
template <typename Id>
struct Block {
  int first = 0;
  int count = 0;

  Id operator[](int offset) const { return Id{first + offset}; }
  [[nodiscard]] int offset(Id id) const { return index(id) - first; }
  [[nodiscard]] bool contains(Id id) const { return offset(id) >= 0 && offset(id) < count; }
};

using Subproblems = Block<branching::Subproblem>;
using Resources = Block<branching::Resource>;

[[nodiscard]] inline Resources add_resources(branching::Formulation& formulation, std::size_t count) {
  formulation.resource_count += static_cast<int>(count);
  return {formulation.resource_count - static_cast<int>(count), static_cast<int>(count)};
}

[[nodiscard]] inline Subproblems add_subproblems(branching::Formulation& formulation, std::size_t count,
                                                 branching::ConvexityRow limit = {}) {
  const Subproblems subproblems{static_cast<int>(formulation.subproblems.size()), static_cast<int>(count)};
  formulation.subproblems.insert(formulation.subproblems.end(), count, limit);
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

/// The flights whose times a model decides. Their departures are the first clocks, and their arrivals come next.
struct TimedFlights {
  TimedFlights(branching::Formulation& formulation, Legs timed, std::size_t flight_count)
      : flights(std::move(timed)),
        position(flight_count, -1),
        departures(add_resources(formulation, flights.size())),
        arrivals(add_resources(formulation, flights.size())) {
    for (int each = 0; each < count(); ++each) {
      position[flights[each]] = each;
    }
  }

  [[nodiscard]] int count() const { return static_cast<int>(flights.size()); }

  Legs flights;
  Table<FlightId, int> position;  ///< In `flights`; -1 for a flight that keeps its time.
  Resources departures;
  Resources arrivals;  ///< A cancelled flight arrives at the last tick, and never departs.
};

}  // namespace irops
