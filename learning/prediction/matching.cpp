#include "learning/prediction/matching.hpp"

#include <algorithm>
#include <map>

#include "instances/time_zone.hpp"

namespace irops::learning {
namespace {

constexpr double kLeastShareOfSameNetwork = 0.8;
/// A flight that keeps its name may have moved with the clocks, and a little more.
constexpr Minutes kMostMoveWithName{90};
constexpr Minutes kMostMoveWithoutName{20};

}  // namespace

Table<FlightId, KnownFlight> known_flights(const Network& network) {
  Table<FlightId, KnownFlight> flights;
  for (const Flight& flight : network.flights) {
    flights.add({flight.name, network.airports[flight.origin].name, network.airports[flight.destination].name,
                 time_of_day(LocalTime{flight.departure.time_since_epoch()})});
  }
  return flights;
}

Match::Match(const RecoveryModel& model, const Network& network) : in_network(model.flights.size()) {
  const Table<FlightId, KnownFlight> present = known_flights(network);
  std::map<std::pair<std::string_view, std::string_view>, Legs> unmatched;
  for (const FlightId flight : present.ids()) {
    unmatched[{present[flight].origin, present[flight].destination}].push_back(flight);
  }
  for (const bool by_name : {true, false}) {
    for (const FlightId id : model.flights.ids()) {
      const KnownFlight& known = model.flights[id];
      const auto move = [&](FlightId flight) {
        const Minutes apart = std::chrono::abs(present[flight].time_of_day - known.time_of_day) % kDay;
        return by_name && present[flight].name != known.name ? kDay : std::min(apart, kDay - apart);
      };
      Legs& on_route = unmatched[{known.origin, known.destination}];
      const auto nearest = std::ranges::min_element(on_route, {}, move);
      if (!in_network[id].valid() && nearest != on_route.end() &&
          move(*nearest) <= (by_name ? kMostMoveWithName : kMostMoveWithoutName)) {
        in_network[id] = *nearest;
        on_route.erase(nearest);
        ++share;
      }
    }
  }
  share /= static_cast<double>(std::max({model.flights.size(), present.size(), std::size_t{1}}));
}

bool Match::same_network() const {
  return share >= kLeastShareOfSameNetwork;
}

}  // namespace irops::learning
