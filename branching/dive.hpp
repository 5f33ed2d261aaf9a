#pragma once

#include "branching/relaxation.hpp"
#include "branching/solved_node.hpp"

namespace irops::branching {

/// From a solved relaxation, takes decisions in batches, in the order of the branching rule, and re-solves until
/// nothing is fractional; then rounds. The batches are sized so that the dive ends with the budget.
void dive(Relaxation& relaxation, TreeMemory& memory, Decisions decisions, const Budget& budget);

/// The start of such a dive, until only `share_left` of the fractionality is. Returns its decisions, with which it
/// leaves the relaxation solved.
[[nodiscard]] Decisions dive_part_way(Relaxation& relaxation, TreeMemory& memory, Decisions decisions,
                                      double share_left, const Budget& budget);

}  // namespace irops::branching
