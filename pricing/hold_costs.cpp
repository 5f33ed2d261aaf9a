#include "pricing/hold_costs.hpp"

#include <limits>

#include "pricing/rotation_timing.hpp"

namespace irops {
namespace {

constexpr Minutes kLongestHold{60};
/// The share of flights that end a duty, whose crew is paid for their delay.
constexpr double kShareOfLastLegs = 0.4;
constexpr double kImpossible = std::numeric_limits<double>::infinity();

class HoldPricer {
 public:
  HoldPricer(const Day& day, const Timetable& timetable, const Table<AircraftId, Legs>& rotations)
      : day_(day),
        timetable_(timetable),
        next_(aircraft_successors(rotations, timetable.size())),
        costs_(timetable.size()) {
    std::vector<std::pair<FlightId, Time>> latest;
    for (const AircraftId tail : rotations.ids()) {
      const std::vector<Window> windows = rotation_windows(day, tail, rotations[tail]);
      for (std::size_t leg = 0; leg < windows.size(); ++leg) {
        latest.emplace_back(rotations[tail][leg], windows[leg].latest);
      }
    }
    // A hold passes only to later flights, so those are priced first.
    std::stable_sort(latest.begin(), latest.end(), [&](const auto& left, const auto& right) {
      return timetable[left.first].departure > timetable[right.first].departure;
    });
    for (const auto& [flight, limit] : latest) {
      price(flight, limit);
    }
  }

  HoldCosts take() { return std::move(costs_); }

 private:
  [[nodiscard]] bool works_but_for(const Legs& legs, FlightId excused) const {
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      if (!timetable_[legs[leg]].operated ||
          (leg > 0 && legs[leg] != excused &&
           timetable_[legs[leg]].departure <
               timetable_[legs[leg - 1]].arrival + day_.rules().passenger_connection_minutes)) {
        return false;
      }
    }
    return true;
  }

  /// What breaking the itinerary costs beyond its delay.
  [[nodiscard]] double break_cost(const Itinerary& itinerary) const {
    const FlightId last = itinerary.flights.back();
    return itinerary.passengers * (day_.rules().broken_itinerary_share * day_.rules().stranded_passenger_cost -
                                   day_.passenger_rate() * day_.lateness(last, timetable_[last].arrival).count());
  }

  /// Of making another crew's flight wait until `ready`.
  [[nodiscard]] double knock_on(FlightId flight, Time ready) const {
    const int hold = (ready - timetable_[flight].departure).count();
    if (hold <= 0) {
      return 0;
    }
    if (hold >= std::ssize(costs_[flight])) {
      return kImpossible;
    }
    return costs_[flight][hold] + kShareOfLastLegs * day_.rules().crew_cost_per_minute *
                                      (day_.arrival(flight, ready) - timetable_[flight].arrival).count();
  }

  void price(FlightId flight, Time latest) {
    const FlightPlan& plan = timetable_[flight];
    const Minutes connection = day_.rules().passenger_connection_minutes;
    const auto& itineraries = day_.network().itineraries;
    double rate = 0;
    for (const ItineraryId id : day_.itineraries(flight)) {
      if (itineraries[id].flights.back() == flight && works_but_for(itineraries[id].flights, {})) {
        rate += itineraries[id].passengers * day_.passenger_rate();
      }
    }
    std::vector<std::pair<FlightId, double>> onward;
    for (const auto& [id, next] : day_.connections_from(flight)) {
      if (works_but_for(itineraries[id].flights, {})) {
        onward.emplace_back(next, break_cost(itineraries[id]));
      }
    }
    std::vector<std::pair<Time, double>> missed;
    for (const auto& [id, previous] : day_.connections_to(flight)) {
      if (works_but_for(itineraries[id].flights, flight) &&
          timetable_[previous].arrival + connection > plan.departure) {
        missed.emplace_back(timetable_[previous].arrival + connection, break_cost(itineraries[id]));
      }
    }

    std::vector<float>& costs = costs_[flight];
    costs.push_back(0);
    for (Time departure = plan.departure + Minutes{1}; departure <= std::min(latest, plan.departure + kLongestHold);
         departure += Minutes{1}) {
      const Time arrival = day_.arrival(flight, departure);
      const double on_aircraft =
          next_[flight].valid() ? knock_on(next_[flight], day_.ready(flight, departure, arrival)) : 0;
      if (on_aircraft == kImpossible || !day_.in_service(plan.tail, departure, arrival)) {
        break;
      }
      double cost = rate * (arrival - plan.arrival).count() + on_aircraft;
      for (const auto& [next, broken] : onward) {
        cost += std::min(broken, knock_on(next, arrival + connection) - (next == next_[flight] ? on_aircraft : 0));
      }
      for (const auto& [ready, broken] : missed) {
        cost -= ready <= departure ? broken : 0;
      }
      costs.push_back(static_cast<float>(std::max(0.0, cost)));
    }
    for (auto hold = std::ssize(costs) - 2; hold > 0; --hold) {
      costs[hold] = std::min(costs[hold], costs[hold + 1]);
    }
  }

  const Day& day_;
  const Timetable& timetable_;
  Table<FlightId, FlightId> next_;
  HoldCosts costs_;
};

}  // namespace

HoldCosts price_holds(const Day& day, const Timetable& timetable, const Table<AircraftId, Legs>& rotations) {
  return HoldPricer(day, timetable, rotations).take();
}

}  // namespace irops
