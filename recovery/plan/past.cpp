#include "recovery/plan/past.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "instances/actions.hpp"

namespace irops {
namespace {

/// Whether the standing plan is a witness to the flight's having left.
bool start_says_it_left(const Day& day, const Replanning& replanning, FlightId id) {
  const FlightPlan& was = day.standing().flights[id];
  return replanning.start && !replanning.not_yet_flown && was.operated &&
         was.departure <= replanning.now.value_or(kDistantPast);
}

bool is_away(const Day& day, CrewId crew, FlightId id, const FlightPlan& flight) {
  return day.disruption().absent[crew] || std::ranges::any_of(day.disruption().absences, [&](const Absence& absence) {
           return absence.crew == crew && absence.from <= flight.departure && day.earliest(id) < absence.to;
         });
}

/// Follows each aircraft through the standing plan.
class PastFinder {
 public:
  PastFinder(const Day& day, const Replanning& replanning)
      : day_(day),
        replanning_(replanning),
        now_(replanning.now.value_or(kDistantPast)),
        schedule_(schedule_as_plan(day.network())),
        departed_(schedule_.flights.size()) {}

  Departed find() && {
    const Table<AircraftId, Legs> rotations = standing_rotations();
    for (const AircraftId tail : rotations.ids()) {
      follow(tail, rotations[tail]);
    }
    return std::move(departed_);
  }

 private:
  /// With the flights that have left although the standing plan cancels them.
  [[nodiscard]] Table<AircraftId, Legs> standing_rotations() const {
    if (day_.problem() == Problem::crew) {
      return given_rotations(day_.network(), day_.disruption());
    }
    Timetable timetable = day_.standing().flights;
    for (const FlightId id : timetable.ids()) {
      if (const Movement* const real = day_.movement(id); real != nullptr && !timetable[id].operated) {
        timetable[id] = {true, real->departed, real->departed, day_.flight(id).tail};
      }
    }
    return rotations_of(day_, timetable);
  }

  /// For each leg, the first recorded departure of a later one.
  [[nodiscard]] std::vector<Time> next_recorded(const Legs& legs) const {
    std::vector<Time> times(legs.size(), kDistantFuture);
    for (std::size_t leg = legs.size(); leg-- > 1;) {
      const Movement* const real = day_.movement(legs[leg]);
      const Time before_next = times[leg] == kDistantFuture ? kDistantFuture : times[leg] - Minutes{1};
      times[leg - 1] = real != nullptr ? std::min(real->departed, times[leg]) : before_next;
    }
    return times;
  }

  /// Whether the disruption or a pin says that it has not left at that time.
  [[nodiscard]] bool is_denied(FlightId id, Time departure) const {
    return departure < day_.disruption().flights[id].earliest_departure.value_or(kDistantPast) ||
           (day_.pin(id) && day_.pin(id)->departure.value_or(departure) != departure);
  }

  void follow(AircraftId tail, const Legs& legs) {
    const std::vector<Time> leave_before = next_recorded(legs);
    AirportId airport = day_.network().aircraft[tail].start_airport;
    Time landed = kDistantPast;
    bool skipped = false;  // A leg has not flown, so the aircraft may be elsewhere.
    bool waiting = false;  // For a leg that is still to fly.
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const FlightId id = legs[leg];
      const FlightPlan& was = day_.standing().flights[id];
      const bool cancelled = day_.disruption().flights[id].cancelled;
      const bool possible = !cancelled && !(skipped && day_.flight(id).origin != airport);
      std::optional<Time> departure;
      if (const Movement* const real = day_.movement(id); real != nullptr) {
        departure = real->departed;
      } else if (possible && !waiting && start_says_it_left(day_, replanning_, id) && was.tail == tail &&
                 !is_denied(id, was.departure) && was.departure >= landed && was.departure < leave_before[leg]) {
        departure = was.departure;
      } else if (possible && leave_before[leg] != kDistantFuture) {
        const Time soonest = std::max(day_.earliest(id), landed + day_.network().turn(day_.flight(id).origin));
        if (day_.problem() == Problem::crew || (soonest < leave_before[leg] && day_.open(id))) {
          departure = std::min(soonest, leave_before[leg] - Minutes{1});
        }
      }
      if (departure) {
        const FlightPlan& flight = departed_[id].emplace(as_flown(id, tail, *departure));
        airport = day_.flight(id).destination;
        landed = std::max(flight.arrival, flight.departure + Minutes{1});
      }
      skipped = !departure;
      waiting = !departure && (waiting || (possible && leave_before[leg] == kDistantFuture));
    }
  }

