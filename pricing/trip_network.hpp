#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

/// The ways that passengers could travel before the flights' times are known. Each flight's window is cut into nodes.
/// A node may be boarded until its end and lands as if it left at its start, so no real trip costs less than its path.
class TripNetwork {
 public:
  struct Node {
    FlightId flight;
    Time from;
    Time until;
    Time arrival;
  };

  explicit TripNetwork(const Day& day);

  /// By flight, and then by time.
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] int first_node(FlightId flight) const { return first_nodes_[flight.index()]; }
  [[nodiscard]] std::span<const Node> nodes_of(FlightId flight) const {
    return std::span(nodes_).subspan(first_node(flight), first_nodes_[flight.index() + 1] - first_node(flight));
  }

 private:
  friend class RelaxedTripSearch;

  /// A node on its origin's timeline. The timelines lie one after the other, and each ends with a place for no node.
  struct Place {
    int node = -1;
    Time until = kDistantFuture;
    Time arrival;
    AirportId destination;
    int onward = 0;  ///< The first place at its destination that can be reached from it.
  };

  void cut_window(const Day& day, FlightId flight);
  [[nodiscard]] int first_place(AirportId airport, Time ready) const;

  std::vector<Node> nodes_;
  std::vector<int> first_nodes_;
  std::vector<Place> places_;
  std::vector<int> first_places_;  ///< By airport.
  std::vector<int> latest_first_;
};

/// Finds the cheapest paths in a `TripNetwork` for a group of passengers. A backward pass for its destination gives
/// bounds, and a depth-first search under them applies the limit on legs and the true cost of delay. One object serves
/// one thread.
class alignas(64) RelaxedTripSearch {
 public:
  struct Query {
    const Itinerary* booked = nullptr;
    int passengers = 1;
    double stranding = 0;  ///< The value of a passenger with no path.
    /// If given, no more passengers than this land on each flight, and none on the booked one.
    const Table<FlightId, int>* room = nullptr;
  };
  struct Path {
    double value = 0;  ///< For one passenger: the charges and the delay.
    int passengers = 0;
    std::vector<int> nodes;
  };
  struct Answer {
    double least = 0;         ///< No choice of paths has a lower total value.
    std::vector<Path> paths;  ///< Cheapest first. The other passengers are stranded.
  };

  RelaxedTripSearch(const Day& day, const TripNetwork& network);

  /// `charges` are by node, and none is negative. They have to outlive the searches.
  void prepare(AirportId destination, std::span<const double> charges);
  /// No path of the itinerary, which ends at the prepared destination, has a lower value.
  [[nodiscard]] double least_value(const Itinerary& booked);
  [[nodiscard]] Answer run(const Query& query);
  [[nodiscard]] std::int64_t steps() const { return steps_; }

 private:
  /// Of the rest of a trip, from a place or any later one on its timeline.
  struct Bounds {
    /// With at most one leg, two, and any number. Delay counts from a fixed time, and so may be negative.
    std::array<double, 3> with_delay;
    double charges;
  };

  struct Visit {
    int place = 0;
    int legs = 0;
    double spent = 0;
  };

  [[nodiscard]] double bound(int place, int legs) const;
  [[nodiscard]] int start(const Itinerary& booked);
  [[nodiscard]] bool is_new(AirportId airport, Visit visit);
  void search(int first, double spent);
  void keep(int last, double value);

  const Day& day_;
  const TripNetwork& network_;
  double rate_;
  AirportId destination_;
  std::span<const double> charges_;
  std::vector<Bounds> bounds_;
  Query query_;
  double delay_until_due_ = 0;
  int most_legs_ = 0;
  std::vector<int> path_;
  Table<AirportId, std::vector<Visit>> visits_;
  std::vector<Path> paths_;  ///< Each with all the room on its last flight.
  double cutoff_ = 0;        ///< The value of the last passenger to be placed.
  std::int64_t steps_ = 0;
  std::int64_t most_steps_ = 0;
};

}  // namespace irops
