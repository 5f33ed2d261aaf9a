#include "pricing/duty_network.hpp"

#include <cmath>
#include <utility>

#include "branching/buckets.hpp"
#include "parallel/team.hpp"

namespace irops {
namespace {

/// Short holds are the likely ones, and want a tighter bound.
constexpr Minutes kFirstHoldNode{8};
constexpr double kFloatError = 1e-6;
constexpr double kLeastRoundingError = 0.1;
constexpr double kLeastPairingRoundingError = 0.5;
constexpr int kOffersPerChunk = 256;
constexpr int kNodesPerChunk = 1024;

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
  return {
      .flown = flight.operated,
      .window = {flight.departure, flight.departure + Minutes{may_hold ? std::ssize(hold_costs) - 1 : 0}},
      .cruise = may_hold ? day.cruise(id) : Cruise{day.cruise(id).scheduled_arrival, flight.arrival - flight.departure},
      .next_on_aircraft = next_on_aircraft,
      .hold_costs = hold_costs};
}

DutyNetwork::DutyNetwork(const Day& day, const Table<FlightId, LegOffer>& offers)
    : offers_(offers), timelines_(day.network().airports.size()), first_node_(offers.size(), 0) {
  std::vector<Node> by_flight;
  parallel::collect(static_cast<int>(offers.size()), kOffersPerChunk, by_flight,
                    [&](int flight, std::vector<Node>& nodes) { add_nodes(day, FlightId(flight), nodes); });
  Time first = kDistantFuture;
  Time last = kDistantPast;
  for (const Node& node : by_flight) {
    first = std::min(first, node.until);
    last = std::max(last, node.until);
  }
  std::vector<std::pair<int, int>> ends;
  ends.reserve(by_flight.size());
  for (const Node& node : by_flight) {
    ends.emplace_back((last - node.until).count(), static_cast<int>(ends.size()));
  }
  const branching::Buckets<int, int> order(by_flight.empty() ? 0 : (last - first).count() + 1, ends);
  nodes_.reserve(by_flight.size() + 1);
  nodes_.push_back({.until = kDistantFuture});
  for (const int node : order.all()) {
    append(day, by_flight[node]);
  }
  rest_arcs_.resize(day.shortest_rest_connection() ? nodes_.size() : 0);
  parallel::for_each(
      static_cast<int>(by_flight.size()), parallel::idle_threads(),
      [&](int node, int /*thread*/) { link(day, node + 1); }, kNodesPerChunk);
  for (const LegOffer& offer : offers) {
    has_holds_ = has_holds_ || (offer.flown && offer.window.earliest < offer.window.latest);
    has_follow_ons_ = has_follow_ons_ || offer.has_required_previous || offer.required_next.valid();
  }
  find_rounding_error(day);
}

void DutyNetwork::update_cover_duals(const Day& day) {
  for (Node& node : std::span(nodes_).subspan(1)) {
    node.operating_cost = static_cast<float>(-offers_[node.flight].cover_dual);
  }
  find_rounding_error(day);
}

void DutyNetwork::find_rounding_error(const Day& day) {
  float largest = 0;
  for (const Node& node : nodes_) {
    largest = std::max(largest, std::abs(node.operating_cost));
  }
  rounding_error_ = (day.shortest_rest_connection() ? kLeastPairingRoundingError : kLeastRoundingError) +
                    largest * kFloatError * (day.shortest_rest_connection() ? kMaxCrewLegs : day.rules().max_duty_legs);
}

void DutyNetwork::add_nodes(const Day& day, FlightId flight, std::vector<Node>& nodes) const {
  const LegOffer& offer = offers_[flight];
  const auto [earliest, latest] = offer.window;
  const Time free_until = offer.slack != nullptr ? offer.slack->free_until : earliest;
  for (Time from = earliest; offer.flown && from <= latest;) {
    const Time arrival = offer.cruise.arrival(from);
    const auto charge_here = static_cast<float>(time_charge(offer, from, {}));
    const Minutes width = from == free_until + Minutes{1} ? kFirstHoldNode : kWidestNode;
    // A node ends before its crew can leave again, which keeps the network free of cycles.
    Time end = std::min({latest + Minutes{1}, from + width, day.crew_ready(from, arrival, true)});
    const auto cut_at = [&](Time time) { end = time > from ? std::min(end, time) : end; };
    cut_at(free_until + Minutes{1});
    bool charge_ends = false;
    for (const TimeCharge& charge : offer.charges) {
      cut_at(charge.from);
      cut_at(charge.to + Minutes{1});
      charge_ends = charge_ends || charge.to + Minutes{1} == from;
    }
    nodes.push_back({.flight = flight,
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

void DutyNetwork::append(const Day& day, Node node) {
  const auto index = static_cast<int>(nodes_.size());
  auto& timeline = timelines_[day.flight(node.flight).origin];
  node.later_at_airport = timeline.empty() ? 0 : timeline.back().second;
  const Node& later = nodes_[node.later_at_airport];
  node.later_worth_waiting_for = later.worth_waiting_for ? node.later_at_airport : later.later_worth_waiting_for;
  timeline.emplace_back(node.until, index);
  node.later_of_flight = std::exchange(first_node_[node.flight], index);
  nodes_.push_back(node);
}

void DutyNetwork::link(const Day& day, int index) {
  Node& node = nodes_[index];
  const LegOffer& offer = offers_[node.flight];
  const auto ready = [&](bool same_aircraft) { return day.crew_ready(node.from, node.arrival, same_aircraft); };
  node.next_at_destination = first_at_airport(node.destination, ready(false));
  if (offer.next_on_aircraft.valid()) {
    node.next_on_aircraft = first_of_flight(offer.next_on_aircraft, ready(true));
  }
  if (offer.required_next.valid()) {
    node.next_required = first_of_flight(offer.required_next, ready(offer.required_next == offer.next_on_aircraft));
  }
  if (const std::optional<Minutes> rest = day.shortest_rest_connection()) {
    const Time rested = std::max(node.arrival + *rest, ready(true));
    rest_arcs_[index] = {first_at_airport(node.destination, rested),
                         offer.required_next.valid() ? first_of_flight(offer.required_next, rested) : 0,
                         day.flight(node.flight).origin, day.flight(node.flight).departure};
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
