#include "recovery/options/tuning.hpp"

#include <vector>

#include "instances/folders/settings_file.hpp"

namespace irops {

SearchTuning read_tuning(const Source& source, Diagnostics& diagnostics) {
  constexpr double kLargestSetting = 1e6;
  SearchTuning tuning;
  const std::vector<SettingKey> keys{
      {"turn_base", &tuning.turn_base, kLargestSetting, 1e-3},
      {"crew_turn_per_flight", &tuning.crew_turn_per_flight, kLargestSetting},
      {"integrated_turn_per_flight", &tuning.integrated_turn_per_flight, kLargestSetting},
      {"holds_weight", &tuning.holds_weight, kLargestSetting},
      {"duties_weight", &tuning.duties_weight, kLargestSetting},
      {"second_duties_weight", &tuning.second_duties_weight, kLargestSetting},
      {"crew_bound_weight", &tuning.crew_bound_weight, kLargestSetting},
      {"quick_bound_weight", &tuning.quick_bound_weight, kLargestSetting},
      {"integrated_bound_weight", &tuning.integrated_bound_weight, kLargestSetting},
      {"tree_weight", &tuning.tree_weight, kLargestSetting},
      {"schedule_weight", &tuning.schedule_weight, kLargestSetting},
      {"annealing_weight", &tuning.annealing_weight, kLargestSetting},
      {"passengers_weight", &tuning.passengers_weight, kLargestSetting},
      {"crews_weight", &tuning.crews_weight, kLargestSetting},
      {"improving_weight", &tuning.improving_weight, kLargestSetting},
      {"closing_weight", &tuning.closing_weight, kLargestSetting},
      {"gain_memory", &tuning.gain_memory, 1},
      {"least_share", &tuning.least_share, 1, 0.01},
      {"patience", &tuning.patience, kLargestSetting, 1},
      {"small_event_patience", &tuning.small_event_patience, kLargestSetting, 1},
      {"small_event_flights", &tuning.small_event_flights, kLargestSetting},
      {"small_event_turn", &tuning.small_event_turn, kLargestSetting, 1e-3},
      {"most_flights_for_tree", &tuning.most_flights_for_tree, kLargestSetting},
      {"most_flights_for_last_tree", &tuning.most_flights_for_last_tree, kLargestSetting},
      {"crew_neighbourhood", &tuning.crew_neighbourhood, kLargestSetting, 1},
      {"retiming_neighbourhood", &tuning.retiming_neighbourhood, kLargestSetting, 1},
      {"schedule_neighbourhood", &tuning.schedule_neighbourhood, kLargestSetting, 1},
      {"deadheads_per_crew", &tuning.deadheads_per_crew, kLargestSetting},
      {"released_per_round", &tuning.released_per_round, kLargestSetting},
      {"first_temperature", &tuning.first_temperature, kLargestSetting},
      {"later_temperature", &tuning.later_temperature, kLargestSetting},
      {"mending_temperature", &tuning.mending_temperature, kLargestSetting},
      {"polishing_temperature", &tuning.polishing_temperature, kLargestSetting},
      {"first_repair_share", &tuning.first_repair_share, 1, 0.01},
      {"later_repair_share", &tuning.later_repair_share, 1, 0.01},
      {"mending_repair_share", &tuning.mending_repair_share, 1, 0.01},
      {"duties_root_share", &tuning.duties_root_share, 1, 0.01},
      {"retiming_share", &tuning.retiming_share, 1, 0.01},
      {"feedback_share", &tuning.feedback_share, 1, 0.01},
  };
  read_settings(source, keys, "setting", diagnostics);
  return tuning;
}

}  // namespace irops
