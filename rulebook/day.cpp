#include "rulebook/day.hpp"

#include <cmath>

namespace irops {
namespace {

Minutes share_of_block(const Flight& flight, double percent) {
  return Minutes{static_cast<int>(std::floor(percent * flight.block().count() / 100))};
}

}  // namespace

Day::Day(const Network& network, const Disruption& disruption, Commitments commitments)
    : network_(network),
      disruption_(disruption),
      commitments_(std::move(commitments)),
      itineraries_(network.flights.size()),
      connections_to_(network.flights.size()),
      connections_from_(network.flights.size()),
      planned_successor_(aircraft_successors(planned_rotations(network), network.flights.size())),
      outages_(network.aircraft.size()) {
  for (const FlightId id : network.flights.ids()) {
    const Flight& planned = network.flights[id];
    earliest_.add(std::max(planned.departure, disruption.flights[id].earliest_departure.value_or(kDistantPast)));
    latest_.add(earliest_[id] + rules().max_delay_minutes);
    cruise_.add({planned.arrival, planned.block() + disruption.flights[id].delay});
    turn_after_.add(network.turn(planned.destination));
  }
  for (const ItineraryId itinerary : network.itineraries.ids()) {
    FlightId previous;
    for (const FlightId id : network.itineraries[itinerary].flights) {
      itineraries_[id].push_back(itinerary);
      if (previous.valid()) {
        connections_to_[id].emplace_back(itinerary, previous);
        connections_from_[previous].emplace_back(itinerary, id);
      }
      previous = id;
    }
  }
  for (const Outage& outage : disruption.outages) {
    outages_[outage.tail].push_back(outage);
  }
  for (std::vector<Outage>& own : outages_) {
    std::stable_sort(own.begin(), own.end(),
                     [](const Outage& left, const Outage& right) { return left.from < right.from; });
  }
  for (const CrewId id : network.crews.ids()) {
    const Crew& crew = network.crews[id];
    Minutes span{0};
    if (crew.kind == CrewKind::reserve) {
      span = rules().minimum_paid_minutes;
    } else if (!crew.flights.empty()) {
      span = std::max(span, flight(crew.flights.back()).arrival - report(id, crew.flights.front()));
    }
    paid_span_.add(span);
  }
  if (rules().part117) {
    tabulate_part117();
  }
  commit_flights();
  commit_aircraft();
  commit_people();
}

void Day::tabulate_part117() {
  Crew anyone;
  anyone.due_by = kDistantFuture;
  anyone.max_duty = DutyLimit::kUnlimited;
  for (const Flight& first : network_.flights) {
    anyone.start_airport = first.origin;
    limit_before_flight_.add(duty_limit(network_, anyone, first.departure - rules().briefing_minutes));
  }
  for (const Crew& crew : network_.crews) {
    limit_when_available_.add(duty_limit(network_, crew, crew.available_from));
  }
}

const DutyLimit& Day::part117_limit(CrewId crew, FlightId first) const {
  return report(crew, first) == network_.crews[crew].available_from ? limit_when_available_[crew]
                                                                    : limit_before_flight_[first];
}

Minutes Day::most_speedup(FlightId id) const {
  return share_of_block(flight(id), rules().max_speedup_percent);
}

Minutes Day::most_slowdown(FlightId id) const {
  return share_of_block(flight(id), rules().max_slowdown_percent);
}

double Day::speed_cost(Minutes gained) const {
  return gained.count() * (gained > Minutes{0} ? rules().speedup_cost_per_minute : rules().slowdown_saving_per_minute);
}

bool Day::in_service(AircraftId tail, Time departure, Time arrival) const {
  return std::all_of(outages_[tail].begin(), outages_[tail].end(),
                     [&](const Outage& outage) { return arrival <= outage.from || departure >= outage.to; });
}

Time Day::clear_of_outages(AircraftId tail, FlightId id, Time departure) const {
  for (const Outage& outage : outages_[tail]) {
    if (departure < outage.to && arrival(id, departure) > outage.from) {
      departure = outage.to;
    }
  }
  return departure;
}

Time Day::back_in_service(AircraftId tail) const {
  Time back = kDistantPast;
  for (const Outage& outage : outages_[tail]) {
    if (outage.from < network_.aircraft[tail].due_by) {
      back = std::max(back, outage.to);
    }
  }
  return back;
}

double Day::swap_cost(FlightId id, double hourly_cost) const {
  return in_hours(flight(id).block()) * (hourly_cost - network_.aircraft[flight(id).tail].hourly_cost);
}

double Day::operating_cost(FlightId id, const FlightPlan& plan) const {
  const double actions = action_cost() > 0 ? cost_of_actions(id, plan) : 0;
  if (!plan.operated) {
    return cancellation_cost(id) + actions;
  }
  return swap_cost(id, network_.aircraft[plan.tail].hourly_cost) +
         speed_cost(arrival(id, plan.departure) - plan.arrival) + actions +
         (pin(id) && !pin(id)->tail_holds(plan) ? kCommitmentPenalty : 0) +
         cost_of_family(id, network_.aircraft[plan.tail].family);
}

Time Day::duty_deadline(CrewId crew, FlightId first, int legs) const {
  const Time own = std::min(network_.crews[crew].due_by, report(crew, first) + network_.crews[crew].max_duty);
  return rules().part117 ? std::min(own, part117_limit(crew, first).latest_arrival(legs)) : own;
}

Minutes Day::flight_time_limit(CrewId crew, FlightId first) const {
  return rules().part117 ? part117_limit(crew, first).flight_time : DutyLimit::kUnlimited;
}

double Day::crew_rate(CrewId crew) const {
  return rules().crew_cost_per_minute *
         (network_.crews[crew].kind == CrewKind::reserve ? rules().reserve_pay_factor : 1);
}

double Day::span_pay(CrewId crew, Minutes span) const {
  const Minutes paid = std::max(span, paid_span_[crew]);
  return crew_rate(crew) * (network_.crews[crew].kind == CrewKind::reserve ? paid : paid - paid_span_[crew]).count();
}

double Day::change_cost(CrewId crew) const {
  return network_.crews[crew].kind == CrewKind::line ? rules().crew_change_cost : 0;
}

double Day::duty_cost(CrewId crew, const Legs& legs, Time last_arrival) const {
  const Crew& own = network_.crews[crew];
  const AirportId end = legs.empty() ? own.start_airport : flight(legs.back()).destination;
  double cost = (legs == own.flights ? 0 : change_cost(crew)) +
                (end == own.end_airport ? 0 : rules().crew_transfer_cost) + cost_of_actions(crew, legs);
  if (!legs.empty()) {
    cost += span_pay(crew, flight(legs.back()).arrival - report(crew, legs.front())) +
            crew_rate(crew) * lateness(legs.back(), last_arrival).count();
  }
  return cost;
}

double Day::callout_cost(FlightId id, Time arrival) const {
  const Minutes paid = std::max(rules().minimum_paid_minutes, rules().briefing_minutes + flight(id).block());
  return callout_rate() * (paid + lateness(id, arrival)).count() + rules().crew_transfer_cost +
         (pinned_crew(id).valid() ? kCommitmentPenalty : 0);
}

Table<FlightId, FlightId> aircraft_successors(const Table<AircraftId, Legs>& rotations, std::size_t flight_count) {
  Table<FlightId, FlightId> next(flight_count);
  for (const Legs& legs : rotations) {
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      next[legs[leg - 1]] = legs[leg];
    }
  }
  return next;
}

}  // namespace irops