  [[nodiscard]] FlightPlan as_flown(FlightId id, AircraftId tail, Time departure) const {
    FlightPlan flight{true, departure, arrival_of(id, departure), tail};
    flight.crew = crew_of(id, flight);
    return flight;
  }

  [[nodiscard]] Time arrival_of(FlightId id, Time departure) const {
    if (const Movement* const real = day_.movement(id); real != nullptr && real->arrived) {
      return *real->arrived;
    }
    const FlightPlan& was = day_.standing().flights[id];
    const Time expected = day_.expected_arrival(id, departure);
    if (!replanning_.start || !was.operated || was.departure != departure || day_.problem() == Problem::crew) {
      return expected;
    }
    if (departure <= replanning_.start->now.value_or(kDistantPast) && day_.holding(id, was) > Minutes{0}) {
      return std::max(expected, std::min(was.arrival, now_ + Minutes{1}));  // It has held at least until now.
    }
    const bool keeps_speed =
        day_.soonest_arrival(id, departure) <= was.arrival && was.arrival <= expected + day_.most_slowdown(id);
    return keeps_speed ? was.arrival : expected;
  }

  /// Where no plan says who flew, it was the crew that was meant to, if that could.
  [[nodiscard]] CrewId crew_of(FlightId id, const FlightPlan& flight) const {
    const FlightPlan& was = day_.standing().flights[id];
    if (start_says_it_left(day_, replanning_, id)) {
      return was.crew;
    }
    const CrewId crew = was.operated ? was.crew : schedule_.flights[id].crew;
    if (!crew.valid() || is_away(day_, crew, id, flight) ||
        day_.network().crews[crew].family != day_.network().aircraft[flight.tail].family) {
      return {};
    }
    const auto is_planned = [&](FlightId leg) { return std::ranges::count(schedule_.duties[crew], leg) > 0; };
    return was.operated || std::ranges::all_of(day_.standing().duties[crew], is_planned) ? crew : CrewId{};
  }

  const Day& day_;
  const Replanning& replanning_;
  Time now_;
  Plan schedule_;
  Departed departed_;
};

/// Puts the legs that have left in order of time. Any other stays behind the one that it follows.
void order_duty(const Plan& plan, const Departed& departed, Legs& duty) {
  std::vector<std::pair<Time, FlightId>> keyed;
  Time reached = kDistantPast;
  for (const FlightId id : duty) {
    const FlightPlan& flight = plan.flights[id];
    reached = flight.operated ? std::max(reached, flight.departure) : reached;
    keyed.emplace_back(departed[id] ? flight.departure : reached, id);
  }
  std::ranges::stable_sort(keyed, {}, &std::pair<Time, FlightId>::first);
  std::ranges::transform(keyed, duty.begin(), &std::pair<Time, FlightId>::second);
}

}  // namespace

Departed find_departed(const Day& day, const Replanning& replanning) {
  return PastFinder(day, replanning).find();
}

Plan with_departed(const Day& day, const Replanning& replanning, const Departed& departed) {
  Plan plan = day.standing();
  for (const FlightId id : departed.ids()) {
    if (const std::optional<FlightPlan>& flight = departed[id]) {
      plan.flights[id] = *flight;
      if (flight->crew.valid() && std::ranges::count(plan.duties[flight->crew], id) == 0) {
        plan.duties[flight->crew].push_back(id);
      }
    }
  }
  for (const CrewId crew : plan.duties.ids()) {
    std::erase_if(plan.duties[crew], [&](FlightId id) {
      return departed[id] && !start_says_it_left(day, replanning, id) && is_away(day, crew, id, *departed[id]);
    });
    order_duty(plan, departed, plan.duties[crew]);
  }
  return plan;
}

}  // namespace irops
