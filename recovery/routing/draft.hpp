#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "recovery/routing/demand.hpp"
#include "recovery/routing/duties.hpp"

namespace irops::routing {

/// How an edit is judged.
struct Trial {
  double allowance = 0;  ///< It is kept if it adds no more than this to the cost.
  TripSearch search = {};
};

/// A plan for a detailed day that is priced on its true cost as it is edited: see docs/methods.md. It is legal but for
/// missed maintenance and missing crews, which have penalties.
class Draft {
 public:
  /// From as much of `wanted` as can be flown: each flight waits for its aircraft and its slots, and is left out if it
  /// then cannot fly. The setting has to outlive it. `repair_share` is that of `Duties`.
  Draft(const Setting& setting, const Plan& wanted, double repair_share = 1);
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  // Each edit is kept or rolled back, and returns which.

  /// Passengers who lose their trips are seated anew, and others take any seats that it opens.
  bool reroute(std::span<const Reroute> reroutes, bool may_drop, const Trial& trial, branching::Random& random);
  /// Seats these parties anew, as far as they cost anything.
  bool reseat(std::span<const PartyId> parties, const Trial& trial, branching::Random& random);
  /// Gives some of the party the seats of others, who are seated anew.
  bool displace_for(PartyId party, const Trial& trial, branching::Random& random);
  /// Has each empty added flight leave just in time for the aircraft's next, where that costs nothing.
  void time_ferries(branching::Random& random);
  void refresh_demand() { demand_.refresh(bookings_); }

  [[nodiscard]] double cost() const { return rotations_.cost() + duties_.cost() + bookings_.cost(); }
  /// Its crews fly what they can, and no flight names its operator.
  [[nodiscard]] Plan plan() const;
  /// In units of a budget.
  [[nodiscard]] double work() const;

  [[nodiscard]] const Setting& setting() const { return setting_; }
  [[nodiscard]] const Board& board() const { return board_; }
  [[nodiscard]] const Rotations& rotations() const { return rotations_; }
  [[nodiscard]] const Duties& duties() const { return duties_; }
  [[nodiscard]] const Table<PartyId, Travellers>& parties() const { return parties_; }
  [[nodiscard]] const Bookings& bookings() const { return bookings_; }
  [[nodiscard]] const Demand& demand() const { return demand_; }

 private:
  struct Opening {
    double saving = 0;
    PartyId party;
    FlightId flight;
  };

  /// Returns the plan's moves, numbered as the board is.
  std::vector<Move> fly(const Plan& wanted);
  void park_for_maintenance(AircraftId tail);
  /// Lists who could gain by the flight's seats, and returns about the most that they could.
  double find_openings(const Board::Change& change, branching::Random& random);
  bool settle(bool keep);

  const Setting& setting_;
  Table<PartyId, Travellers> parties_;
  Board board_;
  Rotations rotations_;
  std::vector<Move> first_moves_;
  Duties duties_;
  Bookings bookings_;
  Demand demand_;
  std::vector<Opening> openings_;
  double edits_ = 0;
};

}  // namespace irops::routing
