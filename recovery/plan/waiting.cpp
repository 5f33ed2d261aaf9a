#include "recovery/plan/waiting.hpp"

#include <queue>

#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// Flies the flights in order of time. Each is taken up once all before it on its aircraft and duties are decided.
class Waiting {
 public:
  Waiting(const Day& day, Time now, bool speeds_chosen)
      : day_(day),
        speeds_stand_until_(speeds_chosen ? now : kDistantPast),
        capacity_(day),
        rotations_(day.problem() == Problem::crew ? given_rotations(day.network(), day.disruption())
                                                  : rotations_of(day, day.standing().flights)),
        duties_(day.standing().duties),
        flights_(day.network().flights.size()),
        plan_{Timetable(flights_.size()), Table<CrewId, Legs>(duties_.size()), {}} {
    for (const AircraftId tail : rotations_.ids()) {
      std::erase_if(rotations_[tail], [&](FlightId id) { return !day.open(id); });
      add_rotation(tail, now);
    }
    for (const CrewId crew : duties_.ids()) {
      crews_.add(CrewState(crew));
      Legs legs;
      for (const FlightId id : duties_[crew]) {
        if (flights_[id].tail.valid() && std::ranges::count(legs, id) == 0) {
          legs.push_back(id);
          flights_[id].crews.push_back(crew);
        }
      }
      duties_[crew] = std::move(legs);
    }
    reserve_slots();
  }

  Plan run() && {
    for (const Legs& legs : rotations_) {
      queue_first_of(legs);
    }
    while (!queue_.empty() || break_deadlock()) {
      const FlightId flight = queue_.top().second;
      queue_.pop();
      decide(flight);
    }
    name_operators(day_, plan_);
    return std::move(plan_);
  }

 private:
  struct Pending {
    AircraftId tail;
    Window window;
    std::vector<CrewId> crews;
    bool has_slots = false;
    bool queued = false;
  };

