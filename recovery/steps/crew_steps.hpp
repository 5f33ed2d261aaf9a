#pragma once

#include "recovery/steps/step.hpp"

// The steps on duties. In the crew problem they move departures too.

namespace irops {

/// Makes the incumbent the draft.
[[nodiscard]] Step from_incumbent();

/// From each rotation's earliest times, the holds that passengers want. It gives the draft, and `SearchState::held`.
[[nodiscard]] Step hold_for_passengers();
/// The best times for the draft's duties.
[[nodiscard]] Step retime();
/// New duties for the draft. In the crew problem they may count on holds, and the flights are then retimed for them.
[[nodiscard]] Step choose_duties();
/// Solves the relaxation of duties and times together, and dives where it disagrees with the incumbent.
[[nodiscard]] Step dive_jointly();
/// Branch-and-price on neighbourhoods of the incumbent.
[[nodiscard]] Step crew_neighbourhoods(CrewNeighbourhoods::Kind kind);
/// Branch-and-price on the whole crew problem.
[[nodiscard]] Step crew_tree();

/// Has a search of `model` leave the duties and duals of its root in `state`.
void keep_relaxed_duties(SearchState& state, const BlockModel& model, branching::SearchOptions& options);

/// Delays run along the given rotations, and no flight waits for a crew.
[[nodiscard]] Plan earliest_crew_plan(const Day& day);
/// That plan with the holds that passengers want. Crews fly what they can of their planned duties.
[[nodiscard]] Plan with_passenger_holds(const Day& day, const branching::SearchOptions& options,
                                        const branching::Budget& budget);
/// The reduced cost up to which rounding by perturbation wants duties.
[[nodiscard]] double duty_pool_depth(const Day& day);

}  // namespace irops
