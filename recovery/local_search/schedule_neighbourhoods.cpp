#include "recovery/local_search/schedule_neighbourhoods.hpp"

#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/plans.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

constexpr int kDrawsPerAircraft = 30;
constexpr int kNearbyDepartures = 8;
/// Seeds are drawn by minutes of delay. These stand for a flight on time, a cancelled one and a missed maintenance.
constexpr double kOnTimeWeight = 2;
constexpr double kCancelledWeight = 120;
constexpr double kMissedMaintenanceWeight = 1000;

class ScheduleNeighbourhood final : public branching::Neighbourhood {
 public:
  ScheduleNeighbourhood(const Day& day, const Estimate& estimate, const IndexedPlan& base, Timetable& timetable,
                        Scope scope, const Fixings* fixings)
      : day_(day),
        estimate_(estimate),
        base_(base.plan.flights),
        timetable_(timetable),
        scope_(std::move(scope)),
        model_(schedule_model(day, base, scope_, estimate, Grouping::exact, fixings)) {}

  branching::Model& model() override { return *model_; }

  void commit() override {
    const auto on_own = [&](const FlightPlan& flight) {
      return flight.operated && std::ranges::count(scope_.aircraft, flight.tail) > 0;
    };
    for (const FlightId flight : base_.ids()) {
      if (timetable_[flight] != base_[flight] &&
          (on_own(timetable_[flight]) || on_own(base_[flight]) || std::ranges::count(scope_.flights, flight) > 0)) {
        return;
      }
    }
    // Its aircraft are untouched, but it shares slots, connections and wants with the rest.
    Timetable merged = timetable_;
    apply_schedule(*model_, merged);
    const auto cost = [&](const IndexedPlan& each) {
      return schedule_model(day_, each, scope_, estimate_, Grouping::exact)->best_cost();
    };
    const IndexedPlan indexed = indexed_timetable(day_, merged);
    if (timetable_ == base_ ||
        (holds_together(day_, indexed.plan) && cost(indexed) < cost(indexed_timetable(day_, timetable_)))) {
      timetable_ = std::move(merged);
    }
  }

 private:
  const Day& day_;
  const Estimate& estimate_;
  const Timetable& base_;
  Timetable& timetable_;
  Scope scope_;
  std::unique_ptr<BlockModel> model_;
};

}  // namespace

ScheduleNeighbourhoods::ScheduleNeighbourhoods(const Day& day, const Estimate& estimate, const Fixings* fixings,
                                               Timetable& timetable)
    : day_(day), estimate_(estimate), fixings_(fixings), timetable_(timetable) {
  refresh();
}

Time ScheduleNeighbourhoods::departure(FlightId flight) const {
  return base_[flight].operated ? base_[flight].departure : day_.earliest(flight);
}

void ScheduleNeighbourhoods::refresh() {
  if (base_ == timetable_) {
    return;
  }
  base_ = timetable_;
  rotations_ = indexed_.emplace(indexed_timetable(day_, base_)).rotations;
  departures_ = Table<AirportId, Legs>(day_.network().airports.size());
  ending_at_ = Table<AirportId, std::vector<AircraftId>>(departures_.size());
  seeds_ = {};
  for (const FlightId flight : base_.ids()) {
    if (day_.open(flight)) {
      departures_[day_.flight(flight).origin].push_back(flight);
      seeds_.add(flight, base_[flight].operated ? kOnTimeWeight + (departure(flight) - day_.earliest(flight)).count()
                                                : kCancelledWeight);
      if (const std::optional<Pin>& pin = day_.pin(flight);
          pin && !(pin->time_holds(base_[flight]) && pin->tail_holds(base_[flight]))) {
        seeds_.add(flight, day_.objective().penalty());
      }
    }
  }
  for (Legs& flights : departures_) {
    std::stable_sort(flights.begin(), flights.end(),
                     [&](FlightId left, FlightId right) { return departure(left) < departure(right); });
  }
  for (const AircraftId tail : rotations_.ids()) {
    Legs& legs = rotations_[tail];
    std::erase_if(legs, [&](FlightId flight) { return day_.has_left(flight); });
    const RotationState end(day_, base_, tail, legs.empty() ? day_.last_flown(tail) : legs.back());
    ending_at_[end.airport()].push_back(tail);
    for (const FlightId flight : end.finish(day_) > 0 ? legs : Legs{}) {
      seeds_.add(flight, kMissedMaintenanceWeight);
    }
  }
}

std::unique_ptr<branching::Neighbourhood> ScheduleNeighbourhoods::open(int size, Random& random) const {
  Selection<AircraftId> tails(rotations_.size());
  Selection<FlightId> flights(base_.size());
  const auto take_aircraft = [&](AircraftId tail) {
    tails.add(tail);
    for (const FlightId flight : rotations_[tail]) {
      flights.add(flight);
    }
  };
  const auto take_flight = [&](FlightId flight) {
    flights.add(flight);
    if (base_[flight].operated) {
      take_aircraft(base_[flight].tail);
    }
  };
  if (!seeds_.empty()) {
    const FlightId seed = seeds_.draw(random);
    take_flight(seed);
    if (day_.pinned_tail(seed).valid()) {
      take_aircraft(day_.pinned_tail(seed));
    }
    // An aircraft that misses its maintenance needs the route of one that ends where it should.
    const Aircraft& own = day_.network().aircraft[base_[seed].operated ? base_[seed].tail : day_.flight(seed).tail];
    if (own.maintenance && !ending_at_[own.end_airport].empty()) {
      take_aircraft(draw_from(random, ending_at_[own.end_airport]));
    }
  }
  for (int draws = 0; flights.size() > 0 && flights.size() < size && draws < kDrawsPerAircraft * size; ++draws) {
    const FlightId from = flights.keys()[draw_below(random, 1 + draw_below(random, flights.size()))];
    const bool at_origin = draw_below(random, 2) == 0;
    const AirportId airport = at_origin ? day_.flight(from).origin : day_.flight(from).destination;
    const Time time = at_origin ? day_.earliest(from) : day_.arrival(from, departure(from));
    const Legs& there = departures_[airport];
    const auto position =
        std::partition_point(there.begin(), there.end(), [&](FlightId each) { return departure(each) < time; }) -
        there.begin() + draw_below(random, 2 * kNearbyDepartures) - kNearbyDepartures / 2;
    if (position >= 0 && position < std::ssize(there)) {
      take_flight(there[position]);
    } else if (position >= 0 && !ending_at_[airport].empty() && draw_below(random, kNearbyDepartures) == 0) {
      take_aircraft(draw_from(random, ending_at_[airport]));
    }
  }
  return std::make_unique<ScheduleNeighbourhood>(day_, estimate_, *indexed_, timetable_,
                                                 Scope{.aircraft = tails.keys(), .flights = flights.keys()}, fixings_);
}

void improve_schedule(const Context& context, const Estimate& estimate, Timetable& timetable,
                      const branching::Budget& budget) {
  ScheduleNeighbourhoods neighbourhoods(context.day, estimate, context.binding_fixings(), timetable);
  branching::NeighbourhoodSearch search([&](int size, Random& random) { return neighbourhoods.open(size, random); },
                                        {.search = context.search_options(branching::LpMethod::simplex),
                                         .first_size = context.tuning.schedule_neighbourhood,
                                         .seed = context.options.seed});
  search.run(budget, [&] {
    neighbourhoods.refresh();
    return context.keep_going();
  });
}

}  // namespace irops
