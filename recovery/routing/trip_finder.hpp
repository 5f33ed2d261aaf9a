#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "recovery/routing/board.hpp"
#include "recovery/routing/party.hpp"

namespace irops::routing {

/// The seats left on each flight. They are negative where it is overbooked.
using FreeSeats = Table<FlightId, ByCabin<int>>;

inline constexpr double kNoTrip = std::numeric_limits<double>::infinity();

struct Offer {
  Trip trip;
  double cost = kNoTrip;  ///< For each passenger.
};

struct TripSearch {
  int most_legs = 3;
  /// A trip with a further leg has to land this much sooner. That saves seats where they are scarce.
  Minutes toll{0};
  /// If not 0, it picks about half the flights, whose passengers may be displaced.
  std::uint32_t displacing = 0;
};

/// Finds and prices trips on a board's flights, in rounds of one leg each.
class TripFinder {
 public:
  /// All three have to outlive it.
  TripFinder(const Setting& setting, const Board& board, const FreeSeats& free);

  /// For each passenger, whatever the seats. `kNoTrip` if it does not work.
  [[nodiscard]] double price(const Travellers& party, const Trip& trip) const;
  /// How many more can take it.
  [[nodiscard]] int seats(const Trip& trip) const;
  /// The booking, or the earliest trip with or without downgrades, whichever has a seat and costs least.
  [[nodiscard]] Offer best(const Travellers& party, const TripSearch& search);
  /// The same among those that take `flight`, and at most one leg before it and one after.
  [[nodiscard]] Offer best_through(const Travellers& party, FlightId flight);
  /// Routes looked at so far, as a measure of work.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  struct Label {
    AirportId airport;
    Time ready;
    FlightId flight = {};
    int parent = -1;
  };

  [[nodiscard]] bool has_seat(FlightId flight, Cabin cabin) const;
  [[nodiscard]] bool admits(const Travellers& party, FlightId flight) const;
  void add_leg(const Travellers& party, FlightId flight, Trip& trip) const;
  /// The first flight with a seat that leaves from `ready` on, unless it lands after `latest`.
  [[nodiscard]] const Departure* first_flight(const Travellers& party, AirportId origin, AirportId destination,
                                              Time ready, Time latest);
  [[nodiscard]] Offer booking(const Travellers& party) const;
  void extend(const Travellers& party, int label, Time latest, bool last_stop);
  void search_earliest(const Travellers& party, const TripSearch& search, Offer& best);

  const Setting& setting_;
  const Board& board_;
  const FreeSeats& free_;
  Minutes connection_;
  std::vector<Label> labels_;
  Table<AirportId, Time> reached_;
  // Of the search in hand.
  Cabin own_cabin_ = Cabin::economy;
  Cabin lowest_cabin_ = Cabin::economy;
  std::uint32_t displacing_ = 0;
  double steps_ = 0;
};

}  // namespace irops::routing
