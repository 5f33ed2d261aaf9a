#include "rulebook/crew_state.hpp"

#include <utility>

#include "instances/duty_limits.hpp"

namespace irops {

void CrewState::rest_before(const Day& day, const Leg& leg) {
  const Crew& crew = day.network().crews[crew_];
  const Flight& inbound = day.flight(last_);
  const Minutes briefing = day.rules(crew_).briefing_minutes;
  const Time scheduled_report = day.flight(leg.flight).departure - briefing;
  const Time report = std::max(scheduled_report, std::min(rested(day), leg.departure) - briefing);
  cost_ += day.objective().crew_rate(crew_) * day.lateness(last_, arrival_).count();
  risk_ = expected_loss(day);
  earlier_.paid += (inbound.arrival - report_) + (report - scheduled_report);
  if (inbound.destination != crew.home()) {
    ++earlier_.hotels;
    earlier_.in_hotels += scheduled_report - inbound.arrival;
  }
  earlier_.worked += arrival_ - report_;
  earlier_.flight_time += std::exchange(flight_time_, Minutes{0});
  earlier_.released = arrival_;
  earlier_.long_rest_ended = report - arrival_ >= kPart117LongRest ? report : earlier_.long_rest_ended;
  earlier_.legs = static_cast<std::uint8_t>(legs_);
  ++earlier_.rests;
  report_ = report;
  deadline_ = std::min(earlier_.due, report + crew.max_duty);
  scheduled_end_ = kDistantPast;
}

std::optional<Minutes> CrewState::release_too_early_by(const Day& day) const {
  if (rests() == 0 || arrival_ <= deadline_ || arrival_ > earlier_.due) {
    return std::nullopt;
  }
  const Time report = arrival_ - day.network().crews[crew_].max_duty;
  return report - day.rules(crew_).min_rest_minutes.value_or(Minutes{0}) - earlier_.released;
}

bool CrewState::within_part117(const Day& day, const Leg& leg) {
  const Crew& crew = day.network().crews[crew_];
  const RecentWork& recent = crew.recent;
  if (legs_ == 1) {
    earlier_.long_rest_ended = recent.long_rest_ended.value_or(report_);
  }
  if (duty_legs() == 1) {
    report_clock_ = day.report_clock(crew_, report_);
    const Minutes left = std::min(kPart117DutyIn7Days - recent.duty_7_days, kPart117DutyIn28Days - recent.duty_28_days);
    deadline_ = std::min(deadline_, report_ + left - earlier_.worked);
  }
  const Minutes block_left =
      std::min(kPart117BlockIn28Days - recent.block_28_days, kPart117BlockIn365Days - recent.block_365_days);
  const Minutes period = part117_duty_period(report_clock_, duty_legs());
  const bool on_call = crew.kind == CrewKind::reserve && rests() == 0;
  Time scheduled_limit = report_ + period;
  if (on_call) {
    scheduled_limit = std::min(
        scheduled_limit, crew.available_from + std::min(period + kPart117ReserveAllowance, kPart117LongestReserveDay));
  }
  // The extension is for delays alone.
  deadline_ = std::min(deadline_, scheduled_limit + day.rules().part117_extension_minutes);
  scheduled_end_ = std::max(scheduled_end_, day.flight(leg.flight).arrival);
  return scheduled_end_ <= scheduled_limit && flight_time_ <= part117_flight_time(report_clock_) &&
         earlier_.flight_time + flight_time_ <= block_left &&
         report_ <= earlier_.long_rest_ended - kPart117LongRest + kPart117Week &&
         (!on_call || report_ <= crew.available_from + kPart117LongestAvailability);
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
  if (const Legs* team = day.team_duty(crew_); team != nullptr && with_team_ && legs_ < std::ssize(*team)) {
    cost += objective.split_team();
  }
  if (legs_ == 0) {
    return cost;
  }
  const Minutes span = earlier_.paid + (day.flight(last_).arrival - report_);
  cost += day.may_rest(crew_) ? objective.stay(crew_, earlier_.hotels, span + earlier_.in_hotels) : 0;
  return cost + expected_loss(day) + objective.span_pay(crew_, span) +
         objective.crew_rate(crew_) * day.lateness(last_, arrival_).count();
}

double CrewState::pay_until_report(const Day& day) const {
  const Objective& objective = day.objective();
  return objective.crew_rate(crew_) * earlier_.paid.count() + objective.hotel() * earlier_.hotels +
         objective.away_rate() * (earlier_.paid + earlier_.in_hotels).count();
}

double CrewState::expected_loss(const Day& day) const {
  if (!day.steering().prices_risk() || legs_ == 0) {
    return 0;
  }
  return risk_ + risk_of_missing(day, last_, departure_).chance(deadline_ - arrival_) *
                     day.objective().loss_from_overrun(last_);
}

bool CrewState::pairing_dominates(const Day& day, const CrewState& other) const {
  const Rules& rules = day.rules(crew_);
  const Earlier& theirs = other.earlier_;
  return earlier_.due >= theirs.due && (!rules.max_pairing_duties || rests() <= other.rests()) &&
         (!rules.part117 || (earlier_.worked <= theirs.worked && earlier_.flight_time <= theirs.flight_time &&
                             earlier_.long_rest_ended >= theirs.long_rest_ended && deadline_ >= other.deadline_));
}

bool CrewState::dominates(const Day& day, const CrewState& other, double handicap) const {
  const Objective& objective = day.objective();
  // Under Part 117 a later report can mean a shorter duty.
  if (day.rules(crew_).part117 &&
      (report_ != other.report_ || flight_time_ > other.flight_time_ || scheduled_end_ > other.scheduled_end_)) {
    return false;
  }
  if (day.rules(crew_).max_block_minutes && flight_time_ > other.flight_time_) {
    return false;
  }
  double still_to_pay = (on_plan_ ? objective.unplanned_duty(crew_) : 0) +
                        (on_standing_ ? objective.changed_duty(crew_) : 0) +
                        (with_team_ && day.team_duty(crew_) != nullptr ? objective.split_team() : 0);
  if (day.may_rest(crew_)) {
    if (!pairing_dominates(day, other)) {
      return false;
    }
    const Minutes longer = (earlier_.paid - other.earlier_.paid) + (other.report_ - report_);
    still_to_pay +=
        objective.crew_rate(crew_) * std::max(0, longer.count()) +
        objective.away_rate() * std::max(0, (longer + earlier_.in_hotels - other.earlier_.in_hotels).count()) +
        objective.hotel() * std::max(0, earlier_.hotels - other.earlier_.hotels);
  }
  return cost() + still_to_pay <= other.cost() + handicap && report_ >= other.report_ &&
         departure_ <= other.departure_ && duty_legs() <= other.duty_legs();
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
