#include "instances/generator/passengers.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "instances/generator/geography.hpp"
#include "instances/generator/random.hpp"

namespace irops {
namespace generator {
namespace {

constexpr int kLeastLoadPercent = 65;
constexpr int kMostLoadPercent = 95;
/// Beyond the least connection time, the longest wait that anyone books.
constexpr Minutes kLongestLayover{150};
/// Not all of them lead anywhere useful; this gives a flight three or four connections.
constexpr std::size_t kConnectionsTried = 10;
constexpr int kPartiesPerFlight = 4;
constexpr int kThirdLegPercent = 5;

/// A flight's passengers who have no itinerary yet.
struct Load {
  int unbooked = 0;
  int may_continue = 0;
  int may_join = 0;
};

class Booker {
 public:
  Booker(Network& network, std::uint64_t seed, int connecting_percent)
      : network_(network), random_(seed, Stream::passengers), departures_(departures_by_airport(network)) {
    for (const Flight& flight : network.flights) {
      const int load = network.aircraft[flight.tail].seats * random_.between(kLeastLoadPercent, kMostLoadPercent) / 100;
      loads_.add({load, load * connecting_percent / 100, load * connecting_percent / 100});
    }
  }

  void book_all() {
    for (const FlightId flight : flights_by_departure(network_)) {
      book_connections_from(flight);
      // Every flight that feeds this one left earlier, so those who are left fly non-stop.
      book({flight}, loads_[flight].unbooked);
    }
  }

 private:
  void book_connections_from(FlightId first) {
    const int largest_party = 1 + 2 * loads_[first].may_continue / kPartiesPerFlight;
    for (const FlightId second : random_.some_of(onward_flights(first), kConnectionsTried)) {
      Legs trip = {first, second};
      if (random_.chance(kThirdLegPercent)) {
        for (const FlightId third : random_.some_of(onward_flights(second), 1)) {
          trip.push_back(third);
        }
      }
      if (std::ssize(trip) <= network_.rules.max_itinerary_legs && is_direct_enough(trip)) {
        book(trip, std::min(random_.between(1, largest_party), room_on(trip)));
      }
    }
  }

  [[nodiscard]] Legs onward_flights(FlightId inbound) const {
    const Legs& departures = departures_[network_.flights[inbound].destination];
    const auto first_from = [&](Time time) {
      return std::partition_point(departures.begin(), departures.end(),
                                  [&](FlightId flight) { return network_.flights[flight].departure < time; });
    };
    const Time ready = network_.flights[inbound].arrival + network_.rules.passenger_connection_minutes;
    return {first_from(ready), first_from(ready + kLongestLayover)};
  }

  /// No airport comes twice, and the way is at most about half as long again as a straight line.
  [[nodiscard]] bool is_direct_enough(const Legs& trip) const {
    constexpr int kFreeDetourKm = 400;
    std::vector<AirportId> stops = {network_.flights[trip.front()].origin};
    int flown_km = 0;
    for (const FlightId flight : trip) {
      const AirportId next = network_.flights[flight].destination;
      if (std::find(stops.begin(), stops.end(), next) != stops.end()) {
        return false;
      }
      flown_km += distance_km(network_.airports[stops.back()], network_.airports[next]).value_or(0);
      stops.push_back(next);
    }
    const std::optional<int> direct_km = distance_km(network_.airports[stops.front()], network_.airports[stops.back()]);
    return !direct_km || flown_km <= *direct_km * 3 / 2 + kFreeDetourKm;
  }

  [[nodiscard]] int room_on(const Legs& trip) const {
    int room = loads_[trip.front()].unbooked;
    for (std::size_t leg = 1; leg < trip.size(); ++leg) {
      room =
          std::min({room, loads_[trip[leg - 1]].may_continue, loads_[trip[leg]].may_join, loads_[trip[leg]].unbooked});
    }
    return room;
  }

  void book(const Legs& trip, int passengers) {
    if (passengers <= 0) {
      return;
    }
    for (const FlightId flight : trip) {
      loads_[flight].unbooked -= passengers;
      loads_[flight].may_continue -= flight == trip.back() ? 0 : passengers;
      loads_[flight].may_join -= flight == trip.front() ? 0 : passengers;
    }
    network_.itineraries.add({fmt::format("P{:05}", network_.itineraries.size() + 1), passengers, trip});
  }

  Network& network_;
  Random random_;
  Table<AirportId, Legs> departures_;
  Table<FlightId, Load> loads_;
};

}  // namespace
}  // namespace generator

void add_itineraries(Network& network, std::uint64_t seed, int connecting_percent) {
  generator::Booker(network, seed, connecting_percent).book_all();
}

}  // namespace irops
