#pragma once

#include <span>
#include <vector>

#include "branching/random.hpp"
#include "recovery/routing/trip_finder.hpp"

namespace irops::routing {

/// Some passengers of a party on one trip.
struct Seating {
  Trip trip;
  int passengers = 0;
  double cost = 0;  ///< For each.
};

/// Where every passenger sits, and what that costs. Changes since the last `commit` can be rolled back.
/// Passengers who are lifted off a trip wait, at no cost, until `seat_waiting` seats or strands them.
class Bookings {
 public:
  /// Everyone waits. All three have to outlive it.
  Bookings(const Setting& setting, const Table<PartyId, Travellers>& parties, const Board& board);

  /// Seats everyone: on their bookings and on the trips of `moves` as far as those work, and otherwise anew.
  void start_from(const std::vector<Move>& moves, branching::Random& random);
  /// Reprices the trips on flights that have changed, and lifts the passengers who cannot stay on them.
  void follow(std::span<const Board::Change> changes, branching::Random& random);
  /// Lifts the party's stranded passengers, and those on dearer trips as far as the rules let them go.
  void lift_dear(PartyId party);
  /// Puts some of the party's dearest passengers on a better trip, and lifts whoever then lacks a seat.
  [[nodiscard]] bool displace_for(PartyId party, TripSearch search, branching::Random& random);
  /// Gives up, and returns false, once the cost passes `limit`.
  [[nodiscard]] bool seat_waiting(const TripSearch& search, double limit, branching::Random& random);
  /// What a trip through the flight would save each of the party's dearest passengers, if there is one.
  [[nodiscard]] double saving_through(PartyId party, FlightId flight);
  /// Moves as many onto such trips as gain by it.
  void move_through(PartyId party, FlightId flight);
  void commit();
  void roll_back();

  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] double cost(PartyId party) const { return seated_[party].cost; }
  /// For one passenger, among those who may be moved.
  [[nodiscard]] double dearest(PartyId party) const { return dearest_[party]; }
  [[nodiscard]] std::span<const Seating> seatings(PartyId party) const { return seated_[party].seatings; }
  /// The parties with a seating on the flight, and those that are booked on it.
  [[nodiscard]] std::span<const PartyId> aboard(FlightId flight) const { return aboard_[flight]; }
  [[nodiscard]] std::span<const PartyId> booked_on(FlightId flight) const { return booked_on_[flight]; }
  [[nodiscard]] const ByCabin<int>& free_seats(FlightId flight) const { return free_[flight]; }
  [[nodiscard]] ByCabin<int> seats_of(FlightId flight, const FlightPlan& plan) const;
  /// Numbered as the board is.
  [[nodiscard]] std::vector<Move> moves() const;
  [[nodiscard]] double steps() const { return steps_ + finder_.steps(); }

 private:
  struct Seated {
    std::vector<Seating> seatings;
    int stranded = 0;
    int waiting = 0;
    double cost = 0;
  };

  [[nodiscard]] bool must_stay(PartyId party, const Seating& seating) const {
    return !setting_.day.rules().bumping && seating.trip == parties_[party].booked;
  }
  Seated& edit(PartyId party);
  void reprice(PartyId party);
  void occupy(const Trip& trip, int passengers);
  void enrol(PartyId party, const Trip& trip, bool aboard);
  /// Of those who wait.
  void seat(PartyId party, const Offer& offer, int passengers);
  void lift(PartyId party, std::size_t seating, int passengers);
  void lift_stranded(PartyId party, int passengers);
  /// Lifts up to `most` of those who cost `dearest`, and returns how many.
  int lift_dearest(PartyId party, int most);
  void review(PartyId party);
  void recall(PartyId party);
  void relieve(FlightId flight, PartyId spared, branching::Random& random);
  void change_seats(FlightId flight, const FlightPlan& before, const FlightPlan& after);
  [[nodiscard]] PartyId party_of(const Move& move) const;
  [[nodiscard]] Move move_of(const Travellers& party, const Trip& trip, int passengers) const;

  const Setting& setting_;
  const Table<PartyId, Travellers>& parties_;
  const Board& board_;
  FreeSeats free_;
  TripFinder finder_;
  Table<PartyId, Seated> seated_;
  Table<PartyId, double> dearest_;
  Table<FlightId, std::vector<PartyId>> aboard_;  ///< Once for each seating.
  Table<FlightId, std::vector<PartyId>> booked_on_;
  std::vector<PartyId> waiting_;
  double cost_ = 0;
  double steps_ = 0;
  std::vector<PartyId> affected_;
  Legs crowded_;
  std::vector<std::pair<double, PartyId>> queue_;

  // Since the last commit. `saved_` keeps its vectors for the next edit, and has one that counts for each of `edited_`.
  std::vector<PartyId> edited_;
  std::vector<Seated> saved_;
  Table<PartyId, char> is_edited_;
  std::vector<std::pair<FlightId, ByCabin<int>>> seat_changes_;
  double committed_cost_ = 0;
};

}  // namespace irops::routing
