#include "pricing/duty_search.hpp"

#include <array>
#include <functional>
#include <tuple>

namespace irops {
namespace {

constexpr float kUnreachable = std::numeric_limits<float>::infinity();
/// The last tangent stands for the duty limit, so it is steeper than the pay.
constexpr float kLimitSlope = 3;
/// A label costs about as much time as this many nodes of the backward pass.
constexpr int kStepsPerBoarding = 4;
/// At a giant hub a crew could take any of a thousand flights, and a search that need not be exact tries the best.
constexpr std::size_t kMostQuickBoardings = 32;
constexpr unsigned kGoldenRatio = 0x9e3779b9U;
/// The pay for a long span already keeps most duties well short of their due time, so a loose one costs little.
constexpr Minutes kSharedDueSpread{240};

template <typename Vector>
Vector least_of(Vector left, Vector right) {
  return left < right ? left : right;
}

template <typename Item>
bool contains(const std::vector<Item>& items, Item item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace

std::vector<std::vector<CrewId>> alike_crews(const Day& day, std::vector<CrewId> crews) {
  const auto& all = day.network().crews;
  const auto kind_of = [&](CrewId id) { return std::tuple(all[id].family, all[id].kind, all[id].end_airport); };
  std::sort(crews.begin(), crews.end(), [&](CrewId left, CrewId right) {
    return std::tuple(kind_of(left), all[left].due_by, left) < std::tuple(kind_of(right), all[right].due_by, right);
  });
  std::vector<std::vector<CrewId>> groups;
  for (const CrewId crew : crews) {
    if (groups.empty() || kind_of(groups.back().front()) != kind_of(crew) ||
        all[crew].due_by - all[groups.back().front()].due_by > kSharedDueSpread) {
      groups.emplace_back();
    }
    groups.back().push_back(crew);
  }
  return groups;
}

double duty_pricing_work(const DutyNetwork& network, std::int64_t steps) {
  constexpr double kWorkPerNode = 2e-7;
  constexpr double kWorkPerStep = 1e-8;
  return kWorkPerNode * static_cast<double>(network.nodes().size()) + kWorkPerStep * static_cast<double>(steps);
}

DutyAnswer DutySearch::run(const DutyQuery& query) {
  query_ = query;
  answer_ = {};
  labels_.clear();
  open_.clear();
  const Crew& crew = day_.network().crews[query.crew];
  for (int tangent = 0; tangent < 4; ++tangent) {
    const bool for_limit = tangent == 3;
    const Minutes touch =
        for_limit ? std::min(crew.max_duty, crew.due_by - crew.available_from) : day_.objective().paid_span(query.crew);
    intercepts_[tangent] = static_cast<float>(day_.objective().span_pay(query.crew, touch)) -
                           slopes_[tangent] * static_cast<float>(touch.count());
  }
  start();
  for (int expansions = 0; expansions < query.most_expansions && !open_.empty() && open_.front().first < query_.below;
       ++expansions) {
    std::pop_heap(open_.begin(), open_.end(), std::greater<>());
    const int label = open_.back().second;
    open_.pop_back();
    extend(label);
  }
  answer_.least = answer_.duties.empty() ? query.below : answer_.duties.front().value;
  if (!open_.empty()) {
    answer_.least = std::min(answer_.least, open_.front().first);
  }
  return std::move(answer_);
}

inline DutySearch::Tangents DutySearch::onward(const DutyNetwork::Node& node, bool operates) const {
  if (operates && node.next_required >= 0) {
    return operating_[node.next_required];
  }
  return least_of(bounds_[node.next_at_destination].from_airport, bounds_[node.next_on_aircraft].from_flight);
}

std::int64_t DutySearch::prepare(const DutyNetwork& network, const std::vector<CrewId>& crews) {
  network_ = &network;
  best_label_.resize(2 * network.nodes().size(), 0);
  const Crew& crew = day_.network().crews[crews.back()];  // The last to be due.
  first_report_ = crew.available_from;
  for (const CrewId each : crews) {
    first_report_ = std::min(first_report_, day_.network().crews[each].available_from);
  }
  const auto rate = static_cast<float>(day_.objective().crew_rate(crews.back()));
  const auto transfer = static_cast<float>(day_.objective().transfer());
  slopes_ = Tangents{0, 0.5F, 1, kLimitSlope} * rate;

  const std::vector<DutyNetwork::Node>& nodes = network_->nodes();
  const Tangents never = Tangents{} + kUnreachable;
  bounds_.resize(nodes.size());
  bounds_[0] = {never, never};
  const bool has_follow_ons = network.has_follow_ons();
  operating_.resize(has_follow_ons ? nodes.size() : 0, never);
  // Copies, as the compiler must assume that a store to a bound changes any member.
  Bounds* const bounds = bounds_.data();
  const Tangents slopes = slopes_;
  const Time first_report = first_report_;
  const Time first_departure = first_report + day_.rules().briefing_minutes;
  const auto [due_by, home, family] = std::tuple(crew.due_by, crew.end_airport, crew.family);
  const std::array<float, 2> transfers{transfer, 0};
  int index = 1;
  for (const DutyNetwork::Node& node : std::span(nodes).subspan(1)) {
    if (node.until < first_departure) {
      break;
    }
    Tangents riding = never;
    Tangents operating = never;
    if (node.arrival <= due_by) {
      const Tangents ending = slopes * static_cast<float>((node.scheduled_arrival - first_report).count()) +
                              (rate * static_cast<float>((node.arrival - node.scheduled_arrival).count()) +
                               transfers[node.destination == home ? 1 : 0]);
      const Tangents rest = least_of(
          ending, least_of(bounds[node.next_at_destination].from_airport, bounds[node.next_on_aircraft].from_flight));
      riding = rest + node.deadhead_cost;
      if (node.family == family && (!node.required_crew.valid() || contains(crews, node.required_crew))) {
        operating = (node.next_required >= 0 ? operating_[node.next_required] : rest) + node.operating_cost;
      }
    }
    const Tangents boarding = node.has_required_previous ? riding : least_of(riding, operating);
    bounds[index] = {least_of(boarding + node.hold_cost, bounds[node.later_at_airport].from_airport),
                     least_of(boarding, bounds[node.later_of_flight].from_flight)};
    if (has_follow_ons) {
      operating_[index] = least_of(operating, operating_[node.later_of_flight]);
    }
    ++index;
  }
  return index;
}

inline double DutySearch::total_bound(double value, Time report, Tangents rest) const {
  const Minutes since = report - first_report_;
  const Tangents total = rest + intercepts_ - slopes_ * static_cast<float>(since.count());
  return value + std::max({total[0], total[1], total[2], total[3]}) - network_->rounding_error();
}

void DutySearch::start() {
  const Crew& crew = day_.network().crews[query_.crew];
  labels_.push_back({CrewState(query_.crew)});
  if (day_.commitments().irregular_past && !day_.flown(query_.crew).empty()) {
    resume();
    return;
  }
  const Time ready = day_.briefed(query_.crew);
  for (int node = network_->first_at_airport(crew.start_airport, ready); node != 0;
       node = network_->next_to_board(node, ready)) {
    consider(0, node, ready, true);
  }
  board_best(0, ready);
}

void DutySearch::resume() {
  for (const FlightId flight : day_.flown(query_.crew)) {
    Label label{.state = labels_.back().state,
                .node = network_->first_of_flight(flight, kDistantPast),
                .parent = static_cast<int>(labels_.size()) - 1};
    const FlightId previous = label.state.last();
    label.state.extend(day_, {flight, day_.settled(flight)->departure, day_.settled(flight)->arrival,
                              previous.valid() && network_->offer(previous).next_on_aircraft == flight});
    labels_.push_back(label);
  }
  const int last = static_cast<int>(labels_.size()) - 1;
  if (const double finished = labels_[last].state.finish(day_); finished < query_.below) {
    keep_duty(last, finished);
  }
  if (labels_[last].node != 0 && labels_[last].state.may_go_on(day_)) {
    extend(last);
  }
}

void DutySearch::extend(int parent) {
  const Label from = labels_[parent];
  const std::vector<DutyNetwork::Node>& nodes = network_->nodes();
  const LegOffer& offer = network_->offer(nodes[from.node].flight);
  const auto ready = [&](bool same_aircraft) { return from.state.ready(day_, {}, same_aircraft); };
  const bool bound_to_next = from.operates && offer.required_next.valid();
  const FlightId particular = bound_to_next ? offer.required_next : offer.next_on_aircraft;
  if (particular.valid()) {
    const Time time = ready(particular == offer.next_on_aircraft);
    for (int node = network_->first_of_flight(particular, time); node != 0; node = nodes[node].later_of_flight) {
      consider(parent, node, time, false);
    }
    board_best(parent, time);
  }
  if (bound_to_next) {
    return;
  }
  const Time time = ready(false);
  for (int node = network_->first_at_airport(nodes[from.node].destination, time);
       node != 0 && total_bound(from.value(), from.state.report(), bounds_[node].from_airport) < query_.below;
       node = network_->next_to_board(node, time)) {
    if (nodes[node].flight != particular) {
      consider(parent, node, time, true);
    }
  }
  board_best(parent, time);
}

bool DutySearch::is_searched(const Label& from, FlightId to, bool on_plan) const {
  const FlightId previous = from.state.last();
  if (query_.limits != nullptr && !on_plan &&
      day_.flight(to).departure - day_.flight(previous).arrival >
          std::max((*query_.limits)[previous], (*query_.limits)[to])) {
    return false;
  }
  for (const Label* label = &from; label->parent >= 0 && !query_.may_revisit; label = &labels_[label->parent]) {
    if (label->state.last() == to) {
      return false;
    }
  }
  return true;
}

bool DutySearch::decisions_allow(const Label& from, FlightId flight) const {
  const LegOffer& offer = network_->offer(flight);
  if (offer.family != day_.network().crews[query_.crew].family || contains(offer.forbidden_crews, query_.crew) ||
      (offer.required_crew.valid() && offer.required_crew != query_.crew)) {
    return false;
  }
  if (!from.operates) {
    return !offer.has_required_previous;
  }
  const LegOffer& previous = network_->offer(network_->nodes()[from.node].flight);
  return previous.required_next == flight ||
         (!offer.has_required_previous && !contains(previous.forbidden_next, flight));
}

inline void DutySearch::consider(int parent, int node_index, Time ready, bool from_timeline) {
  const DutyNetwork::Node& node = network_->nodes()[node_index];
  ++answer_.steps;
  if (node.from > ready && !node.worth_waiting_for) {
    return;
  }
  const Time report = parent == 0 ? day_.report(query_.crew, node.flight) : labels_[parent].state.report();
  const Bounds& bounds = bounds_[node_index];
  Tangents rest = bounds.from_flight;
  if (from_timeline) {
    rest += node.hold_cost;
  } else if (network_->has_follow_ons()) {
    rest = least_of(rest, operating_[node_index]);
  }
  if (const double bound = total_bound(labels_[parent].value(), report, rest); bound < query_.below) {
    boardings_.emplace_back(bound, node_index);
  }
}

void DutySearch::board_best(int parent, Time ready) {
  const std::size_t most = query_.enumerate ? 2 * kMostQuickBoardings : kMostQuickBoardings;
  if (!query_.exact && boardings_.size() > most) {
    // Ties would send every crew to the same few flights.
    const auto rank = [&](const std::pair<double, int>& each) {
      return std::pair(each.first, static_cast<unsigned>(each.second) * (2U * query_.crew.index() + 1) * kGoldenRatio);
    };
    std::ranges::partial_sort(boardings_, boardings_.begin() + static_cast<std::ptrdiff_t>(most), {}, rank);
    answer_.steps += std::ssize(boardings_);
    boardings_.resize(most);
  }
  for (const auto& [bound, node] : boardings_) {
    if (bound < query_.below) {
      board(parent, node, ready);
    }
  }
  boardings_.clear();
}

void DutySearch::board(int parent, int node_index, Time ready) {
  const DutyNetwork::Node& node = network_->nodes()[node_index];
  const Label& from = labels_[parent];  // Until a label is added.
  if (!from.state.keeps_the_past(day_, node.flight)) {
    return;
  }
  answer_.steps += kStepsPerBoarding;
  const LegOffer& offer = network_->offer(node.flight);
  const FlightId previous = from.state.last();
  const Time departure = std::max(ready, node.from);
  const bool same_aircraft = previous.valid() && network_->offer(previous).next_on_aircraft == node.flight;
  Label label{.state = from.state, .node = node_index, .parent = parent};
  if (!label.state.extend(day_, {node.flight, departure, offer.cruise.arrival(departure), same_aircraft}) ||
      (previous.valid() && !is_searched(from, node.flight, label.state.on_plan()))) {
    // The flight may be able to wait until the crew's notice or absence is over.
    const Time free =
        day_.crews_restricted() ? day_.crew_free_from(query_.crew, node.flight, departure, parent == 0) : departure;
    if (const int later = free > departure ? network_->first_of_flight(node.flight, free) : 0; later != 0) {
      board(parent, later, free);
    }
    return;
  }
  const double charges =
      from.charges + hold_cost(day_, network_->offers(), previous, from.state.departure(), node.flight, departure);
  const bool must_operate = from.operates && network_->offer(previous).required_next.valid();
  const bool operable = decisions_allow(from, node.flight);
  const double operating = operable ? time_charge(offer, departure, {}) - offer.cover_dual : 0;
  const double riding = time_charge(offer, departure, query_.crew);
  if (operable) {
    label.operates = true;
    label.charges = charges + operating;
    add_label(label);
  }
  // Operating is as good as riding unless it costs more, or a decision ties the operator's next flight.
  if (!must_operate &&
      (!operable || riding < operating || offer.required_next.valid() || !offer.forbidden_next.empty())) {
    label.operates = false;
    label.charges = charges + riding;
    add_label(label);
  }
}

bool DutySearch::dominates(const Label& rival, const Label& label) const {
  // With holds a duty could come back to a flight that the rival has used, so the rival dominates only nearly.
  if (label.state.on_plan() || query_.enumerate || (query_.exact && network_->has_holds() && !query_.may_revisit)) {
    return false;
  }
  return rival.state.dominates(day_, label.state, label.charges - rival.charges);
}

void DutySearch::add_label(const Label& label) {
  const DutyNetwork::Node& node = network_->nodes()[label.node];
  int& best = best_label_[2 * label.node + (label.operates ? 1 : 0)];
  const bool has_rival = best > 0 && best < std::ssize(labels_) && labels_[best].node == label.node &&
                         labels_[best].operates == label.operates;
  if (has_rival && dominates(labels_[best], label)) {
    return;
  }

  const bool may_end = (!label.operates || !network_->offer(node.flight).required_next.valid()) &&
                       label.state.legs() >= std::ssize(day_.flown(query_.crew));
  const double finished = may_end ? label.charges + label.state.finish(day_) : query_.below;
  const double bound = label.state.may_go_on(day_)
                           ? total_bound(label.value(), label.state.report(), onward(node, label.operates))
                           : query_.below;
  if (std::min(finished, bound) >= query_.below) {
    return;
  }
  const int index = static_cast<int>(labels_.size());
  labels_.push_back(label);
  if (!has_rival || label.value() < labels_[best].value()) {
    best = index;
  }
  if (bound < query_.below) {
    open_.emplace_back(bound, index);
    std::push_heap(open_.begin(), open_.end(), std::greater<>());
  }
  if (finished < query_.below) {
    keep_duty(index, finished);
  }
}

void DutySearch::keep_duty(int label, double value) {
  PricedDuty duty{value, std::vector<DutyLeg>(labels_[label].state.legs())};
  for (; label > 0; label = labels_[label].parent) {
    const Label& leg = labels_[label];
    duty.legs[leg.state.legs() - 1] = {leg.state.last(), leg.state.departure(), leg.operates};
  }
  std::vector<PricedDuty>& duties = answer_.duties;
  const auto dearer =
      std::partition_point(duties.begin(), duties.end(), [&](const PricedDuty& each) { return each.value <= value; });
  duties.insert(dearer, std::move(duty));
  if (std::ssize(duties) >= query_.most_duties) {
    duties.resize(query_.most_duties);
    query_.below = duties.back().value;
  }
}

}  // namespace irops
