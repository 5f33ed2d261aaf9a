#pragma once

#include <vector>

#include "pricing/trip_search.hpp"

namespace irops {

/// Who sits where, kept legal and priced while a timetable changes. Booked passengers keep their seats unless the
/// aircraft is too small for them; the displaced take the best seats that are left, first come first served.
/// The crew problem counts no seats and rebooks nobody.
class PassengerLedger {
 public:
  /// It watches `timetable`. Of `moves`, it keeps the rebookings that still work and fit.
  PassengerLedger(const Day& day, const RouteMap& routes, const Timetable& timetable, const std::vector<Move>& moves);

  /// Catches up with changes to these flights, and returns the change in cost since the last commit. It gives up and
  /// returns infinity once that is sure to exceed `most`.
  double update(const Legs& changed, double most);
  /// Has the next update look for new trips for an itinerary's displaced passengers.
  void reconsider(ItineraryId itinerary);
  void commit();
  /// Call it after the timetable has been put back.
  void roll_back(const Legs& changed);

  [[nodiscard]] bool works(ItineraryId itinerary) const { return states_[itinerary].works; }
  [[nodiscard]] int displaced(ItineraryId itinerary) const {
    return day_.network().itineraries[itinerary].passengers - states_[itinerary].staying;
  }
  [[nodiscard]] int displaced(ItineraryId itinerary, const Party& party) const;
  [[nodiscard]] int aboard(FlightId flight) const { return cabins_[flight].aboard; }
  /// The seats that booked passengers leave free.
  [[nodiscard]] int spare_seats(FlightId flight) const { return cabins_[flight].seats - cabins_[flight].staying; }
  [[nodiscard]] double cost() const;
  [[nodiscard]] std::vector<Move> moves() const;
  [[nodiscard]] double steps() const { return search_.steps() + steps_; }

 private:
  struct Rebooking {
    int passengers = 0;
    Legs legs;
  };
  struct State {
    bool works = false;
    int staying = 0;
    std::vector<Rebooking> rebookings;
  };
  struct Cabin {
    int seats = 0;
    int booked = 0;  ///< On working itineraries, whether they fit or not.
    int staying = 0;
    int aboard = 0;
    std::vector<ItineraryId> guests;  ///< In order, once for each rebooking aboard.
  };

  [[nodiscard]] bool rebooks() const { return day_.problem() == Problem::integrated; }
  template <typename Change>
  void edit(ItineraryId itinerary, const Change& change);
  void seat(ItineraryId id, int sign);
  void read_seats(FlightId flight);
  void review(ItineraryId id);
  void readmit_bumped(FlightId flight);
  void make_room(FlightId flight);
  void make_room_everywhere();
  void rebook(ItineraryId id);
  void rebook(ItineraryId id, const Party& party);
  void reprice(ItineraryId id);
  [[nodiscard]] bool suits(ItineraryId itinerary, const Legs& legs) const;
  [[nodiscard]] int free_seats(const Legs& legs) const;
  [[nodiscard]] int unplaced(ItineraryId itinerary) const;
  [[nodiscard]] int unplaced(ItineraryId itinerary, const Party& party) const;
  /// Those whom the rules keep on their itinerary, though they are no longer where it needs them.
  [[nodiscard]] int misplaced(ItineraryId itinerary) const {
    return std::max(0, states_[itinerary].staying - day_.may_stay(itinerary));
  }

  const Day& day_;
  const Timetable& timetable_;
  TripSearch search_;
  Table<ItineraryId, State> states_;
  Table<ItineraryId, double> costs_;
  Table<FlightId, Cabin> cabins_;
  Table<FlightId, double> seat_duals_;  ///< Nothing, or kNoSeat.
  double steps_ = 0;

  // Since the last commit.
  double change_ = 0;
  std::vector<std::pair<ItineraryId, double>> old_costs_;
  std::vector<std::pair<ItineraryId, State>> old_states_;
  Table<ItineraryId, bool> edited_;
  Legs maybe_overfull_;
  Legs fewer_booked_;
  std::vector<ItineraryId> scratch_;
};

/// The plan with legal moves: its own as far as they work, and the best seats that are left for the rest.
[[nodiscard]] Plan with_passengers_seated(const Day& day, const RouteMap& routes, Plan plan);

}  // namespace irops
