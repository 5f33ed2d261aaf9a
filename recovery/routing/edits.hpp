#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "recovery/routing/draft.hpp"

namespace irops::routing {

/// Draws random edits of a draft's rotations. Each splices rotations, and closes any gap with a cancelled flight or an
/// added one.
class Edits {
 public:
  /// Both have to outlive it.
  Edits(const Draft& draft, branching::Random& random);

  /// Empty if the draw came to nothing. It holds until the next call.
  [[nodiscard]] std::span<const Reroute> draw();
  /// Whether the last edit leaves out the flights that it cannot fly.
  [[nodiscard]] bool may_drop() const { return may_drop_; }
  [[nodiscard]] std::size_t open_flights() const { return open_.size(); }

 private:
  /// A place in a rotation: after so many legs.
  struct Cut {
    AircraftId tail;
    int legs = 0;
  };

  // The kinds of edit. Each returns whether it made one.
  bool exchange(FlightId id);
  bool cancel(FlightId id);
  bool retime(FlightId id);
  bool take_slot(FlightId id);
  bool replace_by_added(FlightId id);
  bool restore(FlightId id);
  bool add_for_demand();
  bool reposition();
  bool send_to_maintenance(AircraftId tail);
  bool insert(std::span<const Stop> stops, Time departure);
  /// Delays or cancels a flight that has the slots which one on this route would need.
  void make_room(AirportId origin, AirportId destination, Time departure, Time arrival);
  void give_way(FlightId id, Minutes wait);

  [[nodiscard]] bool chance(double probability) { return branching::draw_fraction(random_) < probability; }
  [[nodiscard]] int below(std::size_t count) { return branching::draw_below(random_, count); }
  [[nodiscard]] Minutes slack();
  [[nodiscard]] FlightId draw_flight();
  [[nodiscard]] Time hold_for_connection(FlightId id);

  [[nodiscard]] Cut before(FlightId id) const;
  [[nodiscard]] int length(AircraftId tail) const { return static_cast<int>(rotations_.legs(tail).size()); }
  [[nodiscard]] AirportId airport(Cut cut) const { return rotations_.after(cut.tail, cut.legs).airport; }
  [[nodiscard]] Time ready(Cut cut) const;
  /// When the next flight could leave at the earliest, or the distant future if there is none.
  [[nodiscard]] Time wanted(Cut cut) const;
  [[nodiscard]] Time leaves(Cut cut) const;
  /// The cut of the aircraft's rotation in which it is on the ground at that time, or next is.
  [[nodiscard]] Cut cut_at(AircraftId tail, Time time) const;
  /// Another aircraft that is at the airport by `by`, and does not leave before `until`.
  [[nodiscard]] std::optional<Cut> find_aircraft(std::span<const AircraftId> tails, AirportId place, Time by,
                                                 Time until);
  [[nodiscard]] std::span<const AircraftId> candidates(FamilyId family, double chance_of_any);
  [[nodiscard]] bool is_in_edit(AircraftId tail) const;

  /// A new rotation for the aircraft, with its legs up to the cut.
  Reroute& begin(Cut cut);
  void copy(Reroute& reroute, Cut from, int to);
  void bridge(Reroute& reroute, AirportId destination, Time by);
  /// Goes on with a rotation from the cut to its end.
  void finish(Reroute& reroute, Cut from);
  [[nodiscard]] FlightId cancelled_on(const Reroute& reroute, AirportId origin, AirportId destination, Time from,
                                      Time by);

  const Draft& draft_;
  const Setting& setting_;
  const Board& board_;
  const Rotations& rotations_;
  branching::Random& random_;
  Legs open_;
  std::vector<AircraftId> fleet_;  ///< Those that may be rerouted.
  Table<FamilyId, std::vector<AircraftId>> families_;
  std::vector<AircraftId> maintained_;
  std::vector<std::pair<AirportId, FamilyId>> places_;
  RouteTable<Legs> scheduled_;
  Table<FlightId, FlightId> planned_next_;
  std::array<Reroute, 4> reroutes_;
  std::size_t count_ = 0;
  bool may_drop_ = false;
};

}  // namespace irops::routing
