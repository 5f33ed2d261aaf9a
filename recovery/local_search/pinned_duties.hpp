#pragma once

#include "rulebook/day.hpp"

namespace irops {

/// Sends each crew that lacks a flight pinned to it there, as early as it can get. The duties may then be illegal,
/// which shows annealing what to hold: the crew stage, whose times are given, could not.
void send_crews_to_their_pins(const Day& day, Plan& plan);

}  // namespace irops
