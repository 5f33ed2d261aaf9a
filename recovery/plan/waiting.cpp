#include "recovery/plan/waiting.hpp"

#include <algorithm>
#include <queue>

#include "recovery/plan/capacity_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

/// Flies the flights in order of time. Each is taken up once all before it on its aircraft and duties are decided.
class Waiting {
 public:
  Waiting(const Day& day, const Plan& wanted, const WaitingOptions& options)
      : day_(day),
        wanted_(wanted),
        options_(options),
        capacity_(day),
        rotations_(day.problem() == Problem::crew ? given_rotations(day.network(), day.disruption())
                                                  : rotations_of(day, wanted.flights)),
        duties_(wanted.duties),
        flights_(day.network().flights.size()),
        plan_{Timetable(flights_.size()), Table<CrewId, Legs>(duties_.size()), {}} {
    for (const AircraftId tail : rotations_.ids()) {
      std::erase_if(rotations_[tail], [&](FlightId id) { return !day.open(id) && !day.has_left(id); });
      std::stable_partition(rotations_[tail].begin(), rotations_[tail].end(),
                            [&](FlightId id) { return day.has_left(id); });
      add_rotation(tail);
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

  void add_rotation(AircraftId tail) {
    const Time now = options_.now;
    aircraft_.add(RotationState(day_, tail));
    const Legs& legs = rotations_[tail];
    const bool given = day_.problem() == Problem::crew;
    const std::vector<Window> windows = given ? rotation_windows(day_, tail, legs) : std::vector<Window>{};
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const Window window = given ? windows[leg] : Window{day_.earliest(legs[leg]), day_.latest(legs[leg])};
      const FlightPlan& standing = wanted_.flights[legs[leg]];
      Time wanted = standing.operated ? standing.departure : now + Minutes{1};
      // Nobody has flown an onward leg that no plan had yet.
      wanted = day_.flight(legs[leg]).onward ? std::max(wanted, now + Minutes{1}) : wanted;
      Time earliest = std::clamp(wanted, window.earliest, window.latest);
      if (options_.now_is_real && !day_.has_left(legs[leg]) && wanted > now && earliest <= now) {
        earliest = now + Minutes{1};  // Beyond its window, so the integrated problem cancels it.
      }
      flights_[legs[leg]] = {tail, {earliest, window.latest}};
    }
  }

  /// A flight that has to wait takes no slot from one that does not, and one in the air loses none.
  void reserve_slots() {
    for (const FlightId id : flights_.ids()) {
      if (day_.has_left(id)) {
        capacity_.book(id, *day_.settled(id));
      }
    }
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
    const FlightPlan& standing = wanted_.flights[id];
    const Time arrival = day_.arrival(id, departure);
    const bool keeps_speed = day_.problem() == Problem::integrated && standing.departure == departure &&
                             day_.soonest_arrival(id, departure) <= standing.arrival &&
                             standing.arrival <= arrival + day_.most_slowdown(id) &&
                             (standing.arrival != day_.flight(id).arrival || departure <= options_.speeds_stand_until);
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
    const bool in_time_for_the_past = std::ranges::none_of(duties_[crew], [&](FlightId later) {
      return day_.has_left(later) && day_.earliest(later) <= std::max(flight.departure, flight.arrival);
    });
    const bool legal = duties_[crew].front() == id && in_time_for_the_past &&
                       state.extend(day_, {id, flight.departure, flight.arrival, stays_on_aircraft(crew, id)});
    return legal ? std::optional(state) : std::nullopt;
  }

  /// When the call-outs could leave that it needs at these times, for the positions that no crew is there to fill.
  [[nodiscard]] Time callouts_from(FlightId id, const FlightPlan& flight) const {
    Time from = kDistantPast;
    for (const PositionId position : day_.positions()) {
      const auto fills = [&](CrewId crew) {
        return day_.position(crew) == position && may_operate(day_, crew, id, family_of(day_, flight)) &&
               aboard(crew, id, flight);
      };
      if (day_.callout_from(id, position) > from && std::ranges::none_of(flights_[id].crews, fills)) {
        from = day_.callout_from(id, position);
      }
    }
    return from;
  }

  [[nodiscard]] bool is_crewed(FlightId id, const FlightPlan& flight) const {
    return flight.departure >= callouts_from(id, flight);
  }

  /// Waits for each crew that can then legally take it, or else for a call-out.
  [[nodiscard]] FlightPlan with_crews(FlightId id) const {
    const Pending& pending = flights_[id];
    FlightPlan flight = first_fit(id, pending.window.earliest);
    for (const CrewId crew : pending.crews) {
      Time ready = crews_[crew].ready(day_, id, stays_on_aircraft(crew, id));
      if (day_.crews_restricted()) {
        ready = day_.crew_free_from(crew, id, std::max(ready, flight.departure), crews_[crew].legs() == 0);
      }
      if (ready > flight.departure) {
        const FlightPlan later = first_fit(id, ready);
        flight = later.departure <= pending.window.latest && aboard(crew, id, later) ? later : flight;
      }
    }
    if (const Time called = callouts_from(id, flight);
        !options_.flies_without_crew && called > flight.departure && called <= pending.window.latest) {
      const FlightPlan later = first_fit(id, called);
      flight = later.departure <= pending.window.latest ? later : flight;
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

  void repeat_the_past(FlightId id) {
    const FlightPlan& flight = plan_.flights[id] = *day_.settled(id);
    for (const CrewId crew : flights_[id].crews) {
      crews_[crew].extend(day_, {id, flight.departure, flight.arrival, stays_on_aircraft(crew, id)});
      plan_.duties[crew].push_back(id);
    }
    aircraft_[flights_[id].tail].extend(day_, id, flight.departure, flight.arrival);
  }

  void fly_if_possible(FlightId id) {
    const Pending& pending = flights_[id];
    capacity_.book(id, leaving_at(id, pending.window.earliest), pending.has_slots ? -1 : 0);
    const FlightPlan flight = with_crews(id);
    RotationState& aircraft = aircraft_[pending.tail];
    if (day_.problem() == Problem::crew || (aircraft.may_take(day_, id) && flight.departure <= pending.window.latest &&
                                            (options_.flies_without_crew || is_crewed(id, flight)))) {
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
  }

  void decide(FlightId id) {
    const Pending& pending = flights_[id];
    if (day_.has_left(id)) {
      repeat_the_past(id);
    } else {
      fly_if_possible(id);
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
  const Plan& wanted_;
  WaitingOptions options_;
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
  const Legs& legs = move.flights.empty() ? move.flown : move.flights;
  for (const FlightId flight : legs) {
    if (std::exchange(airport, day.flight(flight).destination) != day.flight(flight).origin ||
        std::ranges::count(legs, flight) > 1) {
      return false;
    }
  }
  return move.passengers > 0 && (move.flights.empty() || airport == day.flight(booked.back()).destination);
}

}  // namespace

Plan let_delays_run(const Day& day, const Plan& wanted, const WaitingOptions& options) {
  Plan plan = Waiting(day, wanted, options).run();
  if (day.problem() == Problem::integrated) {
    std::ranges::copy_if(wanted.moves, std::back_inserter(plan.moves),
                         [&](const Move& move) { return makes_sense(day, move); });
  }
  return plan;
}

}  // namespace irops
