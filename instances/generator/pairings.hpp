#pragma once

#include "instances/network.hpp"

namespace irops {

/// The rest that a made-up airline of several days has, unless its rules give one.
inline constexpr Minutes kUsualRest{600};

/// Joins line crews of one duty each into pairings of up to four, which are legal and cost nothing. The network's rules
/// have a rest. Line crews are numbered anew.
void join_duties_into_pairings(Network& network);

}  // namespace irops