  void add_rotation(AircraftId tail, Time now) {
    aircraft_.add(RotationState(day_, tail));
    const Legs& legs = rotations_[tail];
    const bool given = day_.problem() == Problem::crew;
    const std::vector<Window> windows = given ? rotation_windows(day_, tail, legs) : std::vector<Window>{};
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const Window window = given ? windows[leg] : Window{day_.earliest(legs[leg]), day_.latest(legs[leg])};
      const FlightPlan& standing = day_.standing().flights[legs[leg]];
      const Time wanted = standing.operated ? standing.departure : now + Minutes{1};
      flights_[legs[leg]] = {tail, {std::clamp(wanted, window.earliest, window.latest), window.latest}};
    }
  }

  /// A flight that has to wait takes no slot from one that does not, and one in the air loses none.
  void reserve_slots() {
    Legs flights;
    std::ranges::copy_if(day_.flyable(), std::back_inserter(flights),
                         [&](FlightId id) { return flights_[id].tail.valid(); });
    std::ranges::stable_sort(flights, {}, [&](FlightId id) { return flights_[id].window.earliest; });
    for (const FlightId id : flights) {
      const FlightPlan wanted = leaving_at(id, flights_[id].window.earliest);
      flights_[id].has_slots = capacity_.fits(id, wanted.departure, wanted.arrival);
      capacity_.book(id, wanted, flights_[id].has_slots ? 1 : 0);
    }
  }

  /// At the standing plan's cruise speed if it leaves when that plan says, and the rules still allow it.
  [[nodiscard]] FlightPlan leaving_at(FlightId id, Time departure) const {
    const FlightPlan& standing = day_.standing().flights[id];
    const Time arrival = day_.arrival(id, departure);
    const bool keeps_speed = day_.problem() == Problem::integrated && standing.departure == departure &&
                             day_.soonest_arrival(id, departure) <= standing.arrival &&
                             standing.arrival <= arrival + day_.most_slowdown(id) &&
                             (standing.arrival != day_.flight(id).arrival || departure <= speeds_stand_until_);
    return {true, departure, keeps_speed ? standing.arrival : arrival, flights_[id].tail};
  }

  [[nodiscard]] FlightPlan first_fit(FlightId id, Time not_before) const {
    const RotationState& aircraft = aircraft_[flights_[id].tail];
    FlightPlan flight = leaving_at(id, std::max(not_before, aircraft.ready()));
    while (!RotationState::in_service(day_, flight.tail, flight.departure, flight.arrival) ||
           !capacity_.fits(id, flight.departure, flight.arrival)) {
      flight.departure = capacity_.first_fit(id, aircraft.earliest(day_, id, flight.departure));
      flight.arrival = day_.arrival(id, flight.departure);
    }
    return flight;
  }

  [[nodiscard]] bool stays_on_aircraft(CrewId crew, FlightId id) const {
    return crews_[crew].legs() > 0 && crews_[crew].last() == aircraft_[flights_[id].tail].last();
  }

  /// The crew's state after the flight, if it can take it.
  [[nodiscard]] std::optional<CrewState> aboard(CrewId crew, FlightId id, const FlightPlan& flight) const {
    CrewState state = crews_[crew];
    const bool legal = duties_[crew].front() == id &&
                       state.extend(day_, {id, flight.departure, flight.arrival, stays_on_aircraft(crew, id)});
    return legal ? std::optional(state) : std::nullopt;
  }

  /// Waits for each crew that can then legally take it.
  [[nodiscard]] FlightPlan with_crews(FlightId id) const {
    const Pending& pending = flights_[id];
    FlightPlan flight = first_fit(id, pending.window.earliest);
    for (const CrewId crew : pending.crews) {
      if (const Time ready = crews_[crew].ready(day_, id, stays_on_aircraft(crew, id)); ready > flight.departure) {
        const FlightPlan later = first_fit(id, ready);
        flight = later.departure <= pending.window.latest && aboard(crew, id, later) ? later : flight;
      }
    }
    return flight;
  }

  void queue(FlightId id) {
    flights_[id].queued = true;
    queue_.emplace(std::max(flights_[id].window.earliest, aircraft_[flights_[id].tail].ready()), id);
  }

  void queue_first_of(const Legs& legs) {
    if (legs.empty()) {
      return;
    }
    const FlightId id = legs.front();
    const Pending& pending = flights_[id];
    if (!pending.queued && rotations_[pending.tail].front() == id &&
        std::ranges::all_of(pending.crews, [&](CrewId crew) { return duties_[crew].front() == id; })) {
      queue(id);
    }
  }

  /// Duties may take flights in another order than the rotations do. The earliest flight then leaves without its crew.
  bool break_deadlock() {
    FlightId first;
    for (const Legs& legs : rotations_) {
      if (!legs.empty() &&
          (!first.valid() || flights_[legs.front()].window.earliest < flights_[first].window.earliest)) {
        first = legs.front();
      }
    }
    if (first.valid()) {
      queue(first);
    }
    return first.valid();
  }

  void decide(FlightId id) {
    const Pending& pending = flights_[id];
    capacity_.book(id, leaving_at(id, pending.window.earliest), pending.has_slots ? -1 : 0);
    const FlightPlan flight = with_crews(id);
    RotationState& aircraft = aircraft_[pending.tail];
    if (day_.problem() == Problem::crew || (aircraft.may_take(day_, id) && flight.departure <= pending.window.latest)) {
      for (const CrewId crew : pending.crews) {
        if (const std::optional<CrewState> state = aboard(crew, id, flight)) {
          crews_[crew] = *state;
          plan_.duties[crew].push_back(id);
        }
      }
      aircraft.extend(day_, id, flight.departure, flight.arrival);
      capacity_.book(id, flight);
      plan_.flights[id] = flight;
    }
    std::erase(rotations_[pending.tail], id);
    for (const CrewId crew : pending.crews) {
      std::erase(duties_[crew], id);
    }
    queue_first_of(rotations_[pending.tail]);
    for (const CrewId crew : pending.crews) {
      queue_first_of(duties_[crew]);
    }
  }

  const Day& day_;
  Time speeds_stand_until_;  ///< A flight that has left by then keeps even an arrival on time.
  CapacityLedger capacity_;
  // The flights that are still to be decided.
  Table<AircraftId, Legs> rotations_;
  Table<CrewId, Legs> duties_;
  Table<FlightId, Pending> flights_;
  Table<AircraftId, RotationState> aircraft_;
  Table<CrewId, CrewState> crews_;
  std::priority_queue<std::pair<Time, FlightId>, std::vector<std::pair<Time, FlightId>>, std::greater<>> queue_;
  Plan plan_;
};

/// A plan that was edited by hand may hold anything.
bool makes_sense(const Day& day, const Move& move) {
  const Legs& booked = day.network().itineraries[move.itinerary].flights;
  AirportId airport = day.flight(booked.front()).origin;
  for (const FlightId flight : move.flights) {
    if (std::exchange(airport, day.flight(flight).destination) != day.flight(flight).origin ||
        std::ranges::count(move.flights, flight) > 1) {
      return false;
    }
  }
  return move.passengers > 0 && std::ssize(move.flights) <= day.rules().max_itinerary_legs &&
         (move.flights.empty() || airport == day.flight(booked.back()).destination);
}

}  // namespace

Plan let_delays_run(const Day& day, Time now, bool speeds_chosen) {
  Plan plan = Waiting(day, now, speeds_chosen).run();
  if (day.problem() == Problem::integrated) {
    std::ranges::copy_if(day.standing().moves, std::back_inserter(plan.moves),
                         [&](const Move& move) { return makes_sense(day, move); });
  }
  return plan;
}

}  // namespace irops
