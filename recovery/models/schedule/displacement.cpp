#include "recovery/models/schedule/displacement.hpp"

#include "parallel/team.hpp"
#include "recovery/plan/passenger_ledger.hpp"

namespace irops {
namespace {

/// A group that needs more trips than this to find its seats is priced at the last of them.
constexpr int kMostTripsPerGroup = 4;
constexpr int kGroupsPerChunk = 64;

/// One thread's tools for finding what it would cost to move a whole itinerary.
class GroupMover {
 public:
  GroupMover(const Day& day, const RouteMap& routes, const Timetable& timetable, const PassengerLedger& ledger,
             Table<FlightId, double> seat_duals)
      : day_(day), timetable_(timetable), search_(day, routes), duals_(std::move(seat_duals)) {
    for (const FlightId flight : timetable.ids()) {
      spare_.add(ledger.spare_seats(flight));
      close_if_full(flight);
    }
  }

  /// Onto flights other than its last one, at the seats' duals.
  double cost_of_moving(ItineraryId id) {
    const Itinerary& itinerary = day_.network().itineraries[id];
    take_seats(itinerary.flights.back(), spare_[itinerary.flights.back()]);
    const Legs flown = day_.flown_part(itinerary.flights);
    double cost = 0;
    for (int left = itinerary.passengers, trips = 1; left > 0; ++trips) {
      PricedTrip trip = search_.run(timetable_, duals_, id,
                                    std::min(static_cast<int>(flown.size()) + 2, day_.rules().max_itinerary_legs),
                                    day_.objective().stranding(), flown);
      std::erase_if(trip.legs, [&](FlightId flight) { return day_.has_left(flight); });
      int moved = left;
      for (const FlightId flight : trips < kMostTripsPerGroup ? trip.legs : Legs{}) {
        moved = std::min(moved, spare_[flight]);
      }
      for (const FlightId flight : trip.legs) {
        take_seats(flight, moved);
      }
      cost += moved * trip.value;
      left -= moved;
    }
    for (; !taken_.empty(); taken_.pop_back()) {
      std::tie(std::ignore, spare_[std::get<0>(taken_.back())], duals_[std::get<0>(taken_.back())]) = taken_.back();
    }
    return cost;
  }

 private:
  void take_seats(FlightId flight, int count) {
    taken_.emplace_back(flight, spare_[flight], duals_[flight]);
    spare_[flight] -= count;
    close_if_full(flight);
  }

  void close_if_full(FlightId flight) {
    if (spare_[flight] <= 0) {
      duals_[flight] = kNoSeat;
    }
  }

  const Day& day_;
  const Timetable& timetable_;
  TripSearch search_;
  Table<FlightId, double> duals_;
  Table<FlightId, int> spare_;
  std::vector<std::tuple<FlightId, int, double>> taken_;  ///< Seats and dual before each taking.
};

/// A flight with no seat to spare has no dual of its own, and takes the mean of its route's later flights that have.
Table<FlightId, double> seat_values(const Day& day, const RouteMap& routes, const Timetable& timetable,
                                    const PassengerLedger& ledger, const Table<FlightId, double>& seat_duals) {
  Table<FlightId, double> values = seat_duals;
  for (const FlightId id : timetable.ids()) {
    if (ledger.spare_seats(id) > 0) {
      continue;
    }
    double sum = 0;
    int count = 0;
    for (const FlightId other : routes.between(day.flight(id).origin, day.flight(id).destination)->flights) {
      if (ledger.spare_seats(other) > 0 && timetable[other].departure >= day.earliest(id)) {
        sum += seat_duals[other];
        ++count;
      }
    }
    values[id] = sum / std::max(1, count);
  }
  return values;
}

}  // namespace

DisplacementCosts price_displacement(const Context& context, const Plan& plan,
                                     const Table<FlightId, double>& seat_duals) {
  const Day& day = context.day;
  const RouteMap& routes = context.routes;
  const Network& network = day.network();
  const PassengerLedger ledger(day, routes, plan.flights, plan.moves);
  DisplacementCosts costs{Table<ItineraryId, double>(network.itineraries.size()),
                          Table<FlightId, double>(network.flights.size()),
                          seat_values(day, routes, plan.flights, ledger, seat_duals)};
  std::vector<GroupMover> movers(context.options.threads, GroupMover(day, routes, plan.flights, ledger, seat_duals));
  parallel::for_each(
      static_cast<int>(network.itineraries.size()), context.options.threads,
      [&](int id, int thread) { costs.of_breaking[ItineraryId(id)] = movers[thread].cost_of_moving(ItineraryId(id)); },
      kGroupsPerChunk);

  for (const FlightId flight : network.flights.ids()) {
    int spare = network.aircraft[day.flight(flight).tail].seats;
    for (const ItineraryId id : day.itineraries(flight)) {
      spare -= network.itineraries[id].passengers;
    }
    costs.of_losing_seats[flight] = costs.of_one_seat[flight] * std::max(0, spare);
  }
  return costs;
}

}  // namespace irops
