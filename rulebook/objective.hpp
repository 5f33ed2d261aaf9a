#pragma once

#include <cmath>

#include "rulebook/day.hpp"
#include "rulebook/delay_cost.hpp"
#include "rulebook/risk.hpp"

namespace irops {

/// All that the search minimises: the rules' costs, the day's steering terms, and penalties for broken commitments.
/// `CrewState` and `RotationState` add these terms up along a duty and a rotation.
class Objective {
 public:
  explicit Objective(const Day& day);

  // Flights.

  /// Of cancelling the flight, or of flying it on that tail at that speed.
  [[nodiscard]] double flight(FlightId id, const FlightPlan& plan) const;
  [[nodiscard]] double cancellation(FlightId id) const;
  /// Of flying it on one of some aircraft of this family and hourly cost. `among` says whether a tail is one.
  template <typename Among>
  [[nodiscard]] double equipment(FlightId id, FamilyId family, double hourly_cost, const Among& among) const {
    const AircraftId pinned = day_.pinned_tail(id);
    const CrewId crew = day_.pinned_crew(id);
    const bool operated = day_.standing().flights[id].operated;
    return swap(id, hourly_cost) +
           (operated ? (among(day_.standing_tail(id)) ? 0 : prices_.tail) : prices_.cancellation) +
           (pinned.valid() && !among(pinned) ? penalty_ : 0) +
           (crew.valid() && day_.network().crews[crew].family != family ? penalty_ : 0);
  }
  [[nodiscard]] double swap(FlightId id, double hourly_cost) const {
    return paid_hours(day_.flight(id).block()) *
           (hourly_cost - day_.network().aircraft[day_.flight(id).tail].hourly_cost);
  }
  [[nodiscard]] double paid_hours(Minutes block) const {
    return rules_.whole_block_hours ? std::ceil(in_hours(block)) : in_hours(block);
  }
  /// Of landing `gained` minutes before the planned speed would; a loss is negative.
  [[nodiscard]] double speed(Minutes gained) const {
    return gained.count() * (gained > Minutes{0} ? rules_.speedup_cost_per_minute : rules_.slowdown_saving_per_minute);
  }
  /// Where the rules allow none at that time, it includes `missing_crew`. With no position, it is the day's own.
  [[nodiscard]] double callout(FlightId id, Time arrival, PositionId position) const;
  [[nodiscard]] double callout(FlightId id, Time arrival) const { return callout(id, arrival, position_); }
  /// What the search expects to lose by a flight that it leaves with no crew at all: it and the flight back are
  /// cancelled.
  [[nodiscard]] double missing_crew() const { return missing_crew_; }
  /// That, if no call-out could fly the flight by this arrival, or else nothing.
  [[nodiscard]] double missing_crew(FlightId id, Time arrival, PositionId position) const {
    const Time from = day_.callout_from(id, position);
    return from != kDistantPast && arrival < day_.soonest_arrival(id, from) ? missing_crew_ : 0;
  }
  /// Of a call-out for `span`, with no delay.
  [[nodiscard]] double callout(Minutes span) const;
  [[nodiscard]] double callout_rate() const { return rules_.callout_pay_factor * rules_.crew_cost_per_minute; }

  // Connections.

  /// For leaving at `departure`, where the aircraft is ready at `ready`.
  [[nodiscard]] double hold(FlightId id, Time departure, Time ready) const {
    return prices_.hold > 0 && day_.is_hold(id, departure, ready) ? prices_.hold : 0;
  }
  [[nodiscard]] double turn(FlightId inbound, FlightId outbound) const {
    return day_.is_new_turn(inbound, outbound) ? prices_.turn : 0;
  }
  /// The risk to one passenger's connection. Nothing if risk is not priced.
  [[nodiscard]] Risk passenger_risk(const Timetable& timetable, FlightId inbound, FlightId outbound) const;
  /// What one passenger can expect to lose on a trip's connections.
  [[nodiscard]] double expected_loss(const Timetable& timetable, std::span<const FlightId> trip) const;
  /// What is lost if the flight has to wait for a crew that comes in late on `inbound`.
  [[nodiscard]] double loss_from_late_crew(FlightId inbound, FlightId outbound) const;
  /// What is lost if a crew runs out of time before the last flight of its duty.
  [[nodiscard]] double loss_from_overrun(FlightId last) const {
    return callout(last, day_.flight(last).arrival) + rules_.crew_transfer_cost;
  }

  // Passengers, one at a time.

