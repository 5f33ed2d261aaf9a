#pragma once

#include <span>
#include <string>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"
#include "learning/prediction/predictions.hpp"

namespace irops::learning {

/// One entry of the solutions database (thesis 2.3.3). The plan has no moves, as nothing is learned from them.
struct SolvedDay {
  Disruption disruption;
  Plan plan;
};

using Database = std::span<const SolvedDay>;

[[nodiscard]] inline Time earliest_departure(const Network& network, const Disruption& disruption, FlightId flight) {
  return std::max(network.flights[flight].departure,
                  disruption.flights[flight].earliest_departure.value_or(kDistantPast));
}

/// For each flight, the one that its crew operates next with no deadhead between.
[[nodiscard]] Table<FlightId, FlightId> follow_ons_of(const Plan& plan);

/// Whether the aircraft flies its planned flights, each at its earliest departure, and no others.
[[nodiscard]] Table<AircraftId, bool> unchanged_rotations(const Network& network, const Disruption& disruption,
                                                          const Table<FlightId, FlightPlan>& flights);

/// What a perfect predictor of this plan would say. A flight's limit is the delay that it has.
[[nodiscard]] Predictions decisions_of(const Network& network, const Disruption& disruption, const Plan& plan);

/// How many of the decisions the plan obeys.
[[nodiscard]] std::size_t count_held(const Network& network, const Disruption& disruption, const Plan& plan,
                                     const Predictions& decisions);

[[nodiscard]] std::string encode_day(const SolvedDay& day);
/// The bytes come from `encode_day`.
[[nodiscard]] SolvedDay decode_day(std::string_view bytes);
/// Bytes that differ if anything that bears on a plan does.
[[nodiscard]] std::string encode_network(const Network& network);

}  // namespace irops::learning
