#pragma once

#include <algorithm>

#include "branching/decisions.hpp"
#include "rulebook/day.hpp"

// How the airline's terms appear in the engine: a tick is a minute, and a task is a flight.

namespace irops {

[[nodiscard]] inline branching::Tick tick_of(Time time) {
  return time.time_since_epoch().count();
}

[[nodiscard]] inline Time time_of(branching::Tick tick) {
  return std::clamp(Time{Minutes{tick}}, kDistantPast, kDistantFuture);
}

[[nodiscard]] inline branching::Task task_of(FlightId flight) {
  return branching::Task{flight.index()};
}

[[nodiscard]] inline FlightId flight_of(branching::Task task) {
  return FlightId(index(task));
}

[[nodiscard]] inline Window narrowed(Window window, branching::TickRange range) {
  return {std::max(window.earliest, time_of(range.from)), std::min(window.latest, time_of(range.to))};
}

}  // namespace irops
