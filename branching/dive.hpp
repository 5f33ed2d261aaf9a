#pragma once

#include "branching/relaxation.hpp"

namespace irops::branching {

/// From a solved relaxation, takes the surest decisions in batches and re-solves, until nothing is fractional; then
/// rounds. The batches are sized so that the dive ends with the budget.
void dive(Relaxation& relaxation, Decisions decisions, const Budget& budget);

}  // namespace irops::branching
