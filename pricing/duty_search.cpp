#include "pricing/duty_search.hpp"

#include <functional>
#include <tuple>
#include <utility>

namespace irops {
namespace {

/// A label costs about as much time as this many nodes of the backward pass.
constexpr int kStepsPerBoarding = 4;
/// At a giant hub a crew could take any of a thousand flights, and a search that need not be exact tries the best.
constexpr std::size_t kMostQuickBoardings = 32;
constexpr std::size_t kMostPlungingBoardings = 8;
constexpr unsigned kGoldenRatio = 0x9e3779b9U;
/// The pay for a long span already keeps most duties well short of their due time, so a loose one costs little.
constexpr Minutes kSharedDueSpread{240};

template <typename Item>
bool contains(const std::vector<Item>& items, Item item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

}  // namespace

std::vector<std::vector<CrewId>> alike_crews(const Day& day, std::vector<CrewId> crews) {
  const auto& all = day.network().crews;
  const auto kind_of = [&](CrewId id) {
    return std::tuple(all[id].family, all[id].kind, all[id].end_airport, all[id].position, all[id].home());
  };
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
  least_unsearched_ = query.below;
  bounds_.select(query.crew, times_are_open());
  start();
  const bool plunges = day_.may_rest(query.crew) && !query.exact;
  for (int expansions = 0;
       expansions < query.most_expansions && !open_.empty() && open_.front().first < query_.below;) {
    std::pop_heap(open_.begin(), open_.end(), std::greater<>());
    const int label = open_.back().second;
    open_.pop_back();
    if (plunges) {
      expansions += plunge(label);
    } else {
      extend(label);
      ++expansions;
    }
  }
  answer_.cut_short = !open_.empty() && open_.front().first < query_.below;
  answer_.least = answer_.duties.empty() ? query.below : answer_.duties.front().value;
  answer_.least = std::min({answer_.least, least_unsearched_, open_.empty() ? answer_.least : open_.front().first});
  return std::move(answer_);
}

int DutySearch::plunge(int label) {
  int count = 0;
  for (; label >= 0 && !std::exchange(labels_[label].extended, true); ++count) {
    best_child_ = {query_.below, -1};
    extend(label);
    label = best_child_.first < query_.below ? best_child_.second : -1;
  }
  return count;
}

std::int64_t DutySearch::prepare(const DutyNetwork& network, const std::vector<CrewId>& crews) {
  network_ = &network;
  best_label_.resize(2 * network.nodes().size(), 0);
  return bounds_.prepare(network, crews);
}

void DutySearch::start() {
  const Crew& crew = day_.network().crews[query_.crew];
  labels_.push_back({CrewState(query_.crew)});
  if (!day_.flown(query_.crew).empty()) {
    resume();
    return;
  }
  const Time ready = still_to_come(day_.briefed(query_.crew));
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
  if (labels_[parent].state.has_room_in_duty(day_)) {
    extend_duty(parent);
  }
  if (labels_[parent].state.may_rest(day_)) {
    extend_after_rest(parent);
  }
}

void DutySearch::extend_duty(int parent) {
  const Label from = labels_[parent];
  const std::vector<DutyNetwork::Node>& nodes = network_->nodes();
  const LegOffer& offer = network_->offer(nodes[from.node].flight);
  const auto ready = [&](bool same_aircraft) { return still_to_come(from.state.ready(day_, {}, same_aircraft)); };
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
  const Tangents offsets = bounds_.offsets(from.state);
  const bool pairing = day_.may_rest(query_.crew);
  // A later report may yet move the deadline.
  const Time until = pairing && !times_are_open() ? from.state.deadline() + DutyNetwork::kWidestNode : kDistantFuture;
  for (int node = network_->first_at_airport(nodes[from.node].destination, time);
       node != 0 && nodes[node].until <= until &&
       bounds_.total(from.value(), offsets, bounds_.from_airport(node)) < query_.below;
       node = network_->next_to_board(node, time)) {
    if (nodes[node].flight != particular &&
        (!pairing || day_.within_longest_sit(query_.crew, from.state.last(), nodes[node].flight))) {
      consider(parent, node, time, true);
    }
  }
  board_best(parent, time);
}

void DutySearch::extend_after_rest(int parent) {
  const Label& from = labels_[parent];  // Until the boardings.
  const std::vector<DutyNetwork::Node>& nodes = network_->nodes();
  const Time time = still_to_come(from.state.rested(day_));
  const Tangents offsets = bounds_.offsets(from.state);
  const Tangents ending = bounds_.ending_for_rest(nodes[from.node], from.state.arrival());
  const auto total = [&](Tangents rest) { return bounds_.total(from.value(), offsets, ending + rest); };
  const auto offer = [&](int node, Tangents rest) {
    ++answer_.steps;
    if (const double bound = total(rest);
        bound < query_.below && (nodes[node].from <= time || nodes[node].worth_waiting_for)) {
      boardings_.emplace_back(bound, node);
    }
  };
  if (const FlightId required = from.operates ? network_->offer(from.state.last()).required_next : FlightId{};
      required.valid()) {
    for (int node = network_->first_of_flight(required, time); node != 0; node = nodes[node].later_of_flight) {
      offer(node, bounds_.new_duty_operating(node));
    }
  } else {
    for (int node = network_->first_at_airport(nodes[from.node].destination, time);
         node != 0 && total(bounds_.new_duty_from_airport(node)) < query_.below;
         node = network_->next_to_board(node, time)) {
      offer(node, bounds_.new_duty(node));
    }
  }
  board_best(parent, time);
}

void DutySearch::allow_for_later_arrivals(int parent, const CrewState& state, double bound) {
  const CrewState& before = labels_[parent].state;
  if (state.rests() > before.rests() && day_.within_longest_sit(query_.crew, before.last(), state.last()) &&
      state.arrival() <= before.last_chance(day_) && (before.rests() > 0 || state.arrival() <= before.deadline())) {
    least_unsearched_ = std::min(least_unsearched_, bound);  // A later arrival would make this rest a sit.
  }
  if (const std::optional<Minutes> early = state.release_too_early_by(day_)) {
    int released = parent;
    while (labels_[released].state.rests() == state.rests()) {
      released = labels_[released].parent;
    }
    const LegOffer& offer = network_->offer(labels_[released].state.last());
    if (labels_[released].state.arrival() + *early <= offer.cruise.arrival(offer.window.latest)) {
      least_unsearched_ = std::min(least_unsearched_, bound + day_.objective().crew_rate(query_.crew) * early->count());
    }
  }
}

bool DutySearch::is_searched(const Label& from, FlightId to, bool on_plan) const {
  const FlightId previous = from.state.last();
  if (query_.limits != nullptr && !on_plan && !day_.needs_rest(query_.crew, previous, to) &&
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
  if (offer.family != day_.network().crews[query_.crew].family || day_.only_rides(query_.crew, flight) ||
      contains(offer.forbidden_crews, query_.crew) ||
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
  const Tangents offsets =
      parent == 0 ? bounds_.offsets(day_.report(query_.crew, node.flight)) : bounds_.offsets(labels_[parent].state);
  Tangents rest = bounds_.from_flight(node_index);
  if (from_timeline) {
    rest += node.hold_cost;
  } else if (network_->has_follow_ons()) {
    rest = CompletionBounds::least_of(rest, bounds_.operating(node_index));
  }
  if (const double bound = bounds_.total(labels_[parent].value(), offsets, rest); bound < query_.below) {
    boardings_.emplace_back(bound, node_index);
  }
}

void DutySearch::board_best(int parent, Time ready) {
  const std::size_t usual = day_.may_rest(query_.crew) ? kMostPlungingBoardings : kMostQuickBoardings;
  const std::size_t most = query_.enumerate ? 2 * kMostQuickBoardings : usual;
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
      board(parent, node, ready, bound);
    }
  }
  boardings_.clear();
}

void DutySearch::board(int parent, int node_index, Time ready, double bound) {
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
  const bool legal = label.state.extend(day_, {node.flight, departure, offer.cruise.arrival(departure), same_aircraft});
  if (label.state.rests() > 0 && times_are_open()) {
    allow_for_later_arrivals(parent, label.state, bound);
  }
  if (!legal || (previous.valid() && !is_searched(from, node.flight, label.state.on_plan()))) {
    // The flight may be able to wait until the crew's notice or absence is over.
    const Time free =
        day_.crews_restricted() ? day_.crew_free_from(query_.crew, node.flight, departure, parent == 0) : departure;
    if (const int later = free > departure ? network_->first_of_flight(node.flight, free) : 0; later != 0) {
      board(parent, later, free, bound);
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
  if (label.state.on_plan() || query_.enumerate ||
      (times_are_open() && (!query_.may_revisit || day_.may_rest(query_.crew)))) {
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
  const double bound = label.state.may_go_on(day_) ? bounds_.total(label.value(), bounds_.offsets(label.state),
                                                                   bounds_.onward(label.node, label.operates))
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
    best_child_ = std::min(best_child_, {bound, index});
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
