#pragma once

#include <limits>
#include <vector>

#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "rulebook/pairings.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {

/// A plan that can be edited, priced by what changed, and put back. A duty that stops being legal
/// is priced as cut back, with call-outs for the rest.
class Draft {
 public:
  // In the units of a `Budget`: to build a draft, and for each of its `steps`.
  static constexpr double kWorkPerFlight = 2e-6;
  static constexpr double kWorkPerStep = 1e-8;

  /// `repair_share` is the part of that last resort that a repair is expected to cost. At 1 the price is the true cost.
  Draft(const Day& day, const RouteMap& routes, const Plan& plan, double repair_share, double tail_change_cost = 0);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  /// Its flights take the tail. Each still needs `place`, unless it is flying and its times suit the aircraft.
  void set_rotation(AircraftId tail, const Legs& legs);
  /// Takes a flight out of the timetable and frees its slots. It stays cancelled unless it is placed again.
  void lift(FlightId flight);
  void place(FlightId flight, Time departure, Time arrival);
  void set_duty(CrewId crew, const Legs& legs);
  void reconsider(ItineraryId itinerary) { passengers_.reconsider(itinerary); }

  /// The change in cost since the last commit, or infinity once that is sure to exceed `most`. Call it once, and then
  /// commit or roll back. It also gives up if passengers would have to save more than `allowance` beyond their delays.
  [[nodiscard]] double price(double most, double allowance = std::numeric_limits<double>::infinity());
  /// A quick estimate of what the new times cost the passengers aboard. Zero once a flight is cancelled or restored.
  [[nodiscard]] double added_delay_cost() const;
  [[nodiscard]] bool timetable_changed() const;
  void commit();
  /// Leaves no trace, not even in the order of a list, so that copies of a draft that try different edits stay equal.
  void roll_back();

  [[nodiscard]] const Day& day() const { return day_; }
  [[nodiscard]] const Timetable& timetable() const { return timetable_; }
  /// As of the last commit.
  [[nodiscard]] const Timetable& committed() const { return committed_; }
  [[nodiscard]] const Legs& rotation(AircraftId tail) const { return rotations_[tail]; }
  [[nodiscard]] FlightId next_on_aircraft(FlightId flight) const { return next_[flight]; }
  [[nodiscard]] FlightId previous_on_aircraft(FlightId flight) const { return previous_[flight]; }
  [[nodiscard]] const std::vector<AircraftId>& ending_at(AirportId airport) const { return ending_at_[airport]; }
  [[nodiscard]] Time latest(FlightId flight) const { return latest_[flight]; }
  [[nodiscard]] const RotationState& end_of(AircraftId tail) const { return ends_[tail]; }
  [[nodiscard]] const CapacityLedger& capacity() const { return capacity_; }
  [[nodiscard]] const PassengerLedger& passengers() const { return passengers_; }
  [[nodiscard]] const std::vector<CrewId>& crews_aboard(FlightId flight) const { return aboard_[flight]; }
  /// Whether the flight flies, and crews aboard can legally fill each position.
  [[nodiscard]] bool has_crew(FlightId flight) const;
  [[nodiscard]] const Legs& duty(CrewId crew) const { return duties_[crew]; }
  [[nodiscard]] double repair_share() const { return repair_share_; }
  [[nodiscard]] double steps() const { return steps_ + passengers_.steps(); }

  /// A legal plan, as of the last commit.
  [[nodiscard]] Plan plan() const;

 private:
  struct DutyCost {
    double cost = 0;
    std::bitset<kMaxCrewLegs> lost;  ///< The legs that fly without it.
  };

  [[nodiscard]] bool is_filled(FlightId flight, PositionId position) const;
  void board(CrewId crew, Legs legs);
  void reprice(FlightId flight);
  [[nodiscard]] RotationState find_end(AircraftId tail) const;
  void touch(FlightId flight);
  void link_rotation(AircraftId tail);
  void move_end(AircraftId tail, const RotationState& end);
  [[nodiscard]] double price_ends();
  [[nodiscard]] double price_crews();
  [[nodiscard]] double flight_cost(FlightId id) const;
  [[nodiscard]] DutyCost crew_cost(CrewId crew) const;
  [[nodiscard]] double position_cost(AirportId airport);

  const Day& day_;
  double repair_share_;
  double tail_change_cost_;
  Timetable timetable_;
  Timetable committed_;
  Table<AircraftId, Legs> rotations_;
  Table<FlightId, FlightId> next_;
  Table<FlightId, FlightId> previous_;
  CapacityLedger capacity_;
  PassengerLedger passengers_;
  Table<CrewId, Legs> duties_;
  Table<FlightId, std::vector<CrewId>> aboard_;
  Table<FlightId, Time> latest_;
  Table<FlightId, double> flight_costs_;  ///< With the turn to it, and its call-out.
  Table<CrewId, DutyCost> crew_costs_;
  Table<AircraftId, RotationState> ends_;
  Table<AirportId, std::vector<AircraftId>> ending_at_;
  Table<AirportId, std::vector<AircraftId>> wanted_at_;  ///< By due time.
  Table<AirportId, double> position_costs_;
  double steps_ = 0;

  // Since the last commit.
  Legs touched_;
  Table<FlightId, bool> is_touched_;
  Legs changed_;  ///< Those of them that passengers can tell have changed.
  std::vector<std::pair<AircraftId, Legs>> old_rotations_;
  std::vector<std::pair<AircraftId, RotationState>> old_ends_;
  std::vector<std::pair<CrewId, Legs>> old_duties_;
  std::vector<std::pair<CrewId, DutyCost>> old_crew_costs_;
  std::vector<std::pair<FlightId, double>> new_flight_costs_;
  Table<FlightId, bool> is_repriced_;
  std::vector<std::pair<AirportId, double>> new_position_costs_;
  std::vector<std::pair<Time, AircraftId>> scratch_standing_;
};

}  // namespace irops
