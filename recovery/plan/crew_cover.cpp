#include "recovery/plan/crew_cover.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <utility>
#include <vector>

#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/plan/waiting.hpp"
#include "rulebook/kept_commitments.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// A flight that waits for a crew may make others run out of time, who are replaced in the next round.
constexpr int kSendingRounds = 3;

WaitingOptions as_timed(const Day& day, bool flies_without_crew) {
  return {day.now(), kDistantFuture, true, flies_without_crew};
}

/// Adds flights with no crew to the ends of duties, the earliest first. It only estimates their new times.
class CrewSender {
 public:
  CrewSender(const Day& day, const RouteMap& routes, Plan& plan, PositionId position)
      : day_(day),
        position_(position),
        routes_(routes),
        plan_(plan),
        times_(plan.flights),
        next_(aircraft_successors(rotations_of(day, times_), times_.size())),
        missing_(times_.size(), false) {
    for (const CrewId crew : plan.duties.ids()) {
      ends_.add(FlownDuty(day, times_, next_, crew, plan.duties[crew]).state);
    }
  }

  /// Returns whether it sent any.
  bool send(Legs flights) && {
    std::ranges::sort(flights, {}, [&](FlightId id) { return std::pair(times_[id].departure, id); });
    for (const FlightId id : flights) {
      missing_[id] = true;
    }
    bool sent = false;
    for (const FlightId id : flights) {
      if (const std::optional<Errand> errand = missing_[id] ? best_errand(id) : std::nullopt) {
        take(*errand);
        sent = true;
      }
    }
    return sent;
  }

 private:
  /// What a crew adds to its duty.
  struct Errand {
    CrewId crew;
    CrewState state;
    FlightId deadhead;
    std::vector<CrewState::Leg> legs;
    double cost = 0;  ///< Less what the flights would cost without it.
  };

  [[nodiscard]] bool stays_aboard(const CrewState& state, FlightId id) const {
    return state.legs() > 0 && next_[state.last()] == id;
  }

  /// Operates the flight, and those after it on its aircraft that lack a crew, for as long as the crew may.
  [[nodiscard]] Errand operate_from(Errand errand, FlightId first) const {
    const Objective& objective = day_.objective();
    const AircraftId tail = times_[first].tail;
    const int seats = day_.network().aircraft[tail].seats;
    const double before = ends_[errand.crew].finish(day_);
    Errand best = errand;
    Time aircraft_ready = kDistantPast;
    double delays = 0;
    for (FlightId id = first;
         id.valid() && missing_[id] && may_operate(day_, errand.crew, id, family_of(day_, times_[id]));
         id = next_[id]) {
      const bool same_aircraft = stays_aboard(errand.state, id);
      const Time departure =
          RotationState(day_, tail)
              .earliest(day_, id,
                        std::max({times_[id].departure, aircraft_ready, errand.state.ready(day_, id, same_aircraft)}));
      const CrewState::Leg leg{id, departure, day_.arrival(id, departure), same_aircraft};
      if (departure > day_.latest(id) || !errand.state.extend(day_, leg)) {
        break;
      }
      errand.legs.push_back(leg);
      aircraft_ready = day_.ready(id, departure, leg.arrival);
      delays += seats * objective.passenger_delay()(departure - times_[id].departure) - objective.missing_crew();
      errand.cost = errand.state.finish(day_) - before + delays;
      best = errand.cost < best.cost ? errand : best;
    }
    return best;
  }

  [[nodiscard]] std::optional<Errand> best_errand(FlightId id) const {
    std::optional<Errand> best;
    const auto consider = [&](Errand errand) {
      errand = operate_from(std::move(errand), id);
      if (!errand.legs.empty() && (!best || errand.cost < best->cost)) {
        best = std::move(errand);
      }
    };
    const AirportId origin = day_.flight(id).origin;
    for (const CrewId crew : ends_.ids()) {
      const CrewState& end = ends_[crew];
      if (day_.position(crew) != position_ || day_.disruption().absent[crew] || day_.kept(crew) ||
          !end.may_go_on(day_) || end.last_chance(day_) <= times_[id].departure ||
          !may_operate(day_, crew, id, family_of(day_, times_[id]))) {
        continue;
      }
      if (end.airport(day_) == origin) {
        consider({crew, end});
      } else if (const RouteMap::Route* route = routes_.between(end.airport(day_), origin)) {
        for (const FlightId ride : route->flights) {
          const FlightPlan& flight = times_[ride];
          CrewState state = end;
          if (flight.operated && !missing_[ride] && !day_.has_left(ride) &&
              (flight.tail != times_[id].tail || flight.departure < times_[id].departure) &&
              state.extend(day_, {ride, flight.departure, flight.arrival, stays_aboard(end, ride)})) {
            consider({crew, state, ride});
          }
        }
      }
    }
    return best;
  }

