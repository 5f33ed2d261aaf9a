#pragma once

#include <vector>

#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "rulebook/positions.hpp"

namespace irops {

/// A plan of the integrated problem that can be edited, priced by what changed, and put back. Duties keep their
/// flights; one that stops being legal is priced as cut back, with call-outs for the rest.
class Draft {
 public:
  /// `repair_share` is the part of that last resort that a repair is expected to cost. At 1 the price is the true cost.
  Draft(const Day& day, const RouteMap& routes, const Plan& plan, double repair_share, double tail_change_cost = 0);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  /// Its flights take the tail. Each still needs `place`, unless it is flying and its times suit the aircraft.
  void set_rotation(AircraftId tail, const Legs& legs);
  /// Takes a flight out of the timetable and frees its slots. It stays cancelled unless it is placed again.
  void lift(FlightId flight);
  void place(FlightId flight, Time departure, Time arrival);
  void reconsider(ItineraryId itinerary) { passengers_.reconsider(itinerary); }

  /// The change in cost since the last commit, or infinity once that is sure to exceed `most`. Call it once, and then
  /// commit or roll back.
  [[nodiscard]] double price(double most);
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
  [[nodiscard]] const CapacityLedger& capacity() const { return capacity_; }
  [[nodiscard]] const PassengerLedger& passengers() const { return passengers_; }
  [[nodiscard]] const std::vector<CrewId>& crews_aboard(FlightId flight) const { return aboard_[flight]; }
  [[nodiscard]] const Legs& duty(CrewId crew) const { return duties_[crew]; }
  [[nodiscard]] double repair_share() const { return repair_share_; }
  [[nodiscard]] double steps() const { return steps_ + passengers_.steps(); }

  /// A legal plan, as of the last commit.
  [[nodiscard]] Plan plan() const;

 private:
  void touch(FlightId flight);
  void link_rotation(AircraftId tail);
  void move_end(AircraftId tail, DayEnd end);
  [[nodiscard]] double price_ends();
  [[nodiscard]] double price_crews();
  [[nodiscard]] double flight_cost(FlightId flight, const FlightPlan& plan) const;
  [[nodiscard]] double crew_cost(CrewId crew);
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
  Table<FlightId, CrewId> operator_;
  Table<CrewId, double> crew_costs_;
  Table<AircraftId, DayEnd> ends_;
  Table<AirportId, std::vector<AircraftId>> ending_at_;
  Table<AirportId, std::vector<AircraftId>> wanted_at_;  ///< By due time.
  Table<AirportId, double> position_costs_;
  double steps_ = 0;

  // Since the last commit.
  Legs touched_;
  Table<FlightId, bool> is_touched_;
  Legs changed_;  ///< Those of them that passengers can tell have changed.
  std::vector<std::pair<AircraftId, Legs>> old_rotations_;
  std::vector<std::pair<AircraftId, DayEnd>> old_ends_;
  std::vector<std::pair<CrewId, double>> new_crew_costs_;
  std::vector<std::pair<AirportId, double>> new_position_costs_;
  Legs scratch_legs_;
  std::vector<std::pair<Time, AircraftId>> scratch_standing_;
};

}  // namespace irops