  [[nodiscard]] const DelayCost& passenger_delay() const { return passenger_delay_; }
  /// On any trip that lands at `arrival`.
  [[nodiscard]] double passenger_delay(const Itinerary& booked, Time arrival) const {
    return passenger_delay_(std::max(Minutes{0}, arrival - day_.flight(booked.flights.back()).arrival));
  }
  [[nodiscard]] double rebooking() const { return rules_.rebooked_passenger_cost; }
  /// Of a passenger with no trip. The crew problem does not rebook, and charges a broken itinerary.
  [[nodiscard]] double stranding() const {
    return day_.problem() == Problem::crew ? broken_itinerary() : rules_.stranded_passenger_cost;
  }
  [[nodiscard]] double broken_itinerary() const {
    return rules_.broken_itinerary_share * rules_.stranded_passenger_cost;
  }

  // Duties.

  /// A line crew's pay for a minute.
  [[nodiscard]] double crew_rate() const { return rules_.crew_cost_per_minute; }
  [[nodiscard]] double crew_rate(CrewId crew) const {
    return day_.rules(crew).crew_cost_per_minute *
           (day_.network().crews[crew].kind == CrewKind::reserve ? rules_.reserve_pay_factor : 1);
  }
  /// The span that costs nothing extra: a line crew's planned one, or a reserve's minimum.
  [[nodiscard]] Minutes paid_span(CrewId crew) const { return paid_[crew].span; }
  [[nodiscard]] double span_pay(CrewId crew, Minutes span) const {
    const Minutes paid = std::max(span, paid_[crew].span);
    const bool reserve = day_.network().crews[crew].kind == CrewKind::reserve;
    return crew_rate(crew) * (reserve ? paid : paid - paid_[crew].span).count();
  }
  [[nodiscard]] double hotel() const { return rules_.hotel_cost; }
  /// For a minute away from base.
  [[nodiscard]] double away_rate() const { return rules_.away_cost_per_hour / kMinutesPerHour; }
  /// Of a pairing's hotels and time away from base, beyond those that are planned.
  [[nodiscard]] double stay(CrewId crew, int hotels, Minutes away) const {
    return hotel() * std::max(0, hotels - paid_[crew].hotels) +
           away_rate() * std::max(0, (away - paid_[crew].away).count());
  }
  /// What the planned ones are worth.
  [[nodiscard]] double planned_stay(CrewId crew) const {
    return hotel() * paid_[crew].hotels + away_rate() * paid_[crew].away.count();
  }
  /// Of a crew whose flights are not its leader's.
  [[nodiscard]] double split_team() const { return rules_.team_split_cost; }
  /// Of a duty other than the planned one.
  [[nodiscard]] double unplanned_duty(CrewId crew) const {
    return day_.network().crews[crew].kind == CrewKind::line ? rules_.crew_change_cost : 0;
  }
  /// Of a duty other than the standing one.
  [[nodiscard]] double changed_duty(CrewId crew) const { return day_.kept(crew) ? penalty_ : prices_.duty; }
  /// Of a crew that ends away from its end airport.
  [[nodiscard]] double transfer() const { return rules_.crew_transfer_cost; }
  /// What the rules' estimate charges for a planned duty of this span that does not work.
  [[nodiscard]] double broken_duty(Minutes span) const { return rules_.broken_duty_share * callout(span); }

  // Rotations.

  [[nodiscard]] double missed_maintenance() const { return rules_.missed_maintenance_cost; }
  /// For the wants that stay unmet within families, and those that do within types.
  [[nodiscard]] double positions(int by_family, int by_type) const {
    return by_family * rules_.out_of_position_cost + (by_type - by_family) * rules_.wrong_type_cost;
  }

  /// For a broken pin, or a passenger who is not where the past has put them. It exceeds what any one decision saves,
  /// so a search can start from a plan that breaks pins and still end with one that does not.
  [[nodiscard]] double penalty() const { return penalty_; }

 private:
  /// The work that costs nothing extra.
  struct Paid {
    Minutes span{0};
    Minutes away{0};
    int hotels = 0;
  };

  [[nodiscard]] Paid paid_as_planned(CrewId id) const;

  const Day& day_;
  PositionId position_;
  const Rules& rules_;  ///< Of that position.
  ChangePrices prices_;
  DelayCost passenger_delay_;
  Table<CrewId, Paid> paid_;
  double penalty_ = 0;
  double missing_crew_ = 0;
};

}  // namespace irops
