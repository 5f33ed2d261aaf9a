#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "instances/checker.hpp"

namespace irops {

enum class CostPart : std::uint8_t {
  aircraft_swaps,
  broken_itineraries,
  callouts,
  cancellation_savings,
  crew_changes,
  crew_delay,
  crew_hotels,
  crew_pay,
  crew_time_away,
  crew_transfers,
  cruise_speed,
  diversions,
  missed_maintenance,
  out_of_position,
  passenger_delay,
  rebooking,
  reserves,
  split_teams,
  stranded_passengers,
  wrong_type,
  added_flights,
  delay_compensation,
  downgrades,
  refunds,
  wrong_layout,
};

inline constexpr std::array<std::string_view, 25> kCostPartNames{"aircraft_swaps",
                                                                 "broken_itineraries",
                                                                 "callouts",
                                                                 "cancellation_savings",
                                                                 "crew_changes",
                                                                 "crew_delay",
                                                                 "crew_hotels",
                                                                 "crew_pay",
                                                                 "crew_time_away",
                                                                 "crew_transfers",
                                                                 "cruise_speed",
                                                                 "diversions",
                                                                 "missed_maintenance",
                                                                 "out_of_position",
                                                                 "passenger_delay",
                                                                 "rebooking",
                                                                 "reserves",
                                                                 "split_teams",
                                                                 "stranded_passengers",
                                                                 "wrong_type",
                                                                 "added_flights",
                                                                 "delay_compensation",
                                                                 "downgrades",
                                                                 "refunds",
                                                                 "wrong_layout"};

/// For each flight, the next one of the same aircraft; not valid for its last.
[[nodiscard]] Table<FlightId, FlightId> successors(const Table<AircraftId, Legs>& rotations, std::size_t flight_count);

/// One plan under examination: what the checks share, and what they have found.
class Audit {
 public:
  /// The plan must have a row for each flight and crew, and a tail for each flight operated.
  Audit(const Network& network, const Disruption& disruption, const Plan& plan);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Rules& rules() const { return network_.rules; }
  [[nodiscard]] const Rules& rules_of(PositionId position) const { return crew_rules_[position]; }
  [[nodiscard]] const Disruption& disruption() const { return disruption_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Flight& scheduled(FlightId flight) const { return network_.flights[flight]; }
  [[nodiscard]] const FlightPlan& flown(FlightId flight) const { return plan_.flights[flight]; }
  [[nodiscard]] const std::string& code(AirportId airport) const { return network_.airports[airport].name; }

  /// Each aircraft's flights in the plan, by departure.
  [[nodiscard]] const Table<AircraftId, Legs>& rotations() const { return rotations_; }
  /// Each aircraft's outages, by start.
  [[nodiscard]] const std::vector<Outage>& outages(AircraftId tail) const { return outages_[tail]; }

  /// The distant past, unless the plan marks its past.
  [[nodiscard]] Time now() const { return now_; }
  /// Null if the disruption has none for the flight.
  [[nodiscard]] const Movement* movement(FlightId flight) const { return movements_[flight]; }
  /// Whether its departure, and whether its arrival, is a fact and no decision.
  [[nodiscard]] bool has_left(FlightId flight) const {
    return flown(flight).operated &&
           (movement(flight) != nullptr || flown(flight).departure <= now_ || is_fixed(flight));
  }
  /// It is scheduled before the recovery window, or is a surface vehicle's. No plan may change it.
  [[nodiscard]] bool is_fixed(FlightId flight) const { return fixed_[flight]; }
  /// Up to this time nothing is decided any more: it is past, or before the recovery window.
  [[nodiscard]] Time closed_until() const {
    return network_.window ? std::max(now_, network_.window->from - Minutes{1}) : now_;
  }
  /// Whether it is too late to change who is aboard.
  [[nodiscard]] bool has_boarded(FlightId flight) const {
    return flown(flight).operated && (movement(flight) != nullptr || flown(flight).departure <= closed_until());
  }
  /// The least time on the ground between two flights of this aircraft.
  [[nodiscard]] Minutes turn(const Aircraft& aircraft, FlightId first, FlightId second) const;
  [[nodiscard]] bool has_landed(FlightId flight) const { return landed_[flight]; }

  [[nodiscard]] Time earliest_departure(FlightId flight) const;
  /// At the planned cruise speed.
  [[nodiscard]] Time arrival_after(FlightId flight, Time departure) const;
  [[nodiscard]] Minutes arrival_delay(FlightId flight) const {
    return std::max(Minutes{0}, flown(flight).arrival - scheduled(flight).arrival);
  }
  [[nodiscard]] bool all_operated(const Legs& legs) const;
  [[nodiscard]] bool connects(FlightId first, FlightId second, Minutes needed) const;
  /// Why `connects` is false.
  [[nodiscard]] std::string missed_connection(FlightId first, FlightId second, Minutes needed) const;
  /// Whether passengers can make this trip.
  [[nodiscard]] bool trip_works(const Legs& legs) const;

  template <typename... Values>
  void violation(std::string_view rule, fmt::format_string<Values...> message, Values&&... values) {
    violations_.push_back({std::string(rule), fmt::format(message, std::forward<Values>(values)...)});
  }

  /// A violation that is only reported if it is `past`.
  template <typename... Values>
  void breach(bool past, std::string_view rule, fmt::format_string<Values...> message, Values&&... values) {
    (past ? past_violations_ : violations_)
        .push_back({std::string(rule), fmt::format(message, std::forward<Values>(values)...)});
  }

  void charge(CostPart part, double dollars) { costs_[static_cast<std::size_t>(part)] += dollars; }
  [[nodiscard]] double cost(CostPart part) const { return costs_[static_cast<std::size_t>(part)]; }

  [[nodiscard]] std::vector<Violation> take_violations() { return std::exchange(violations_, {}); }
  [[nodiscard]] Verdict verdict() &&;

 private:
  const Network& network_;
  const Disruption& disruption_;
  const Plan& plan_;
  Table<AircraftId, Legs> rotations_;
  Table<AircraftId, std::vector<Outage>> outages_;
  Time now_;
  Table<FlightId, const Movement*> movements_;
  Table<FlightId, bool> landed_;
  Table<PositionId, Rules> crew_rules_;
  Table<FlightId, bool> fixed_;
  Table<FlightId, FlightId> continued_;  ///< The leg before, in a through flight.
  std::vector<Violation> violations_;
  std::vector<Violation> past_violations_;
  std::array<double, kCostPartNames.size()> costs_{};
};

// One leg or crew at a time, which `validate` also applies to the schedule.
void audit_aircraft_leg(Audit& audit, const Aircraft& aircraft, const Legs& rotation, std::size_t leg);
void audit_pairing(Audit& audit, const Crew& crew, const Legs& legs, const Table<FlightId, FlightId>& next_on_aircraft);

// Both problems.
void audit_recorded_movements(Audit& audit);
void audit_diversions(Audit& audit);
void audit_flight_times(Audit& audit);
void audit_rotations(Audit& audit);
void audit_timing_details(Audit& audit);
void audit_crews(Audit& audit);

// The crew problem.
void audit_given_rotations(Audit& audit);
void audit_booked_itineraries(Audit& audit);

// The integrated problem.
void audit_delays_and_capacities(Audit& audit);
void audit_fleet_details(Audit& audit);
void charge_wanted_positions(Audit& audit);
void audit_fleet_costs(Audit& audit);
void audit_passenger_moves(Audit& audit);

// The shares of schedule_objective that are estimates.
[[nodiscard]] double estimated_crew_cost(const Audit& audit);
[[nodiscard]] double estimated_passenger_cost(const Audit& audit);

}  // namespace irops
