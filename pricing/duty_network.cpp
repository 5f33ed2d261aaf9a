#include "pricing/duty_network.hpp"

#include <cmath>

namespace irops {
namespace {

/// Short holds are the likely ones, and want a tighter bound.
constexpr Minutes kFirstHoldNode{8};
constexpr double kFloatError = 1e-6;
constexpr double kLeastRoundingError = 0.1;

}  // namespace

double time_charge(const LegOffer& offer, Time departure, CrewId deadheading) {
  double operating = offer.slack != nullptr ? offer.slack->hold_cost(departure) : 0;
  double riding = 0;
  for (const TimeCharge& charge : offer.charges) {
    if (charge.from <= departure && departure <= charge.to) {
      operating += charge.deadheading.valid() ? 0 : charge.cost;
      riding += charge.deadheading == deadheading ? charge.cost : 0;
    }
  }
  return deadheading.valid() ? std::max(riding, offer.deadheads_pay ? operating : 0) : operating;
}

double hold_cost(const Day& day, const Table<FlightId, LegOffer>& offers, FlightId previous, Time previous_departure,
                 FlightId flight, Time departure) {
  const float cost = offers[flight].hold_cost(departure);
  if (cost == 0 || !previous.valid() || offers[previous].next_on_aircraft != flight) {
    return cost;
  }
  const Time carried = day.ready(previous, previous_departure, offers[previous].cruise.arrival(previous_departure));
  return cost - offers[flight].hold_cost(std::min(carried, departure));
}

LegOffer offer_at(const Day& day, FlightId id, const FlightPlan& flight, FlightId next_on_aircraft,
                  std::span<const float> hold_costs) {
  const bool may_hold = hold_costs.size() > 1 && flight.arrival == day.arrival(id, flight.departure);
  return {.flown = flight.operated,
          .window = {flight.departure, flight.departure + Minutes{may_hold ? std::ssize(hold_costs) - 1 : 0}},
          .cruise = may_hold ? day.cruise(id) : Cruise{day.flight(id).arrival, flight.arrival - flight.departure},
          .next_on_aircraft = next_on_aircraft,
          .hold_costs = hold_costs};
}

DutyNetwork::DutyNetwork(const Day& day, const Table<FlightId, LegOffer>& offers)
    : offers_(offers), nodes_(1), timelines_(day.network().airports.size()), first_node_(offers.size(), 0) {
  nodes_.reserve(offers.size() + 1);
  std::vector<Time> cuts;
  for (const FlightId flight : offers.ids()) {
    if (offers[flight].flown) {
      add_nodes(day, flight, cuts);
    }
  }
  nodes_.front().until = kDistantFuture;
  std::vector<std::pair<int, int>> order;
  order.reserve(nodes_.size());
  for (const Node& node : nodes_) {
    order.emplace_back(-node.until.time_since_epoch().count(), order.size());
    rounding_error_ = std::max<double>(rounding_error_, std::abs(node.operating_cost));
  }
  rounding_error_ = kLeastRoundingError + rounding_error_ * kFloatError * day.rules().max_duty_legs;
  std::sort(order.begin(), order.end());
  std::vector<Node> sorted;
  sorted.reserve(nodes_.size());
  for (const auto& [key, index] : order) {
    sorted.push_back(nodes_[index]);
  }
  nodes_ = std::move(sorted);
  link_nodes(day);
}

void DutyNetwork::add_nodes(const Day& day, FlightId flight, std::vector<Time>& cuts) {
  const LegOffer& offer = offers_[flight];
  const auto [earliest, latest] = offer.window;
  has_holds_ = has_holds_ || earliest < latest;
  cuts.assign(1, latest + Minutes{1});
  for (const TimeCharge& charge : offer.charges) {
    cuts.insert(cuts.end(), {charge.from, charge.to + Minutes{1}});
  }
  const Time free_until = offer.slack != nullptr ? offer.slack->free_until : earliest;
  cuts.push_back(free_until + Minutes{1});
  std::sort(cuts.begin(), cuts.end());
  for (Time from = earliest; from <= latest;) {
    const Time arrival = offer.cruise.arrival(from);
    const auto charge_here = static_cast<float>(time_charge(offer, from, {}));
    const Minutes width = from == free_until + Minutes{1} ? kFirstHoldNode : kWidestNode;
    // A node ends before its crew can leave again, which keeps the network free of cycles.
    const Time end = std::min(
        {*std::upper_bound(cuts.begin(), cuts.end(), from), from + width, day.crew_ready(from, arrival, true)});
    const bool charge_ends = std::any_of(offer.charges.begin(), offer.charges.end(),
                                         [&](const TimeCharge& charge) { return charge.to + Minutes{1} == from; });
    nodes_.push_back({.flight = flight,
                      .from = from,
                      .until = end - Minutes{1},
                      .arrival = arrival,
                      .scheduled_arrival = offer.cruise.scheduled_arrival,
                      .destination = day.flight(flight).destination,
                      .family = offer.family,
                      .required_crew = offer.required_crew,
                      .operating_cost = charge_here - static_cast<float>(offer.cover_dual),
                      .deadhead_cost = offer.deadheads_pay ? charge_here : 0,
                      .hold_cost = offer.hold_cost(from),
                      .has_required_previous = offer.has_required_previous,
                      .worth_waiting_for = from == earliest || charge_ends});
    from = end;
  }
}

void DutyNetwork::link_nodes(const Day& day) {
  for (int index = 1; index < std::ssize(nodes_); ++index) {
    Node& node = nodes_[index];
    const LegOffer& offer = offers_[node.flight];
    const auto ready = [&](bool same_aircraft) { return day.crew_ready(node.from, node.arrival, same_aircraft); };
    // Every node that this one leads to ends later, so it is already on its timeline.
    node.next_at_destination = first_at_airport(node.destination, ready(false));
    if (offer.next_on_aircraft.valid()) {
      node.next_on_aircraft = first_of_flight(offer.next_on_aircraft, ready(true));
    }
    if (offer.required_next.valid()) {
      node.next_required = first_of_flight(offer.required_next, ready(offer.required_next == offer.next_on_aircraft));
    }
    auto& timeline = timelines_[day.flight(node.flight).origin];
    node.later_at_airport = timeline.empty() ? 0 : timeline.back().second;
    const Node& later = nodes_[node.later_at_airport];
    node.later_worth_waiting_for = later.worth_waiting_for ? node.later_at_airport : later.later_worth_waiting_for;
    timeline.emplace_back(node.until, index);
    node.later_of_flight = first_node_[node.flight];
    first_node_[node.flight] = index;
  }
}

int DutyNetwork::first_at_airport(AirportId airport, Time ready) const {
  const auto& timeline = timelines_[airport];
  const auto missed = std::partition_point(timeline.begin(), timeline.end(),
                                           [&](const std::pair<Time, int>& entry) { return entry.first >= ready; });
  return missed == timeline.begin() ? 0 : std::prev(missed)->second;
}

int DutyNetwork::first_of_flight(FlightId flight, Time ready) const {
  int index = first_node_[flight];
  while (nodes_[index].until < ready) {
    index = nodes_[index].later_of_flight;
  }
  return index;
}

}  // namespace irops
