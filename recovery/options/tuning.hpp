#pragma once

#include "instances/tables/diagnostics.hpp"
#include "instances/tables/source.hpp"

namespace irops {

/// All that a user can tune about how the methods spend their time. docs/tuning.md describes each field.
/// Lengths are in turns. A turn is `turn_base` plus so much for each open flight, in seconds or units of work.
struct SearchTuning {
  double turn_base = 0.2;
  double crew_turn_per_flight = 1e-3;
  double integrated_turn_per_flight = 1.5e-3;

  // The weights of the steps that run once.
  double holds_weight = 7;
  double duties_weight = 61;
  double second_duties_weight = 21;
  double crew_bound_weight = 40;
  double quick_bound_weight = 4;
  double integrated_bound_weight = 20;
  double tree_weight = 150;
  double schedule_weight = 41;
  double annealing_weight = 32;
  double passengers_weight = 5;
  double crews_weight = 11;
  double improving_weight = 70;
  double closing_weight = 3;

  // The steps that improve a plan.
  double gain_memory = 0.5;
  double least_share = 0.15;
  int patience = 4;
  int small_event_patience = 2;

  // Sizes.
  int small_event_flights = 60;
  double small_event_turn = 0.25;
  int most_flights_for_tree = 60;
  int most_flights_for_last_tree = 1000;
  double crew_neighbourhood = 100;
  double retiming_neighbourhood = 25;
  double schedule_neighbourhood = 120;
  int deadheads_per_crew = 12;
  int released_per_round = 32;

  // Annealing.
  double first_temperature = 12;
  double later_temperature = 8;
  double mending_temperature = 6;
  double polishing_temperature = 4;
  double first_repair_share = 0.15;
  double later_repair_share = 0.25;
  double mending_repair_share = 0.35;

  // Within one step.
  double duties_root_share = 0.7;
  double retiming_share = 0.15;
  double feedback_share = 0.5;
};

[[nodiscard]] SearchTuning read_tuning(const Source& source, Diagnostics& diagnostics);

}  // namespace irops
