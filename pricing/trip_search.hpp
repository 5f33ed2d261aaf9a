#pragma once

#include <limits>
#include <vector>

#include "rulebook/objective.hpp"

namespace irops {

inline constexpr double kNoSeat = std::numeric_limits<double>::infinity();

/// Every airport's flights by destination. It does not depend on the timetable.
class RouteMap {
 public:
  struct Route {
    AirportId destination;
    Legs flights;
  };

  explicit RouteMap(const Network& network);

  [[nodiscard]] const std::vector<Route>& from(AirportId origin) const { return routes_[origin]; }
  /// Null if no flight goes there.
  [[nodiscard]] const Route* between(AirportId origin, AirportId destination) const {
    const int position = positions_[origin][destination];
    return position < 0 ? nullptr : &routes_[origin][position];
  }

 private:
  Table<AirportId, std::vector<Route>> routes_;
  Table<AirportId, Table<AirportId, int>> positions_;
};

struct PricedTrip {
  double value = 0;  ///< For one passenger: rebooking, delay, risk and the seats' duals.
  Legs legs;         ///< Empty if no trip was found.
};

/// Finds the cheapest new trip for an itinerary's passengers, round by round in the number of legs, keeping at each
/// airport the arrivals that no other beats in both time and cost. One object serves one thread.
class TripSearch {
 public:
  TripSearch(const Day& day, const RouteMap& routes);

  /// A trip of at most `most_legs` whose value is under `below`. It begins with the legs already `flown`, and if those
  /// end at the destination they are the trip, whatever its value.
  [[nodiscard]] PricedTrip run(const Timetable& timetable, const Table<FlightId, double>& seat_duals,
                               ItineraryId itinerary, int most_legs, double below, const Legs& flown = {});
  /// The flights looked at so far.
  [[nodiscard]] double steps() const { return steps_; }

 private:
  struct Label {
    AirportId airport;
    Time ready;
    double cost = 0;
    FlightId flight;
    int parent = -1;
    int previous_at_airport = -1;
    bool beaten = false;
  };

  void add_label(Label label, int first_of_round);

  const Day& day_;
  const RouteMap& routes_;
  std::vector<Label> labels_;
  Table<AirportId, int> last_at_airport_;
  double steps_ = 0;
};

}  // namespace irops
