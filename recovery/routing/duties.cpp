#include "recovery/routing/duties.hpp"

#include <algorithm>
#include <tuple>

#include "instances/positions.hpp"
#include "rulebook/pairings.hpp"

namespace irops::routing {
namespace {

/// Whether `part` is `whole` less some flights that no other crew has taken over.
bool is_cut_back(const Legs& whole, const Legs& part, const Table<FlightId, CrewId>& operators) {
  auto next = part.begin();
  for (const FlightId id : whole) {
    if (next != part.end() && *next == id) {
      ++next;
    } else if (operators[id].valid()) {
      return false;
    }
  }
  return next == part.end();
}

}  // namespace

Duties::Duties(const Setting& setting, const Board& board, const Rotations& rotations, const Plan& plan, double share)
    : day_(setting.day),
      board_(board),
      rotations_(rotations),
      share_(share),
      duties_(plan.duties),
      aboard_(day_.network().flights.size()) {
  for (const PositionId position : day_.positions()) {
    operators_.add(operators_of(day_.network(), plan, position));
  }
  for (const CrewId crew : duties_.ids()) {
    Legs& duty = duties_[crew];
    duty.erase(std::ranges::find_if(duty, [&](FlightId id) { return id.index() >= std::ssize(aboard_); }), duty.end());
    if (is_cut_back(day_.first_duties()[crew], duty, operators_[day_.position(crew)])) {
      duty = day_.first_duties()[crew];
    }
    for (const FlightId id : duty) {
      aboard_[id].push_back(crew);
      if (CrewId& own = operators_[day_.position(crew)][id];
          !own.valid() && !day_.has_left(id) &&
          may_operate(day_, crew, id, day_.network().aircraft[day_.standing_tail(id)].family)) {
        own = crew;
      }
    }
  }
  for (const CrewId crew : duties_.ids()) {
    cost_ += costs_[costs_.add(price(crew, nullptr))];
  }
  for (const FlightId id : IdRange<FlightId>(day_.crews_modelled() ? board.terms().size() : 0)) {
    cost_ += unfilled(id, board[id]);
  }
  commit();
}

double Duties::uncovered(FlightId id, const FlightPlan& plan) const {
  const FlightTerms& flight = board_.terms()[id];
  if (!plan.operated || flight.surface) {
    return 0;
  }
  const Objective& objective = day_.objective();
  if (!flight.id.valid()) {
    return objective.callout(day_.rules().briefing_minutes + flight.block);
  }
  const double missing = objective.missing_crew(id, plan.arrival, kFirstPosition);
  return share_ * (objective.callout(id, plan.arrival, kFirstPosition) - missing) + missing;
}

double Duties::price(CrewId crew, Legs* legal) const {
  const Legs& duty = duties_[crew];
  const LegalPart part(day_, board_.timetable(), rotations_.next_on_aircraft(), crew, duty);
  double cost = day_.disruption().absent[crew] ? 0 : part.state.finish(day_);
  for (std::size_t leg = 0; leg < duty.size(); ++leg) {
    const FlightPlan& flight = board_[duty[leg]];
    if (part.has(leg) && legal != nullptr) {
      legal->push_back(duty[leg]);
    }
    if (operators_[day_.position(crew)][duty[leg]] == crew &&
        !(part.has(leg) && may_operate(day_, crew, duty[leg], day_.network().aircraft[flight.tail].family))) {
      cost += uncovered(duty[leg], flight);
    }
  }
  return cost;
}

double Duties::unfilled(FlightId id, const FlightPlan& plan) const {
  const auto seats = std::ranges::count_if(operators_, [&](const Table<FlightId, CrewId>& own) {
    return id.index() >= std::ssize(aboard_) || !own[id].valid();
  });
  return seats == 0 ? 0 : static_cast<double>(seats) * uncovered(id, plan);
}

void Duties::follow(std::span<const Board::Change> changes, std::span<const Reroute> reroutes) {
  if (!day_.crews_modelled()) {
    return;
  }
  affected_.clear();
  const auto note = [&](FlightId id) {
    if (id.index() < std::ssize(aboard_)) {
      affected_.insert(affected_.end(), aboard_[id].begin(), aboard_[id].end());
    }
  };
  for (const auto& [id, was] : changes) {
    note(id);
    cost_ += unfilled(id, board_[id]) - unfilled(id, was);
  }
  for (const Reroute& reroute : reroutes) {  // A flight that stays as it is may have another before it.
    std::ranges::for_each(rotations_.legs(reroute.tail), note);
  }
  std::ranges::sort(affected_);
  affected_.erase(std::unique(affected_.begin(), affected_.end()), affected_.end());
  for (const CrewId crew : affected_) {
    saved_.emplace_back(crew, std::exchange(costs_[crew], price(crew, nullptr)));
    cost_ += costs_[crew] - saved_.back().second;
  }
}

void Duties::commit() {
  saved_.clear();
  committed_cost_ = cost_;
}

void Duties::roll_back() {
  for (const auto& [crew, cost] : saved_) {
    costs_[crew] = cost;
  }
  cost_ = committed_cost_;
  commit();
}

Table<CrewId, Legs> Duties::legal_parts() const {
  Table<CrewId, Legs> parts(duties_.size());
  for (const CrewId crew : parts.ids()) {
    std::ignore = price(crew, &parts[crew]);
  }
  return parts;
}

Time Duties::crews_ready(FlightId id) const {
  Time ready = kDistantPast;
  for (const CrewId crew : id.index() < std::ssize(aboard_) ? std::span(aboard_[id]) : std::span<const CrewId>()) {
    const auto leg = std::ranges::find(duties_[crew], id);
    if (leg != duties_[crew].begin() && board_[*(leg - 1)].operated) {
      const FlightPlan& inbound = board_[*(leg - 1)];
      ready = std::max(
          ready, day_.crew_ready(inbound.departure, inbound.arrival, rotations_.next_on_aircraft()[*(leg - 1)] == id));
    }
  }
  return ready;
}

}  // namespace irops::routing
