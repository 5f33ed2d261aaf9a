#pragma once

#include <cstdint>

#include "instances/limits.hpp"
#include "rulebook/objective.hpp"

namespace irops {

/// A crew part of the way through its flights. It is the solver's one reading of what a duty and a pairing may be, and
/// what they cost. Without rests, all of a crew's flights are one duty.
class CrewState {
 public:
  struct Leg {
    FlightId flight;
    Time departure;
    Time arrival;
    bool same_aircraft = false;  ///< It follows the last leg on one aircraft.
  };

  CrewState() = default;
  /// Before the first leg.
  explicit CrewState(CrewId crew) : crew_(crew) {}

  /// The earliest that the crew can leave on `next`.
  [[nodiscard]] Time ready(const Day& day, FlightId next, bool same_aircraft) const {
    if (legs_ == 0) {
      return day.briefed(crew_, next);
    }
    const Time connected = next.valid() && day.needs_rest(crew_, last_, next)
                               ? rested(day)
                               : day.crew_ready(departure_, arrival_, same_aircraft);
    return day.crews_restricted() && next.valid() ? day.crew_ready_for(crew_, next, connected, false) : connected;
  }

  /// The earliest that it can leave after a rest that begins here.
  [[nodiscard]] Time rested(const Day& day) const { return arrival_ + day.rest_connection(crew_); }

  /// Adds the leg in any case, and returns whether it was legal to. One that the crew has flown always was.
  bool extend(const Day& day, const Leg& leg);

  /// Whether any further leg could be legal.
  [[nodiscard]] bool may_go_on(const Day& day) const { return has_room_in_duty(day) || may_rest(day); }
  [[nodiscard]] bool has_room_in_duty(const Day& day) const { return duty_legs() < day.rules(crew_).max_duty_legs; }
  /// Whether another duty could follow this one.
  [[nodiscard]] bool may_rest(const Day& day) const {
    return day.may_rest(crew_) && rests() + 1 < day.rules(crew_).max_pairing_duties.value_or(kMaxCrewLegs);
  }
  /// For the arrival of any further leg.
  [[nodiscard]] Time last_chance(const Day& day) const {
    const Time due_by = day.network().crews[crew_].due_by;
    return may_rest(day) ? due_by : std::min(due_by, deadline_);
  }
  /// If the duty overruns only because it began too soon, by how much the last arrival before its rest was too early.
  [[nodiscard]] std::optional<Minutes> release_too_early_by(const Day& day) const;

  /// The cost of all its flights, if they end here.
  [[nodiscard]] double finish(const Day& day) const;

  /// Whether this state can go on in every way that `other` can, at no more cost once `other` is charged `handicap`.
  /// Both are of one crew, and have just flown the same flight.
  [[nodiscard]] bool dominates(const Day& day, const CrewState& other, double handicap) const;

  /// Whether a duty that goes on with `next` still begins with what the crew has flown, and has nothing else that left.
  [[nodiscard]] bool keeps_the_past(const Day& day, FlightId next) const {
    const Legs& flown = day.flown(crew_);
    return legs_ < std::ssize(flown) ? next == flown[legs_] : !day.has_left(next);
  }

  /// The part of `finish` that is the risk to its connections and to its limit.
  [[nodiscard]] double expected_loss(const Day& day) const;
  /// The part of `finish` that no later leg can undo.
  [[nodiscard]] double cost() const { return cost_ + risk_; }
  /// What the earlier duties and rests are worth in pay, hotels and time away, before what is planned is taken off.
  [[nodiscard]] double pay_until_report(const Day& day) const;
  [[nodiscard]] int legs() const { return legs_; }
  /// Those since the last rest.
  [[nodiscard]] int duty_legs() const { return legs_ - earlier_.legs; }
  [[nodiscard]] int rests() const { return earlier_.rests; }
  [[nodiscard]] FlightId last() const { return last_; }
  /// Of the duty that the last leg is in.
  [[nodiscard]] Time report() const { return report_; }
  [[nodiscard]] Time departure() const { return departure_; }
  [[nodiscard]] Time arrival() const { return arrival_; }
  /// For the last leg's arrival.
  [[nodiscard]] Time deadline() const { return deadline_; }
  /// Whether the legs so far begin the planned duty.
  [[nodiscard]] bool on_plan() const { return on_plan_; }
  [[nodiscard]] AirportId airport(const Day& day) const {
    return legs_ == 0 ? day.network().crews[crew_].start_airport : day.flight(last_).destination;
  }

 private:
  /// The duties before the present one.
  struct Earlier {
    Minutes paid{0};       ///< Their spans, and the present duty's from its scheduled report to its real one.
    Minutes in_hotels{0};  ///< By the schedule.
    Minutes worked{0};
    Minutes flight_time{0};
    Time released;
    Time long_rest_ended;
    Time due;  ///< For the pairing's last arrival.
    std::uint8_t legs = 0;
    std::uint8_t rests = 0;
    std::uint8_t hotels = 0;
  };

