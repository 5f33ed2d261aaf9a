#include "pricing/hold_costs.hpp"

#include <limits>

#include "rulebook/rotation_state.hpp"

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
  struct Onward {
    FlightId flight;
    double break_cost = 0;
    Risk risk;
  };

  [[nodiscard]] bool works_but_for(const Legs& legs, FlightId excused) const {
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      if (!timetable_[legs[leg]].operated ||
          (leg > 0 && legs[leg] != excused &&
           timetable_[legs[leg]].departure < timetable_[legs[leg - 1]].arrival + day_.passenger_connection())) {
        return false;
      }
    }
    return true;
  }

  /// What breaking the itinerary costs beyond its delay.
  [[nodiscard]] double break_cost(const Itinerary& itinerary) const {
    const FlightId last = itinerary.flights.back();
    return itinerary.passengers * (day_.objective().broken_itinerary() -
                                   day_.objective().passenger_delay(itinerary, timetable_[last].arrival));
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
    return costs_[flight][hold] + kShareOfLastLegs * day_.objective().crew_rate() *
                                      (day_.arrival(flight, ready) - timetable_[flight].arrival).count();
  }

  void price(FlightId flight, Time latest) {
    const FlightPlan& plan = timetable_[flight];
    const Minutes connection = day_.passenger_connection();
    const auto& itineraries = day_.network().itineraries;
    int ending = 0;
    for (const ItineraryId id : day_.itineraries(flight)) {
      if (itineraries[id].flights.back() == flight && works_but_for(itineraries[id].flights, {})) {
        ending += itineraries[id].passengers;
      }
    }
    std::vector<Onward> onward;
    for (const auto& [id, next] : day_.connections_from(flight)) {
      if (works_but_for(itineraries[id].flights, {})) {
        onward.push_back(
            {next, break_cost(itineraries[id]), day_.objective().passenger_risk(timetable_, flight, next)});
      }
    }
    std::vector<std::pair<Time, double>> missed;
    for (const auto& [id, previous] : day_.connections_to(flight)) {
      if (works_but_for(itineraries[id].flights, flight) &&
          timetable_[previous].arrival + connection > plan.departure) {
        missed.emplace_back(timetable_[previous].arrival + connection, break_cost(itineraries[id]));
      }
    }

    const DelayCost& delay = day_.objective().passenger_delay();
    std::vector<float>& costs = costs_[flight];
    costs.push_back(0);
    for (Time departure = plan.departure + Minutes{1}; departure <= std::min(latest, plan.departure + kLongestHold);
         departure += Minutes{1}) {
      const Time arrival = day_.arrival(flight, departure);
      const double on_aircraft =
          next_[flight].valid() ? knock_on(next_[flight], day_.ready(flight, departure, arrival)) : 0;
      if (on_aircraft == kImpossible || !RotationState::in_service(day_, plan.tail, departure, arrival)) {
        break;
      }
      double cost = ending * (delay(day_.lateness(flight, arrival)) - delay(day_.lateness(flight, plan.arrival))) +
                    on_aircraft + day_.objective().hold(flight, departure, plan.departure);
      for (const auto& [next, broken, risk] : onward) {
        const Time land_by = timetable_[next].departure - connection;
        const double riskier = broken * (risk.chance(land_by - arrival) - risk.chance(land_by - plan.arrival));
        cost += std::min(broken,
                         riskier + knock_on(next, arrival + connection) - (next == next_[flight] ? on_aircraft : 0));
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
