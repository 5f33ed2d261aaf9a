#pragma once

#include "pricing/duty_search.hpp"
#include "recovery/models/ticks.hpp"

namespace irops {

/// A given duty at the earliest times that the offers allow, operating every leg that it may under the decisions.
/// Empty if the crew cannot fly it.
[[nodiscard]] std::vector<DutyLeg> fit_duty(const Day& day, const Table<FlightId, LegOffer>& offers,
                                            const branching::Decisions& decisions, CrewId crew, const Legs& flights);

}  // namespace irops
