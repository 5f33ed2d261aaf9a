#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// The plan in force, with each aircraft whose outage hits its flights swapped beforehand onto a rotation that is on
/// the ground for as much of that time as pays. Flights then wait where they must, with no regard to slots. Such a
/// chain of swaps gains nothing until its last, so annealing seldom finds it.
[[nodiscard]] Timetable park_for_outages(const Day& day);

}  // namespace irops
