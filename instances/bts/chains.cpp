#include "instances/bts/chains.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "instances/schedules/derived_fleet.hpp"

namespace irops::bts {
namespace {

struct RealChains {
  Table<FlightId, FlightId> next;  ///< The next flight of the same real tail.
  Table<FlightId, bool> is_first;
};

RealChains real_chains(const RealTails& tails) {
  RealChains chains{Table<FlightId, FlightId>(tails.size()), Table<FlightId, bool>(tails.size(), false)};
  std::map<std::string_view, FlightId> latest;
  for (const FlightId flight : tails.ids()) {
    if (tails[flight].empty()) {
      continue;
    }
    const FlightId before = std::exchange(latest[tails[flight]], flight);
    chains.is_first[flight] = !before.valid();
    if (before.valid()) {
      chains.next[before] = flight;
    }
  }
  return chains;
}

/// Goes through the day in order, and gives each flight the best aircraft on the ground.
class Chainer {
 public:
  Chainer(Network& network, const RealTails& tails)
      : network_(network),
        tails_(tails),
        real_(real_chains(tails)),
        parked_(network.airports.size()),
        spares_(shortfalls()) {}

  void chain_all() {
    for (const FlightId id : network_.flights.ids()) {
      Flight& flight = network_.flights[id];
      flight.tail = real_.is_first[id] ? add_aircraft(tails_[id]) : take_aircraft(id);
      const Time ready = ready_after(flight);
      const FlightId next = real_.next[id];
      const bool follows = next.valid() && network_.flights[next].origin == flight.destination &&
                           network_.flights[next].departure >= ready;
      parked_[flight.destination].push_back({flight.tail, ready, follows ? next : FlightId()});
    }
  }

 private:
  struct Parked {
    AircraftId tail;
    Time ready;
    FlightId wanted_for;  ///< The flight that really came next, if it can.
  };

  enum class Fit { own_tail, came_before, idle, wanted_later, not_ready };

  [[nodiscard]] Time ready_after(const Flight& flight) const {
    return flight.arrival + network_.turn(flight.destination);
  }

  /// The fewest aircraft that each airport needs besides the real tails.
  [[nodiscard]] Table<AirportId, int> shortfalls() const {
    std::vector<std::tuple<Time, bool, AirportId>> events;
    for (const FlightId id : network_.flights.ids()) {
      const Flight& flight = network_.flights[id];
      events.emplace_back(ready_after(flight), false, flight.destination);
      if (!real_.is_first[id]) {
        events.emplace_back(flight.departure, true, flight.origin);
      }
    }
    std::ranges::sort(events);
    Table<AirportId, int> lacking(network_.airports.size());
    Table<AirportId, int> most_lacking(network_.airports.size());
    for (const auto& [time, leaves, airport] : events) {
      lacking[airport] += leaves ? 1 : -1;
      most_lacking[airport] = std::max(most_lacking[airport], lacking[airport]);
    }
    return most_lacking;
  }

  [[nodiscard]] Fit fit(const Parked& parked, FlightId flight) const {
    if (parked.ready > network_.flights[flight].departure) {
      return Fit::not_ready;
    }
    if (network_.aircraft[parked.tail].name == tails_[flight]) {
      return Fit::own_tail;
    }
    if (parked.wanted_for == flight) {
      return Fit::came_before;
    }
    return parked.wanted_for < flight ? Fit::idle : Fit::wanted_later;
  }

  AircraftId take_aircraft(FlightId flight) {
    const AirportId airport = network_.flights[flight].origin;
    std::vector<Parked>& parked = parked_[airport];
    // Of the aircraft that other flights want, the one wanted last leaves most time to find another.
    const auto best = std::ranges::min_element(parked, {}, [&](const Parked& candidate) {
      return std::pair(fit(candidate, flight), -candidate.wanted_for.index());
    });
    const Fit found = best == parked.end() ? Fit::not_ready : fit(*best, flight);
    if (found == Fit::not_ready || (found == Fit::wanted_later && spares_[airport] > 0)) {
      --spares_[airport];
      return add_aircraft(fmt::format("{}T{:03}", kMadeUp, ++made_up_));
    }
    const AircraftId tail = best->tail;
    parked.erase(best);
    return tail;
  }

  AircraftId add_aircraft(const std::string& name) {
    Aircraft aircraft;
    aircraft.name = name;
    return network_.aircraft.add(std::move(aircraft));
  }

  Network& network_;
  const RealTails& tails_;
  RealChains real_;
  Table<AirportId, std::vector<Parked>> parked_;
  Table<AirportId, int> spares_;
  int made_up_ = 0;
};

}  // namespace

Minutes usual_shortest_turn(const Network& network, const RealTails& tails) {
  constexpr Minutes kShortest{10};
  constexpr Minutes kStep{5};
  constexpr std::size_t kTurnsPerException = 50;  // Swaps on the day leave a few turns that nobody planned.
  const Minutes longest = Rules().turn_minutes;
  const RealChains real = real_chains(tails);
  std::vector<Minutes> turns;
  for (const FlightId id : tails.ids()) {
    if (const FlightId next = real.next[id];
        next.valid() && network.flights[next].origin == network.flights[id].destination) {
      turns.push_back(network.flights[next].departure - network.flights[id].arrival);
    }
  }
  std::erase_if(turns, [&](Minutes turn) { return turn < kShortest; });
  std::ranges::sort(turns);
  return turns.empty() ? longest : std::min(longest, turns[turns.size() / kTurnsPerException] / kStep * kStep);
}

void chain_flights(Network& network, const RealTails& tails) {
  Chainer(network, tails).chain_all();
}

}  // namespace irops::bts
