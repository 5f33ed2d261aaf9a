#include "rulebook/objective.hpp"

#include <cmath>

namespace irops {
namespace {

/// A commitment is worth more than this many of the dearest decision.
constexpr double kDecisionsPerPenalty = 8;
/// The dearest decision is taken to strand this many passengers, or to change a whole rotation of this many flights.
constexpr double kPassengersPerFlight = 125;
constexpr double kFlightsPerRotation = 8;
/// Flying a pinned flight on another tail and with no crew is nearer to keeping the pin than cancelling it is.
constexpr double kPenaltiesForCancelledPin = 4;
/// A wait for a late crew also delays the flights after it, and breaks connections.
constexpr double kKnockOnFactor = 2;

double callout_charge(const Rules& rules, Minutes span, Minutes delay) {
  return rules.callout_pay_factor * rules.crew_cost_per_minute *
             (std::max(rules.minimum_paid_minutes, span) + delay).count() +
         rules.crew_transfer_cost;
}

}  // namespace

Objective::Objective(const Day& day)
    : day_(day),
      position_(day.commitments().position),
      rules_(day.rules(position_)),
      prices_(day.steering().prices),
      passenger_delay_(rules_.passenger_delay_cost_per_hour / kMinutesPerHour) {
  for (const CrewId id : day.network().crews.ids()) {
    const bool reserve = day.network().crews[id].kind == CrewKind::reserve;
    paid_.add(reserve ? Paid{rules_.minimum_paid_minutes} : paid_as_planned(id));
  }
  double passenger = std::max(rules_.stranded_passenger_cost, passenger_delay_(rules_.max_delay_minutes));
  for (const Itinerary& booked : day.network().itineraries) {
    passenger = std::max(passenger, booked.fare + std::max(booked.stranded_cost, booked.abandoned_cost).value_or(0));
  }
  const double change = std::max({prices_.cancellation, prices_.hold, prices_.tail, prices_.turn, prices_.duty});
  penalty_ = kDecisionsPerPenalty *
             std::max({1.0, kPassengersPerFlight * passenger, rules_.out_of_position_cost,
                       rules_.missed_maintenance_cost, rules_.wrong_type_cost,
                       kFlightsPerRotation *
                           std::max({change, callout(Minutes{0}), rules_.cancellation_cost, rules_.crew_change_cost})});
  if (day.callouts_limited()) {
    missing_crew_ = 2 * (kPassengersPerFlight * passenger + rules_.cancellation_cost) + rules_.out_of_position_cost;
  }
}

Objective::Paid Objective::paid_as_planned(CrewId id) const {
  const Crew& crew = day_.network().crews[id];
  Paid paid;
  FlightId last;
  for (const FlightId leg : crew.flights) {
    const Flight& flight = day_.flight(leg);
    const Minutes since = flight.arrival - (last.valid() ? day_.flight(last).arrival : day_.report(id, leg));
    const bool rests = last.valid() && day_.needs_rest(id, last, leg);
    const Minutes span = rests ? flight.block() + day_.rules(id).briefing_minutes : since;
    const bool in_hotel = rests && day_.flight(last).destination != crew.home();
    paid = {paid.span + span, paid.away + (in_hotel ? since : span), paid.hotels + (in_hotel ? 1 : 0)};
    last = leg;
  }
  paid.span = std::max(paid.span, Minutes{0});
  return paid;
}

double Objective::flight(FlightId id, const FlightPlan& plan) const {
  if (!plan.operated) {
    return cancellation(id);
  }
  const Aircraft& aircraft = day_.network().aircraft[plan.tail];
  return equipment(id, aircraft.family, aircraft.hourly_cost, [&](AircraftId tail) { return tail == plan.tail; }) +
         speed(day_.arrival(id, plan.departure) - plan.arrival);
}

double Objective::cancellation(FlightId id) const {
  const bool operated = day_.standing().flights[id].operated;
  const bool committed = (day_.pin(id) && !day_.pin(id)->cancelled) || day_.kept(id);
  return rules_.cancellation_cost + swap(id, 0) + (committed ? kPenaltiesForCancelledPin * penalty_ : 0) +
         (operated && !day_.disruption().flights[id].cancelled ? prices_.cancellation : 0);
}

double Objective::callout(Minutes span) const {
  return callout_charge(rules_, span, Minutes{0});
}

double Objective::callout(FlightId id, Time arrival, PositionId position) const {
  const Rules& rules = day_.rules(position);
  return missing_crew(id, arrival, position) +
         callout_charge(rules, rules.briefing_minutes + day_.flight(id).block(), day_.lateness(id, arrival)) +
         (position == kFirstPosition && day_.pinned_crew(id).valid() ? penalty_ : 0);
}

Risk Objective::passenger_risk(const Timetable& timetable, FlightId inbound, FlightId outbound) const {
  if (!day_.steering().prices_risk()) {
    return {};
  }
  if (timetable[inbound].tail != timetable[outbound].tail) {
    return risk_of_missing(day_, inbound, timetable[inbound].departure, outbound);
  }
  // The flight waits for its aircraft, but that helps its passengers only if the turn leaves them enough time.
  return day_.network().turn(day_.flight(outbound).origin) >= day_.passenger_connection()
             ? Risk{}
             : risk_of_missing(day_, inbound, timetable[inbound].departure);
}

double Objective::expected_loss(const Timetable& timetable, std::span<const FlightId> trip) const {
  double chance = 0;
  for (std::size_t leg = 1; leg < trip.size() && day_.steering().prices_risk(); ++leg) {
    const Minutes spare =
        timetable[trip[leg]].departure - timetable[trip[leg - 1]].arrival - day_.passenger_connection();
    chance += passenger_risk(timetable, trip[leg - 1], trip[leg]).chance(spare);
  }
  return chance * broken_itinerary();
}

double Objective::loss_from_late_crew(FlightId inbound, FlightId outbound) const {
  const double wait = std::sqrt(day_.steering().errors[inbound].arrival.variance);
  const int seats = day_.network().aircraft[day_.flight(outbound).tail].seats;
  return kKnockOnFactor * wait * (seats * passenger_delay_.rate() + crew_rate());
}

}  // namespace irops
