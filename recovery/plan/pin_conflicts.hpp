#pragma once

#include "recovery/options/solve_options.hpp"
#include "rulebook/day.hpp"

// Each of these throws PinConflict, with every pin that it finds at fault.

namespace irops {

/// For the pins that contradict the rules or the disruption. `day` has no commitments.
void require_possible_pins(const Day& day, const std::vector<Pin>& pins);

/// For those that the first plan breaks in a way that no search can change.
void require_mendable_pins(Problem problem, const Network& network, const Commitments& commitments, const Plan& first);

/// For those that the search's best plan still breaks.
void require_kept_pins(const Network& network, const std::vector<Pin>& pins, const Plan& best);

}  // namespace irops
