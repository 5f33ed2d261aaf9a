#pragma once

#include "recovery/plan/indexed_plan.hpp"

namespace irops {

/// The crews' problem for the flights that leave in one span of a longer horizon, at a plan's times. Ids stay as they
/// are. Earlier flights have been flown, and later ones are left out. A crew is due where and when its next flight
/// needs it.
struct CrewWindow {
  /// The flights that leave after `span.earliest`, and by `span.latest`. The crews' legs before those are legal.
  CrewWindow(const Day& whole, const Plan& whole_plan, Window span);

  /// Gives the crews the legs of `decided`, a plan of this window, and then those that they had after it.
  void splice(const Table<CrewId, Legs>& decided, Plan& whole_plan) const;

  Table<CrewId, Legs> later;
  Network network;
  Day day;
  Plan plan;
};

/// Where to cut the operated flights that are still open into days: the quietest hours. The first cut is before all of
/// them, and the last after.
[[nodiscard]] std::vector<Time> cuts_between_days(const Day& day, const Timetable& timetable);

}  // namespace irops
