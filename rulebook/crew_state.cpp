#include "rulebook/crew_state.hpp"

#include "instances/duty_limits.hpp"

namespace irops {

bool CrewState::within_part117(const Day& day, const Leg& leg) {
  const Crew& crew = day.network().crews[crew_];
  if (legs_ == 1) {
    report_clock_ = day.report_clock(crew_, leg.flight);
  }
  const Minutes period = part117_duty_period(report_clock_, legs_);
  Time scheduled_limit = report_ + period;
  if (crew.kind == CrewKind::reserve) {
    scheduled_limit = std::min(
        scheduled_limit, crew.available_from + std::min(period + kPart117ReserveAllowance, kPart117LongestReserveDay));
  }
  // The extension is for delays alone.
  deadline_ = std::min(deadline_, scheduled_limit + day.rules().part117_extension_minutes);
  scheduled_end_ = std::max(scheduled_end_, day.flight(leg.flight).arrival);
  return scheduled_end_ <= scheduled_limit && flight_time_ <= part117_flight_time(report_clock_) &&
         (crew.kind != CrewKind::reserve || report_ <= crew.available_from + kPart117LongestAvailability);
}

bool CrewState::within_restrictions(const Day& day, const Leg& leg, bool legal) const {
  const Legs& flown = day.flown(crew_);
  return (legs_ <= std::ssize(flown) && flown[legs_ - 1] == leg.flight) ||
         (legal && day.crew_is_free(crew_, leg.flight, leg.departure, leg.arrival, legs_ == 1));
}

double CrewState::finish(const Day& day) const {
  const Objective& objective = day.objective();
  const Crew& crew = day.network().crews[crew_];
  double cost = cost_ + (airport(day) == crew.end_airport ? 0 : objective.transfer());
  cost += on_plan_ && legs_ < std::ssize(crew.flights) ? objective.unplanned_duty(crew_) : 0;
  cost += on_standing_ && legs_ < std::ssize(day.standing().duties[crew_]) ? objective.changed_duty(crew_) : 0;
  if (legs_ == 0) {
    return cost;
  }
  return cost + expected_loss(day) + objective.span_pay(crew_, day.flight(last_).arrival - report_) +
         objective.crew_rate(crew_) * day.lateness(last_, arrival_).count();
}

double CrewState::expected_loss(const Day& day) const {
  if (!day.steering().prices_risk() || legs_ == 0) {
    return 0;
  }
  return risk_ + risk_of_missing(day, last_, departure_).chance(deadline_ - arrival_) *
                     day.objective().loss_from_overrun(last_);
}

bool CrewState::dominates(const Day& day, const CrewState& other, double handicap) const {
  const Objective& objective = day.objective();
  // Under Part 117 a later report can mean a shorter duty.
  if (day.rules().part117 &&
      (report_ != other.report_ || flight_time_ > other.flight_time_ || scheduled_end_ > other.scheduled_end_)) {
    return false;
  }
  if (day.rules().max_block_minutes && flight_time_ > other.flight_time_) {
    return false;
  }
  const double still_to_pay =
      (on_plan_ ? objective.unplanned_duty(crew_) : 0) + (on_standing_ ? objective.changed_duty(crew_) : 0);
  return cost() + still_to_pay <= other.cost() + handicap && report_ >= other.report_ &&
         departure_ <= other.departure_ && legs_ <= other.legs_;
}

Time deadline_of(const Day& day, CrewId crew, const Legs& legs) {
  CrewState state(crew);
  for (const FlightId flight : legs) {
    state.extend(day, {flight, day.flight(flight).departure, day.flight(flight).arrival});
  }
  return state.deadline();
}

FlownDuty::FlownDuty(const Day& day, const Timetable& timetable, const Table<FlightId, FlightId>& next_on_aircraft,
                     CrewId crew, std::span<const FlightId> legs)
    : state(crew) {
  for (const FlightId flight : legs) {
    const FlightPlan& plan = timetable[flight];
    const bool same_aircraft = state.legs() > 0 && next_on_aircraft[state.last()] == flight;
    legal = plan.operated && state.extend(day, {flight, plan.departure, plan.arrival, same_aircraft}) && legal;
  }
}

}  // namespace irops
