#include "recovery/local_search/plan_decisions.hpp"

#include <map>

#include "rulebook/crew_state.hpp"

namespace irops {
namespace {

/// Undoing is rare, so it may follow a delay much further than an annealing edit does.
constexpr int kMostRetimingsInUndoing = 400;

/// Where a flight gets its aircraft: from an earlier flight, or at the start of an aircraft's day. A cancelled flight
/// names itself. No two flights of one plan name the same.
using Feeder = std::pair<FlightId, AircraftId>;

Table<FlightId, FlightId> previous_on_aircraft(const IndexedPlan& plan) {
  Table<FlightId, FlightId> previous(plan.next_on_aircraft.size());
  for (const FlightId flight : previous.ids()) {
    if (const FlightId next = plan.next_on_aircraft[flight]; next.valid()) {
      previous[next] = flight;
    }
  }
  return previous;
}

Feeder feeder_of(const Timetable& timetable, FlightId flight, FlightId previous) {
  if (!timetable[flight].operated) {
    return {flight, {}};
  }
  return previous.valid() ? Feeder{previous, {}} : Feeder{{}, timetable[flight].tail};
}

/// Disjoint sets of the changes: first each flight's rerouting, then its hold, and then each crew's duty.
class Grouper {
 public:
  Grouper(const Day& day, const IndexedPlan& waiting, const IndexedPlan& plan)
      : day_(day), waiting_(waiting), plan_(plan), flights_(static_cast<int>(plan.plan.flights.size())) {
    for (int change = 0; change < 2 * flights_ + std::ssize(plan.plan.duties); ++change) {
      parents_.push_back(change);
      sizes_.push_back(0);
    }
    find_reroutings_and_holds();
    find_duties();
  }

  void join_related(int most) {
    for (const FlightId flight : day_.flyable()) {
      join(rerouting(flight), hold(flight), most);
      for (const IndexedPlan* each : {&plan_, &waiting_}) {
        for (const CrewId crew : each->aboard[flight]) {
          join(rerouting(flight), duty(crew), most);
          join(hold(flight), duty(crew), most);
        }
      }
    }
    for (const Legs& legs : plan_.rotations) {
      FlightId earlier;
      for (const FlightId flight : legs) {
        if (sizes_[rerouting(flight)] > 0) {
          join(rerouting(earlier.valid() ? earlier : flight), rerouting(flight), most);
          earlier = flight;
        }
      }
    }
  }

  std::vector<PlanDecision> decisions() {
    std::map<int, PlanDecision> groups;
    for (int change = 0; change < std::ssize(parents_); ++change) {
      if (sizes_[change] == 0) {
        continue;
      }
      PlanDecision& group = groups[root(change)];
      if (change < 2 * flights_) {
        (change < flights_ ? group.rerouted : group.held).emplace_back(change % flights_);
      } else {
        group.crews.emplace_back(change - 2 * flights_);
      }
    }
    std::vector<PlanDecision> result;
    result.reserve(groups.size());
    for (auto& [first, group] : groups) {
      result.push_back(std::move(group));
    }
    return result;
  }

 private:
  static constexpr int kAnySize = std::numeric_limits<int>::max();

  [[nodiscard]] static int rerouting(FlightId flight) { return flight.index(); }
  [[nodiscard]] int hold(FlightId flight) const { return flights_ + flight.index(); }
  [[nodiscard]] int duty(CrewId crew) const { return 2 * flights_ + crew.index(); }

  int root(int change) {
    while (parents_[change] != change) {
      change = parents_[change] = parents_[parents_[change]];
    }
    return change;
  }

  /// Does nothing unless both are changes.
  void join(int first, int second, int most) {
    first = root(first);
    second = root(second);
    if (first != second && sizes_[first] > 0 && sizes_[second] > 0 && sizes_[first] + sizes_[second] <= most) {
      parents_[second] = first;
      sizes_[first] += sizes_[second];
    }
  }

  void find_reroutings_and_holds() {
    const Table<FlightId, FlightId> before = previous_on_aircraft(waiting_);
    const Table<FlightId, FlightId> after = previous_on_aircraft(plan_);
    std::map<Feeder, FlightId> wanted_by;
    for (const FlightId id : day_.flyable()) {
      const FlightPlan& flight = plan_.plan.flights[id];
      const Feeder was = feeder_of(waiting_.plan.flights, id, before[id]);
      if (const Feeder now = feeder_of(plan_.plan.flights, id, after[id]); now != was) {
        sizes_[rerouting(id)] = 1;
        for (const Feeder& feeder : {was, now}) {
          join(rerouting(wanted_by.try_emplace(feeder, id).first->second), rerouting(id), kAnySize);
        }
      }
      if (flight.operated && flight.departure != waiting_.plan.flights[id].departure &&
          day_.is_hold(id, flight.departure, RotationState(day_, plan_.plan.flights, flight.tail, after[id]).ready())) {
        sizes_[hold(id)] = 1;
      }
    }
  }

