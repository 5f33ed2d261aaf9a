#include "recovery/local_search/parking.hpp"

#include <limits>
#include <queue>

#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// A crew that is left too little time to change aircraft delays its flight or is replaced, at about this much pay.
constexpr Minutes kBrokenTurnInPay{60};

/// An aircraft's time on the ground before the leg at `position` of its rotation, or after its last.
struct Stop {
  AircraftId tail;
  int position = 0;
  AirportId airport;
  Time landed;
  Time ready;
  Time leaves = kDistantFuture;
  double swap_cost = 0;  ///< Of giving the rest of the rotation to another aircraft.
};

class Parking {
 public:
  Parking(const Day& day, const Timetable& timetable, Table<AircraftId, Legs>& rotations)
      : day_(day), rotations_(rotations), at_airport_(day.network().airports.size()) {
    for (const AircraftId tail : rotations.ids()) {
      for (int position = 0; position <= std::ssize(rotations[tail]); ++position) {
        add_stop(timetable, tail, position);
      }
    }
  }

  /// Dijkstra's algorithm, over the stops that the aircraft could leave from.
  void park(const Outage& outage) {
    std::vector<double> costs(stops_.size(), std::numeric_limits<double>::infinity());
    std::vector<int> parents(stops_.size(), -1);
    std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>> queue;
    const auto reach = [&](int stop, int parent, double cost) {
      if (cost < costs[stop]) {
        costs[stop] = cost;
        parents[stop] = parent;
        queue.emplace(cost, stop);
      }
    };
    reach(static_cast<int>(std::ranges::find(stops_, outage.tail, &Stop::tail) - stops_.begin()), -1, 0);
    std::pair<double, int> best{std::numeric_limits<double>::infinity(), -1};
    for (; !queue.empty() && queue.top().first < best.first;) {
      const auto [cost, index] = queue.top();
      queue.pop();
      const Stop& stop = stops_[index];
      if (cost > costs[index]) {
        continue;
      }
      best = std::min(best, {cost + cost_of_waiting(stop, outage.to), index});
      if (stop.leaves != kDistantFuture && stops_[index + 1].landed <= outage.from) {
        reach(index + 1, index, cost);
      }
      for (const int other : may_swap(stop) ? std::span(at_airport_[stop.airport]) : std::span<int>{}) {
        if (const Stop& next = stops_[other];
            stop.ready <= next.leaves && next.ready <= stop.leaves && may_swap(next) && next.landed <= outage.from &&
            family_of(next) == family_of(stop) && !passes_through(next.tail, index, parents)) {
          reach(other, index, cost + stop.swap_cost + next.swap_cost);
        }
      }
    }
    // From the last swap back, so that the earlier ones still find their rotations whole.
    for (int stop = best.second; parents[stop] >= 0; stop = parents[stop]) {
      if (stops_[stop].tail != stops_[parents[stop]].tail) {
        exchange(stops_[stop], stops_[parents[stop]]);
      }
    }
  }

 private:
  void add_stop(const Timetable& timetable, AircraftId tail, int position) {
    const Legs& legs = rotations_[tail];
    const RotationState state(day_, timetable, tail, position > 0 ? legs[position - 1] : FlightId{});
    Stop stop{tail, position, state.airport(), state.landed(), state.ready()};
    if (position < std::ssize(legs)) {
      const FlightPlan& next = timetable[legs[position]];
      const bool tight = position > 0 && next.crew.valid() && timetable[legs[position - 1]].crew == next.crew &&
                         next.departure < stop.landed + day_.crew_connection(false);
      const ChangePrices& prices = day_.steering().prices;
      stop.leaves = next.departure;
      stop.swap_cost = 1 + prices.turn + prices.tail * static_cast<double>(std::ssize(legs) - position) +
                       (tight ? kBrokenTurnInPay.count() * day_.objective().crew_rate() : 0);
    }
    at_airport_[stop.airport].push_back(static_cast<int>(stops_.size()));
    stops_.push_back(stop);
  }

  [[nodiscard]] FamilyId family_of(const Stop& stop) const { return day_.network().aircraft[stop.tail].family; }

  [[nodiscard]] bool may_swap(const Stop& stop) const {
    const Legs& legs = rotations_[stop.tail];
    return !day_.kept(stop.tail) && (stop.position == std::ssize(legs) || !day_.has_left(legs[stop.position]));
  }

  [[nodiscard]] bool passes_through(AircraftId tail, int stop, const std::vector<int>& parents) const {
    while (stop >= 0 && stops_[stop].tail != tail) {
      stop = parents[stop];
    }
    return stop >= 0;
  }

  [[nodiscard]] double cost_of_waiting(const Stop& stop, Time until) const {
    const int seats = day_.network().aircraft[stop.tail].seats;
    return stop.leaves < until ? seats * day_.objective().passenger_delay()(until - stop.leaves) : 0;
  }

  void exchange(const Stop& first, const Stop& second) {
    Legs& one = rotations_[first.tail];
    Legs& other = rotations_[second.tail];
    const Legs rest(one.begin() + first.position, one.end());
    one.resize(first.position);
    one.insert(one.end(), other.begin() + second.position, other.end());
    other.resize(second.position);
    other.insert(other.end(), rest.begin(), rest.end());
  }

  const Day& day_;
  Table<AircraftId, Legs>& rotations_;
  std::vector<Stop> stops_;  ///< By aircraft, and then in order.
  Table<AirportId, std::vector<int>> at_airport_;
};

}  // namespace

Timetable park_for_outages(const Day& day) {
  Timetable timetable = day.standing().flights;
  for (const FlightId id : timetable.ids()) {
    timetable[id] = day.settled(id).value_or(day.open(id) ? timetable[id] : FlightPlan{});
  }
  Table<AircraftId, Legs> rotations = rotations_of(day, timetable);
  for (const AircraftId tail : rotations.ids()) {
    if (!day.outages(tail).empty()) {
      Parking(day, timetable, rotations).park(day.outages(tail).front());
    }
  }
  for (const AircraftId tail : rotations.ids()) {
    RotationState state(day, tail);
    for (const FlightId id : rotations[tail]) {
      FlightPlan& flight = timetable[id];
      if (!day.has_left(id)) {
        const Time departure = state.earliest(day, id, flight.departure);
        const bool flies = state.may_take(day, id) && departure <= day.latest(id);
        flight = flies ? FlightPlan{true, departure, day.arrival(id, departure), tail} : FlightPlan{};
      }
      if (flight.operated) {
        state.extend(day, id, flight.departure, flight.arrival);
      }
    }
  }
  return timetable;
}

}  // namespace irops
