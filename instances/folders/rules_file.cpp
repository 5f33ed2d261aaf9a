#include "instances/folders/rules_file.hpp"

#include <vector>

#include "instances/folders/settings_file.hpp"
#include "instances/limits.hpp"

namespace irops {
namespace {

constexpr double kMostLegs = kMaxCrewLegs;
constexpr double kLargestFactor = 100;
constexpr double kLargestShare = 10;  // Above 1 a share is a penalty; 40 is a percentage typed by mistake.
constexpr double kLargestPercent = 50;
constexpr double kLongestExtension = 120;  // 14 CFR 117.19

/// Amounts of money, and nothing else, go up to kMaxCost.
std::vector<SettingKey> keys_of(Rules& rules) {
  return {
      {"turn_minutes", &rules.turn_minutes, kMaxMinutes},
      {"crew_connection_minutes", &rules.crew_connection_minutes, kMaxMinutes},
      {"aircraft_change_minutes", &rules.aircraft_change_minutes, kMaxMinutes},
      {"passenger_connection_minutes", &rules.passenger_connection_minutes, kMaxMinutes},
      {"briefing_minutes", &rules.briefing_minutes, kMaxMinutes},
      {"max_sit_minutes", &rules.max_sit_minutes, kMaxMinutes},
      {"max_duty_legs", &rules.max_duty_legs, kMostLegs, 1},
      {"max_block_minutes", &rules.max_block_minutes, kMaxMinutes, 1},
      {"max_itinerary_legs", &rules.max_itinerary_legs, kMostLegs, 1},
      {"max_delay_minutes", &rules.max_delay_minutes, kMaxMinutes},
      {"minimum_paid_minutes", &rules.minimum_paid_minutes, kMaxMinutes},
      {"crew_cost_per_minute", &rules.crew_cost_per_minute, kMaxCost},
      {"reserve_pay_factor", &rules.reserve_pay_factor, kLargestFactor},
      {"callout_pay_factor", &rules.callout_pay_factor, kLargestFactor},
      {"cancellation_cost", &rules.cancellation_cost, kMaxCost},
      {"crew_change_cost", &rules.crew_change_cost, kMaxCost},
      {"crew_transfer_cost", &rules.crew_transfer_cost, kMaxCost},
      {"passenger_delay_cost_per_hour", &rules.passenger_delay_cost_per_hour, kMaxCost},
      {"stranded_passenger_cost", &rules.stranded_passenger_cost, kMaxCost},
      {"rebooked_passenger_cost", &rules.rebooked_passenger_cost, kMaxCost},
      {"broken_itinerary_share", &rules.broken_itinerary_share, kLargestShare},
      {"broken_duty_share", &rules.broken_duty_share, kLargestShare},
      {"out_of_position_cost", &rules.out_of_position_cost, kMaxCost},
      {"wrong_type_cost", &rules.wrong_type_cost, kMaxCost},
      {"missed_maintenance_cost", &rules.missed_maintenance_cost, kMaxCost},
      {"max_speedup_percent", &rules.max_speedup_percent, kLargestPercent},
      {"max_slowdown_percent", &rules.max_slowdown_percent, kLargestPercent},
      {"speedup_cost_per_minute", &rules.speedup_cost_per_minute, kMaxCost},
      {"slowdown_saving_per_minute", &rules.slowdown_saving_per_minute, kMaxCost},
      {"part117", &rules.part117},
      {"part117_extension_minutes", &rules.part117_extension_minutes, kLongestExtension},
      {"cancellation_price", &rules.cancellation_price, kMaxCost},
      {"hold_price", &rules.hold_price, kMaxCost},
      {"tail_price", &rules.tail_price, kMaxCost},
      {"turn_price", &rules.turn_price, kMaxCost},
      {"duty_price", &rules.duty_price, kMaxCost},
      {"forecast_error_minutes", &rules.forecast_error_minutes, kMaxMinutes},
      {"forecast_error_share", &rules.forecast_error_share, kLargestShare},
      {"max_holding_minutes", &rules.max_holding_minutes, kMaxMinutes},
      {"callouts", &rules.callouts},
      {"callout_bases", &rules.callout_bases},
      {"callout_notice_minutes", &rules.callout_notice_minutes, kMaxMinutes},
      {"reserve_notice_minutes", &rules.reserve_notice_minutes, kMaxMinutes},
      {"duty_change_notice_minutes", &rules.duty_change_notice_minutes, kMaxMinutes},
      {"min_rest_minutes", &rules.min_rest_minutes, kMaxMinutes, kShortestRest.count()},
      {"max_pairing_duties", &rules.max_pairing_duties, kMostLegs, 1},
      {"max_pairing_minutes", &rules.max_pairing_minutes, kMaxMinutes, 1},
      {"hotel_cost", &rules.hotel_cost, kMaxCost},
      {"away_cost_per_hour", &rules.away_cost_per_hour, kMaxCost},
      {"team_split_cost", &rules.team_split_cost, kMaxCost},
      {"ferries", &rules.ferries},
      {"extra_flights", &rules.extra_flights},
      {"added_flight_cost", &rules.added_flight_cost, kMaxCost},
      {"swaps_within_family", &rules.swaps_within_family},
      {"whole_block_hours", &rules.whole_block_hours},
      {"dated_groundings", &rules.dated_groundings},
      {"wrong_layout_cost", &rules.wrong_layout_cost, kMaxCost},
      {"bumping", &rules.bumping},
      {"capacity_step_minutes", &rules.capacity_step_minutes, kMaxMinutes, 1},
  };
}

}  // namespace

Rules read_rules(const Source& source, Diagnostics& diagnostics) {
  Rules rules;
  read_settings(source, keys_of(rules), "rule", diagnostics);
  if (!rules.part117 && rules.part117_extension_minutes > Minutes{0}) {
    diagnostics.warning({source.name, 0, "part117_extension_minutes has no effect", "add part117 = true"});
  }
  if (!rules.callouts && (!rules.callout_bases.empty() || rules.callout_notice_minutes)) {
    diagnostics.warning({source.name, 0,
                         "callout_bases and callout_notice_minutes have no effect with callouts = false",
                         "take out one or the other"});
  }
  return rules;
}

std::string format_rules(const Rules& rules) {
  Rules given = rules;
  Rules defaults;
  const std::vector<SettingKey> own = keys_of(given);
  const std::vector<SettingKey> usual = keys_of(defaults);
  std::string text(kRulesHeading);
  for (std::size_t key = 0; key < own.size(); ++key) {
    const std::string line = format_setting(own[key]);
    text += line == format_setting(usual[key]) ? "" : line;
  }
  return text;
}

std::vector<double*> amounts_of_money(Rules& rules) {
  std::vector<double*> amounts;
  for (const SettingKey& key : keys_of(rules)) {
    if (key.most == kMaxCost) {
      amounts.push_back(std::get<double*>(key.value));
    }
  }
  return amounts;
}

}  // namespace irops