  void find_duties() {
    for (const CrewId crew : plan_.plan.duties.ids()) {
      sizes_[duty(crew)] = plan_.plan.duties[crew] != waiting_.plan.duties[crew] ? 1 : 0;
    }
    for (const PositionId position : day_.positions()) {
      const Table<FlightId, CrewId> were = operators_of(day_.network(), waiting_.plan, position);
      const Table<FlightId, CrewId> are = operators_of(day_.network(), plan_.plan, position);
      for (const FlightId flight : day_.flyable()) {
        if (were[flight].valid() && are[flight].valid()) {
          join(duty(were[flight]), duty(are[flight]), kAnySize);
        }
      }
    }
    for (const CrewId crew : plan_.plan.duties.ids()) {
      if (const CrewId leader = day_.leader(crew);
          leader.valid() && plan_.plan.duties[crew] == plan_.plan.duties[leader]) {
        join(duty(crew), duty(leader), kAnySize);
      }
    }
  }

  const Day& day_;
  const IndexedPlan& waiting_;
  const IndexedPlan& plan_;
  int flights_;
  std::vector<int> parents_;
  std::vector<int> sizes_;  ///< 0 for what is no change.
};

}  // namespace

std::vector<PlanDecision> find_decisions(const Day& day, const IndexedPlan& waiting, const IndexedPlan& plan,
                                         int most_joined) {
  Grouper grouper(day, waiting, plan);
  grouper.join_related(most_joined);
  return grouper.decisions();
}

Undoing::Undoing(const Day& day, const RouteMap& routes, const IndexedPlan& waiting, const Plan& plan)
    : day_(day),
      waiting_(waiting),
      previous_when_waiting_(previous_on_aircraft(waiting)),
      draft_(day, routes, plan, 1),
      ripple_(draft_, kMostRetimingsInUndoing) {}

bool Undoing::undo_rerouting(const Legs& rerouted) {
  const Timetable& timetable = draft_.timetable();
  std::map<Feeder, FlightId> next;
  std::map<AircraftId, Legs> rotations;
  std::ptrdiff_t unplaced = 0;
  for (const FlightId id : rerouted) {
    if (timetable[id].operated) {
      next[feeder_of(timetable, id, draft_.previous_on_aircraft(id))] = {};
      rotations[timetable[id].tail];
    } else {
      next[{id, {}}] = {};
    }
    unplaced += (waiting_.plan.flights[id].operated ? 1 : 0) - (timetable[id].operated ? 1 : 0);
  }
  for (const FlightId id : rerouted) {
    const Feeder feeder = feeder_of(waiting_.plan.flights, id, previous_when_waiting_[id]);
    next[feeder] = id;
    if (feeder.second.valid() || timetable[feeder.first].operated) {
      rotations[feeder.second.valid() ? feeder.second : timetable[feeder.first].tail];
    }
  }
  for (auto& [tail, legs] : rotations) {
    const Legs& own = draft_.rotation(tail);
    const auto after = [&](const Feeder& feeder, FlightId as_it_is) {
      const auto found = next.find(feeder);
      return found == next.end() ? as_it_is : found->second;
    };
    for (FlightId id = after({{}, tail}, own.empty() ? FlightId{} : own.front()); id.valid();
         id = after({id, {}}, draft_.next_on_aircraft(id))) {
      legs.push_back(id);
    }
    unplaced += std::ssize(own) - std::ssize(legs);
  }
  if (unplaced != 0) {
    return false;  // With the other decisions as they are, some flights would fly in a circle.
  }
  for (const FlightId id : rerouted) {
    if (!waiting_.plan.flights[id].operated && timetable[id].operated) {
      draft_.lift(id);
    }
  }
  for (const auto& [tail, legs] : rotations) {
    draft_.set_rotation(tail, legs);
  }
  for (const auto& [tail, legs] : rotations) {
    for (const FlightId id : legs) {
      const FlightPlan& flight = timetable[id];
      if (!RotationState::may_fly(day_, tail, id) || (!flight.operated && !ripple_.force(id, kDistantPast))) {
        return false;
      }
      if (std::ranges::count(rerouted, id) > 0 ||
          !RotationState::in_service(day_, tail, flight.departure, flight.arrival)) {
        ripple_.shake(id);
      }
    }
  }
  return true;
}

void Undoing::wait_for(CrewId crew) {
  CrewState state(crew);
  for (const FlightId id : draft_.duty(crew)) {
    if (const FlightPlan& flight = draft_.timetable()[id]; flight.operated) {
      const bool same_aircraft = state.legs() > 0 && draft_.next_on_aircraft(state.last()) == id;
      if (state.ready(day_, id, same_aircraft) > flight.departure && !day_.has_left(id)) {
        ripple_.shake(id);
      }
      state.extend(day_, {id, flight.departure, flight.arrival, same_aircraft});
    }
  }
}

std::optional<double> Undoing::undo(const PlanDecision& decision) {
  ripple_.begin(1);
  for (const CrewId crew : decision.crews) {
    draft_.set_duty(crew, waiting_.plan.duties[crew]);
  }
  bool flies = undo_rerouting(decision.rerouted);
  for (const FlightId id : decision.held) {
    flies =
        flies && (!draft_.timetable()[id].operated || ripple_.force(id, day_.undecided_departure(id, kDistantPast)));
  }
  for (const CrewId crew : flies ? decision.crews : std::vector<CrewId>{}) {
    wait_for(crew);
  }
  if (!flies || !ripple_.settle() || (decision.crews.empty() && !draft_.timetable_changed())) {
    return std::nullopt;
  }
  return draft_.price(std::numeric_limits<double>::infinity());
}

}  // namespace irops
