#include "recovery/plan/dispatch.hpp"

#include <queue>

#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// How often a waiting flight looks again for an aircraft that has set out towards it.
constexpr Minutes kRetryInterval{15};

class Dispatcher {
 public:
  Dispatcher(const Day& day, const Fleets& fleets, CapacityLedger capacity, Timetable& timetable)
      : day_(day),
        capacity_(std::move(capacity)),
        timetable_(timetable),
        at_airport_(day.network().airports.size()),
        meant_departure_(timetable.size(), kDistantFuture),
        first_planned_(day.network().aircraft.size()) {
    for (const FleetId fleet : fleets.ids()) {
      for (const AircraftId tail : fleets[fleet].aircraft) {
        const RotationState state = RotationState::now(day, tail);
        at_airport_[state.airport()].push_back({state, fleet});
      }
    }
  }

  void run(std::vector<Intent> intents, const std::vector<Handover>& handovers) {
    // Slots are reserved first, so that a flight that has to wait takes none from one that does not.
    std::vector<bool> has_slots;
    for (int index = 0; index < std::ssize(intents); ++index) {
      const auto& [flight, fleet, departure, arrival] = intents[index];
      has_slots.push_back(capacity_.fits(flight, departure, arrival));
      capacity_.book(flight, {true, departure, arrival}, has_slots.back() ? 1 : 0);
      timetable_[flight] = {};
      meant_departure_[flight] = departure;
      FlightId& first = first_planned_[day_.standing_tail(flight)];
      first = first.valid() && day_.flight(first).departure <= day_.flight(flight).departure ? first : flight;
      events_.emplace(departure, index);
    }
    for (int index = 0; index < std::ssize(handovers); ++index) {
      events_.emplace(handovers[index].time, -1 - index);
    }
    while (!events_.empty()) {
      const int index = events_.top().second;
      events_.pop();
      if (index < 0) {
        hand_over(handovers[-1 - index]);
        continue;
      }
      Intent& intent = intents[index];
      capacity_.book(intent.flight, {true, intent.departure, intent.arrival}, has_slots[index] ? -1 : 0);
      has_slots[index] = false;
      if (!fly(intent) && postpone(intent)) {
        events_.emplace(intent.departure, index);
      }
    }
  }

 private:
  /// An aircraft on the ground, or on its way there.
  struct Standing {
    RotationState state;
    FleetId fleet;
  };

  /// Higher is better: the aircraft that the plan has for this flight, else the one that is needed last.
  [[nodiscard]] Time preference(const Standing& standing, FlightId flight) const {
    const FlightId own = standing.state.last().valid() ? day_.standing_successor(standing.state.last())
                                                       : first_planned_[standing.state.tail()];
    if (own.valid() && own == flight) {
      return kDistantFuture + Minutes{2};
    }
    if (flight.valid() && standing.state.tail() == day_.standing_tail(flight)) {
      return kDistantFuture + Minutes{1};
    }
    return own.valid() ? meant_departure_[own] : kDistantFuture;
  }

  template <typename Suits>
  Standing* best_at(AirportId airport, FleetId fleet, Time time, FlightId flight, const Suits& suits) {
    Standing* best = nullptr;
    for (Standing& standing : at_airport_[airport]) {
      if (standing.fleet == fleet && standing.state.ready() <= time && suits(standing.state.tail()) &&
          (best == nullptr || preference(standing, flight) > preference(*best, flight))) {
        best = &standing;
      }
    }
    return best;
  }

  void hand_over(const Handover& handover) {
    if (Standing* standing =
            best_at(handover.airport, handover.from, handover.time, {}, [](AircraftId) { return true; })) {
      standing->fleet = handover.to;
    }
  }

  bool fly(const Intent& intent) {
    const auto& [id, fleet, departure, arrival] = intent;
    const Flight& flight = day_.flight(id);
    const Standing* standing = best_at(flight.origin, fleet, departure, id, [&](AircraftId tail) {
      return RotationState::in_service(day_, tail, intent.departure, intent.arrival);
    });
    if (standing == nullptr || !capacity_.fits(id, departure, arrival)) {
      return false;
    }
    RotationState state = standing->state;
    const AircraftId tail = state.tail();
    state.extend(day_, id, departure, arrival);
    timetable_[id] = {true, departure, arrival, tail};
    capacity_.book(id, timetable_[id]);
    meant_departure_[id] = kDistantFuture;
    std::erase_if(at_airport_[flight.origin], [&](const Standing& each) { return each.state.tail() == tail; });
    at_airport_[flight.destination].push_back({state, fleet});
    return true;
  }

  /// Returns false if the flight has waited as long as it may.
  bool postpone(Intent& intent) {
    Time next = intent.departure + kRetryInterval;
    for (const Standing& standing : at_airport_[day_.flight(intent.flight).origin]) {
      if (standing.fleet == intent.fleet) {
        next = std::min(next, standing.state.earliest(day_, intent.flight, intent.departure + Minutes{1}));
      }
    }
    intent.departure = capacity_.first_fit(intent.flight, next);
    intent.arrival = day_.arrival(intent.flight, intent.departure);
    const bool in_time = intent.departure <= day_.latest(intent.flight);
    meant_departure_[intent.flight] = in_time ? intent.departure : kDistantFuture;
    return in_time;
  }

  const Day& day_;
  CapacityLedger capacity_;
  Timetable& timetable_;
  Table<AirportId, std::vector<Standing>> at_airport_;
  Table<FlightId, Time> meant_departure_;  ///< The distant future once it has left, or if it will not.
  Table<AircraftId, FlightId> first_planned_;
  std::priority_queue<std::pair<Time, int>, std::vector<std::pair<Time, int>>, std::greater<>> events_;
};

}  // namespace

void dispatch(const Day& day, const Fleets& fleets, std::vector<Intent> intents, const std::vector<Handover>& handovers,
              CapacityLedger capacity, Timetable& timetable) {
  Dispatcher(day, fleets, std::move(capacity), timetable).run(std::move(intents), handovers);
}

Timetable dispatch_by_family(const Day& day) {
  const Network& network = day.network();
  Fleets fleets(network.families.size());
  for (const AircraftId tail : network.aircraft.ids()) {
    fleets[FleetId(network.aircraft[tail].family.index())].aircraft.push_back(tail);
  }
  std::vector<Intent> intents;
  for (const FlightId flight : day.flyable()) {
    const FleetId fleet(network.aircraft[day.flight(flight).tail].family.index());
    intents.push_back({flight, fleet, day.earliest(flight), day.arrival(flight, day.earliest(flight))});
  }
  Timetable timetable(network.flights.size());
  dispatch(day, fleets, std::move(intents), {}, CapacityLedger(day), timetable);
  return timetable;
}

std::vector<AircraftId> all_aircraft(const Network& network) {
  std::vector<AircraftId> aircraft;
  for (const AircraftId tail : network.aircraft.ids()) {
    aircraft.push_back(tail);
  }
  return aircraft;
}

}  // namespace irops
