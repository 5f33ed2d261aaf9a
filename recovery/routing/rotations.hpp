#pragma once

#include <span>
#include <vector>

#include "recovery/routing/board.hpp"

namespace irops::routing {

/// One flight of a wanted rotation.
struct Stop {
  FlightId flight;  ///< Not valid for one that is to be added.
  AirportId origin;
  AirportId destination;
  Time hold = kDistantPast;  ///< It leaves as soon as it can, but not before this.
};

/// What an aircraft is to fly after its fixed flights.
struct Reroute {
  AircraftId tail;
  std::vector<Stop> stops;
};

/// The aircraft's rotations on a board, and what they cost. They are legal, but for maintenance, which has a penalty.
class Rotations {
 public:
  /// With the fixed flights alone. The setting and the board have to outlive it.
  Rotations(const Setting& setting, Board& board);

  /// Gives the aircraft these rotations, in turn. A flight that cannot fly is left out if `may_drop`, with those that
  /// then do not connect. False if that fails, after which the caller rolls back.
  [[nodiscard]] bool apply(std::span<const Reroute> reroutes, bool may_drop);
  /// The same for all aircraft, where the flights that have their slots at their holds keep them.
  void start_from(std::span<const Reroute> reroutes);
  void commit();
  void roll_back();

  /// Of flights, changes, positions and missed maintenance.
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] const Legs& legs(AircraftId tail) const { return aircraft_[tail].legs; }
  /// How many of them are fixed.
  [[nodiscard]] int fixed_legs(AircraftId tail) const { return fixed_legs_[tail]; }
  [[nodiscard]] Stop stop(FlightId id) const {
    return {id, board_.terms()[id].origin, board_.terms()[id].destination, holds_[id]};
  }
  /// Its rotation as it is.
  void describe(AircraftId tail, Reroute& reroute) const;
  /// Where the aircraft is after so many legs, and since when.
  [[nodiscard]] RotationEnd after(AircraftId tail, int legs) const;
  [[nodiscard]] const Table<FlightId, FlightId>& next_on_aircraft() const { return next_; }
  [[nodiscard]] bool misses_maintenance(AircraftId tail) const { return aircraft_[tail].shortfall > 0; }
  [[nodiscard]] double position_cost(AirportId airport, FamilyId family) const { return places_[airport][family].cost; }
  /// Flights taken up so far, as a measure of work.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  struct Flown {
    Legs legs;
    RotationEnd end;
    double cost = 0;  ///< Of its turns, holds, maintenance and end.
    double shortfall = 0;
  };
  struct Place {
    std::vector<RotationEnd> ends;
    double cost = 0;
  };

  /// When the aircraft can leave on the flight after its first `legs`.
  [[nodiscard]] Time ready(AircraftId tail, int legs, const FlightTerms& flight) const;
  [[nodiscard]] Time first_departure(AircraftId tail, FlightId id, Time not_before) const;
  [[nodiscard]] bool append(AircraftId tail, const Stop& stop);
  [[nodiscard]] bool keeps_through_flight(FlightId id) const;
  void save(AircraftId tail);
  void set_hold(FlightId id, Time hold);
  void link(AircraftId tail);
  void price(AircraftId tail);
  void move_end(const RotationEnd& from, const RotationEnd& to);
  void price_place(AirportId airport, FamilyId family);
  void recount();
  void drop_needless_holds(AircraftId tail);

  const Setting& setting_;
  Board& board_;
  Table<AircraftId, Flown> aircraft_;
  Table<AircraftId, int> fixed_legs_;
  Table<FlightId, Time> holds_;
  Table<FlightId, FlightId> next_;
  Table<FlightId, int> placed_in_;  ///< The number of the last edit that has the flight among its stops.
  Table<AirportId, Table<FamilyId, Place>> places_;
  double cost_ = 0;
  double steps_ = 0;
  int edit_ = 0;

  // Since the last commit. `saved_` keeps its vectors for the next edit, so only the first `saved_count_` count.
  std::vector<Flown> saved_;
  std::size_t saved_count_ = 0;
  std::vector<std::pair<FlightId, Time>> saved_holds_;
  std::vector<std::pair<Place*, double>> saved_places_;
  double committed_cost_ = 0;
};

}  // namespace irops::routing
