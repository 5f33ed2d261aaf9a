#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instances/time.hpp"

namespace irops {

/// The keys of rules.toml with their defaults. Costs are in dollars.
struct Rules {
  Minutes turn_minutes{30};
  Minutes crew_connection_minutes{30};
  Minutes aircraft_change_minutes{15};
  Minutes passenger_connection_minutes{30};
  Minutes briefing_minutes{45};
  Minutes max_sit_minutes{300};
  int max_duty_legs = 6;
  int max_itinerary_legs = 3;
  Minutes max_delay_minutes{360};
  Minutes minimum_paid_minutes{300};
  double crew_cost_per_minute = 12;
  double reserve_pay_factor = 1.25;
  double callout_pay_factor = 1.5;
  double cancellation_cost = 0;
  double crew_change_cost = 100;
  double crew_transfer_cost = 2000;
  double passenger_delay_cost_per_hour = 20;
  double stranded_passenger_cost = 1000;
  double rebooked_passenger_cost = 100;
  double broken_itinerary_share = 0.4;
  double broken_duty_share = 0.75;
  double out_of_position_cost = 20000;
  double wrong_type_cost = 2000;
  double missed_maintenance_cost = 50000;
  double max_speedup_percent = 0;
  double max_slowdown_percent = 0;
  double speedup_cost_per_minute = 40;
  double slowdown_saving_per_minute = 0;
  bool part117 = false;  ///< See duty_limits.hpp.
  Minutes part117_extension_minutes{0};
  // What the integrated default charges itself for each kind of change. These are no part of a plan's cost.
  double cancellation_price = 100;
  double hold_price = 100;
  double tail_price = 70;
  double turn_price = 50;
  double duty_price = 100;
  // The standard deviation of a flight's independent delay that a robust solve allows for: minutes, plus a share of it.
  double forecast_error_minutes = 5;
  double forecast_error_share = 0.1;
  std::optional<Minutes> max_block_minutes;  ///< Of one duty, deadheads and slower cruise included.
  Minutes max_holding_minutes{45};           ///< In the air, for a flight that has left and finds no slot to land.
  bool callouts = true;
  std::vector<std::string> callout_bases = {};  ///< The airports that a call-out can leave from. Empty is any.
  // How long before it reports or boards a crew has to be told, in a re-plan.
  std::optional<Minutes> callout_notice_minutes = {};
  std::optional<Minutes> reserve_notice_minutes = {};
  std::optional<Minutes> duty_change_notice_minutes = {};
  /// From a duty's last arrival to the next report. With it, a crew's flights are a pairing of several duties.
  std::optional<Minutes> min_rest_minutes = {};
  std::optional<int> max_pairing_duties = {};
  std::optional<Minutes> max_pairing_minutes = {};  ///< From the first report to the last arrival.
  double hotel_cost = 200;
  double away_cost_per_hour = 5;
  double team_split_cost = 100;
  // See docs/details.md.
  bool ferries = false;
  bool extra_flights = false;
  double added_flight_cost = 0;
  bool swaps_within_family = false;
  bool whole_block_hours = false;  ///< An hour that has begun costs a whole one.
  bool dated_groundings = false;
  double wrong_layout_cost = 0;
  bool bumping = false;  ///< Passengers may be moved off an itinerary that works.
  std::optional<Minutes> capacity_step_minutes = {};

  bool operator==(const Rules&) const = default;
};

}  // namespace irops