  void take(const Errand& errand) {
    Legs& duty = plan_.duties[errand.crew];
    if (errand.deadhead.valid()) {
      duty.push_back(errand.deadhead);
    }
    for (const CrewState::Leg& leg : errand.legs) {
      duty.push_back(leg.flight);
      missing_[leg.flight] = false;
      times_[leg.flight].departure = leg.departure;
      times_[leg.flight].arrival = leg.arrival;
    }
    ends_[errand.crew] = errand.state;
    for (FlightId id = errand.legs.back().flight; next_[id].valid(); id = next_[id]) {
      FlightPlan& later = times_[next_[id]];
      later.departure = std::max(later.departure, day_.ready(id, times_[id].departure, times_[id].arrival));
      later.arrival = day_.arrival(next_[id], later.departure);
    }
  }

  const Day& day_;
  PositionId position_;
  const RouteMap& routes_;
  Plan& plan_;
  Timetable times_;
  Table<FlightId, FlightId> next_;
  Table<FlightId, bool> missing_;
  Table<CrewId, CrewState> ends_;
};

}  // namespace

Legs beyond_any_crew(const Day& day) {
  const Network& network = day.network();
  Table<AirportId, Time> first_crew(network.airports.size(), kDistantFuture);
  const auto reach = [&](AirportId airport, Time ready) {
    return ready < std::exchange(first_crew[airport], std::min(ready, first_crew[airport]));
  };
  for (const CrewId crew : network.crews.ids()) {
    const Legs& flown = day.flown(crew);
    if (day.disruption().absent[crew]) {
      continue;
    }
    if (flown.empty()) {
      reach(network.crews[crew].start_airport, day.briefed(crew));
    } else {
      reach(day.flight(flown.back()).destination, day.settled(flown.back())->arrival);
    }
  }
  for (bool reached = true; std::exchange(reached, false);) {
    for (const FlightId id : day.flyable()) {
      if (const Time departure = std::max(day.earliest(id), first_crew[day.flight(id).origin]);
          departure <= day.latest(id)) {
        reached |=
            reach(day.flight(id).destination, day.crew_ready(departure, day.soonest_arrival(id, departure), true));
      }
    }
  }
  Legs flights;
  std::ranges::copy_if(day.flyable(), std::back_inserter(flights), [&](FlightId id) {
    return std::min(first_crew[day.flight(id).origin], day.callout_from(id)) > day.latest(id);
  });
  return flights;
}

Plan without_missing_crews(const Day& day, const RouteMap& routes, const Plan& plan) {
  return with_passengers_seated(day, routes, let_delays_run(day, plan, as_timed(day, false)));
}

Plan with_crews_sent(const Day& day, const RouteMap& routes, Plan plan) {
  for (int round = 0; round < kSendingRounds; ++round) {
    bool sent = false;
    for (const PositionId position : day.positions()) {
      sent = CrewSender(day, routes, plan, position).send(missing_crews(day, plan, position)) || sent;
    }
    if (!sent) {
      break;
    }
    plan = let_delays_run(day, plan, as_timed(day, true));
  }
  return without_missing_crews(day, routes, plan);
}

Plan as_if_crews_were_found(const Day& day, const RouteMap& routes, Plan first) {
  for (const FlightId id : day.flyable()) {
    first.flights[id] = day.standing().flights[id];
  }
  first.duties = day.first_duties();
  first.moves = day.standing().moves;
  return with_passengers_seated(day, routes, let_delays_run(day, first, as_timed(day, true)));
}

}  // namespace irops