  void begin_first_duty(const Day& day, FlightId first);
  /// Ends the duty, and begins the one that has this leg first.
  void rest_before(const Day& day, const Leg& leg);
  [[nodiscard]] bool pairing_dominates(const Day& day, const CrewState& other) const;
  [[nodiscard]] bool within_part117(const Day& day, const Leg& leg);
  /// For the leg just added, which the other rules find `legal` or not.
  [[nodiscard]] bool within_restrictions(const Day& day, const Leg& leg, bool legal) const;
  void add_costs(const Day& day, const Leg& leg);

  double cost_ = 0;
  double risk_ = 0;
  CrewId crew_;
  FlightId last_;
  int legs_ = 0;
  Time report_;
  Minutes report_clock_{0};  ///< The local time of day, which only Part 117 needs.
  Time departure_;
  Time arrival_;
  Time deadline_ = kDistantFuture;
  Time scheduled_end_ = kDistantPast;
  Minutes flight_time_{0};
  Earlier earlier_;
  bool on_plan_ = true;
  bool on_standing_ = true;
  bool with_team_ = true;
};

/// A duty at given times, with each flight's next one on its aircraft.
struct FlownDuty {
  FlownDuty(const Day& day, const Timetable& timetable, const Table<FlightId, FlightId>& next_on_aircraft, CrewId crew,
            std::span<const FlightId> legs);

  CrewState state;  ///< After all its legs that are not cancelled.
  bool legal = true;
};

/// For the last arrival of a duty with these legs, whenever they fly.
[[nodiscard]] Time deadline_of(const Day& day, CrewId crew, const Legs& legs);

/// Whether a crew that is aboard may fill its position on the flight, on an aircraft of `family`.
[[nodiscard]] inline bool may_operate(const Day& day, CrewId crew, FlightId flight, FamilyId family) {
  const bool qualified = day.network().crews[crew].family == family && !day.only_rides(crew, flight);
  const std::optional<CrewId>& required = day.required_crew(flight);
  return required && day.position(crew) == kFirstPosition ? *required == crew && (qualified || day.has_left(flight))
                                                          : qualified;
}

inline void CrewState::add_costs(const Day& day, const Leg& leg) {
  const Objective& objective = day.objective();
  const auto goes_on = [&](const Legs& duty) { return legs_ < std::ssize(duty) && duty[legs_] == leg.flight; };
  if (on_plan_ && !goes_on(day.network().crews[crew_].flights)) {
    on_plan_ = false;
    cost_ += objective.unplanned_duty(crew_);
  }
  if (on_standing_ && !goes_on(day.standing().duties[crew_])) {
    on_standing_ = false;
    cost_ += objective.changed_duty(crew_);
  }
  if (const Legs* team = day.team_duty(crew_); team != nullptr && with_team_ && !goes_on(*team)) {
    with_team_ = false;
    cost_ += objective.split_team();
  }
  if (day.steering().prices_risk() && legs_ > 0 && !leg.same_aircraft) {
    risk_ += risk_of_missing(day, last_, departure_, leg.flight).chance(leg.departure - ready(day, leg.flight, false)) *
             objective.loss_from_late_crew(last_, leg.flight);
  }
}

inline void CrewState::begin_first_duty(const Day& day, FlightId first) {
  const Crew& crew = day.network().crews[crew_];
  const std::optional<Minutes>& longest = day.rules().max_pairing_minutes;
  report_ = day.report(crew_, first);
  earlier_.due = longest && day.may_rest(crew_) ? std::min(crew.due_by, report_ + *longest) : crew.due_by;
  deadline_ = std::min(earlier_.due, report_ + crew.max_duty);
}

inline bool CrewState::extend(const Day& day, const Leg& leg) {
  const Rules& rules = day.rules(crew_);
  const Flight& flight = day.flight(leg.flight);
  bool legal = flight.origin == airport(day) && leg.departure >= ready(day, leg.flight, leg.same_aircraft);
  add_costs(day, leg);
  if (legs_ == 0) {
    begin_first_duty(day, leg.flight);
    legal = legal && !day.disruption().absent[crew_];
  } else if (day.is_rest(crew_, last_, leg.flight, leg.departure - arrival_)) {
    legal = legal && may_rest(day);
    rest_before(day, leg);
  } else {
    legal = legal && day.within_longest_sit(crew_, last_, leg.flight);
  }
  legal = legal && has_room_in_duty(day) && legs_ < kMaxCrewLegs;
  ++legs_;
  last_ = leg.flight;
  departure_ = leg.departure;
  arrival_ = leg.arrival;
  flight_time_ +=
      day.only_rides(crew_, leg.flight) ? Minutes{0} : day.flight_time(leg.flight, leg.departure, leg.arrival);
  legal = (!rules.part117 || within_part117(day, leg)) && legal;
  legal = legal && arrival_ <= deadline_ && flight_time_ <= rules.max_block_minutes.value_or(flight_time_);
  return day.crews_restricted() ? within_restrictions(day, leg, legal) : legal;
}

}  // namespace irops
