#include "recovery/local_search/draft.hpp"

#include <utility>

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// In the steps of a trip search.
constexpr double kStepsPerTouchedFlight = 60;

template <typename Key, typename Value>
bool has_key(const std::vector<std::pair<Key, Value>>& entries, Key key) {
  return std::any_of(entries.begin(), entries.end(), [&](const auto& entry) { return entry.first == key; });
}

}  // namespace

Draft::Draft(const Day& day, const RouteMap& routes, const Plan& plan, double repair_share, double tail_change_cost)
    : day_(day),
      repair_share_(repair_share),
      tail_change_cost_(tail_change_cost),
      timetable_(plan.flights),
      committed_(plan.flights),
      rotations_(rotations_of(day, plan.flights)),
      next_(timetable_.size()),
      previous_(timetable_.size()),
      capacity_(day),
      passengers_(day, routes, timetable_, plan.moves),
      duties_(plan.duties),
      aboard_(timetable_.size()),
      ending_at_(day.network().airports.size()),
      wanted_at_(ending_at_.size()),
      is_touched_(timetable_.size(), false),
      is_repriced_(timetable_.size(), false) {
  const Network& network = day.network();
  for (const FlightId flight : timetable_.ids()) {
    capacity_.book(flight, timetable_[flight]);
    latest_.add(day.latest(flight));
  }
  for (const AircraftId tail : rotations_.ids()) {
    link_rotation(tail);
    ends_.add(find_end(tail));
    if (day.problem() == Problem::crew) {
      const std::vector<Window> windows = rotation_windows(day, tail, rotations_[tail]);
      for (std::size_t leg = 0; leg < windows.size(); ++leg) {
        latest_[rotations_[tail][leg]] = windows[leg].latest;
      }
    }
    ending_at_[ends_[tail].airport()].push_back(tail);
    wanted_at_[network.aircraft[tail].end_airport].push_back(tail);
  }
  for (const AirportId airport : network.airports.ids()) {
    std::stable_sort(wanted_at_[airport].begin(), wanted_at_[airport].end(), [&](AircraftId left, AircraftId right) {
      return network.aircraft[left].due_by < network.aircraft[right].due_by;
    });
    position_costs_.add(position_cost(airport));
  }
  for (const CrewId crew : duties_.ids()) {
    for (const FlightId flight : duties_[crew]) {
      aboard_[flight].push_back(crew);
    }
  }
  for (const CrewId crew : duties_.ids()) {
    crew_costs_.add(crew_cost(crew));
  }
  for (const FlightId flight : timetable_.ids()) {
    flight_costs_.add(flight_cost(flight));
  }
}

void Draft::touch(FlightId flight) {
  if (!is_touched_[flight]) {
    is_touched_[flight] = true;
    touched_.push_back(flight);
  }
}

void Draft::link_rotation(AircraftId tail) {
  const Legs& legs = rotations_[tail];
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    previous_[legs[leg]] = leg > 0 ? legs[leg - 1] : FlightId{};
    next_[legs[leg]] = leg + 1 < legs.size() ? legs[leg + 1] : FlightId{};
  }
}

void Draft::set_rotation(AircraftId tail, const Legs& legs) {
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const FlightId flight = legs[leg];
    if (!timetable_[flight].operated || timetable_[flight].tail != tail ||
        next_[flight] != (leg + 1 < legs.size() ? legs[leg + 1] : FlightId{})) {
      touch(flight);
      timetable_[flight].tail = tail;
    }
    if (leg == 0) {
      reprice(flight);  // Any other flight is repriced with the one before it.
    }
  }
  old_rotations_.emplace_back(tail, std::exchange(rotations_[tail], legs));
  link_rotation(tail);
}

void Draft::lift(FlightId flight) {
  touch(flight);
  capacity_.book(flight, timetable_[flight], -1);
  timetable_[flight].operated = false;
}

void Draft::place(FlightId flight, Time departure, Time arrival) {
  touch(flight);
  FlightPlan& plan = timetable_[flight];
  plan.operated = true;
  plan.departure = departure;
  plan.arrival = arrival;
  capacity_.book(flight, plan);
}

void Draft::board(CrewId crew, Legs legs) {
  for (const FlightId flight : duties_[crew]) {
    std::erase(aboard_[flight], crew);
  }
  for (const FlightId flight : legs) {
    aboard_[flight].insert(std::ranges::upper_bound(aboard_[flight], crew), crew);
  }
  duties_[crew] = std::move(legs);
}

void Draft::set_duty(CrewId crew, const Legs& legs) {
  old_duties_.emplace_back(crew, duties_[crew]);
  board(crew, legs);
  for (const FlightId flight : old_duties_.back().second) {
    reprice(flight);
  }
  for (const FlightId flight : legs) {
    reprice(flight);
  }
}

void Draft::reprice(FlightId flight) {
  if (flight.valid() && !is_repriced_[flight]) {
    is_repriced_[flight] = true;
    new_flight_costs_.emplace_back(flight, 0);
  }
}

RotationState Draft::find_end(AircraftId tail) const {
  return {day_, timetable_, tail, rotations_[tail].empty() ? FlightId{} : rotations_[tail].back()};
}

bool Draft::is_filled(FlightId flight, PositionId position) const {
  return std::ranges::any_of(aboard_[flight], [&](CrewId crew) {
    const auto leg = std::ranges::find(duties_[crew], flight) - duties_[crew].begin();
    return day_.position(crew) == position && leg < kMaxCrewLegs && !crew_costs_[crew].lost[leg] &&
           may_operate(day_, crew, flight, family_of(day_, timetable_[flight]));
  });
}

bool Draft::has_crew(FlightId flight) const {
  bool crewed = timetable_[flight].operated;
  for (const PositionId position : day_.positions()) {
    crewed = crewed && is_filled(flight, position);
  }
  return crewed;
}

double Draft::flight_cost(FlightId id) const {
  const FlightPlan& flight = timetable_[id];
  double cost = day_.objective().flight(id, flight);
  if (!flight.operated) {
    return cost;
  }
  if (day_.steering().prices_changes()) {
    cost += RotationState(day_, timetable_, flight.tail, previous_[id]).cost_of_next(day_, id, flight.departure);
  } else if (flight.tail != day_.standing_tail(id)) {
    cost += tail_change_cost_;
  }
  for (const PositionId position : day_.positions()) {
    if (day_.crews_modelled() && !is_filled(id, position)) {
      // Where a repair is to follow, few flights end with no crew at all. A full share of that would cancel them first.
      const double missing = day_.objective().missing_crew(id, flight.arrival, position);
      cost += repair_share_ *
              (day_.objective().callout(id, flight.arrival, position) - (1 - repair_share_ * repair_share_) * missing);
    }
  }
  return cost;
}

Draft::DutyCost Draft::crew_cost(CrewId crew) const {
  const Legs& duty = duties_[crew];
  const LegalPart part(day_, timetable_, next_, crew, duty);
  DutyCost result{part.state.finish(day_)};
  if (part.whole) {
    return result;
  }
  CrewState state(crew);
  for (std::size_t leg = 0; leg < std::min(duty.size(), result.lost.size()); ++leg) {
    if (const FlightPlan& flight = timetable_[duty[leg]]; flight.operated) {
      state.extend(day_,
                   {duty[leg], flight.departure, flight.arrival, state.legs() > 0 && next_[state.last()] == duty[leg]});
      result.lost[leg] = !part.has(leg);
    }
  }
  const double as_it_stands = state.finish(day_);
  result.cost = as_it_stands + repair_share_ * (result.cost - as_it_stands);
  return result;
}

double Draft::position_cost(AirportId airport) {
  const auto& aircraft = day_.network().aircraft;
  // Wants in order of due time may each take any aircraft that is there in time.
  const auto unmet = [&](auto kind) {
    scratch_standing_.clear();
    for (const AircraftId tail : ending_at_[airport]) {
      scratch_standing_.emplace_back(ends_[tail].stands_in_from(day_), tail);
    }
    int count = 0;
    for (const AircraftId want : wanted_at_[airport]) {
      const auto found = std::find_if(scratch_standing_.begin(), scratch_standing_.end(), [&](const auto& standing) {
        return standing.first <= aircraft[want].due_by && aircraft[standing.second].*kind == aircraft[want].*kind;
      });
      if (found == scratch_standing_.end()) {
        ++count;
      } else {
        *found = scratch_standing_.back();
        scratch_standing_.pop_back();
      }
    }
    return count;
  };
  const int by_type = unmet(&Aircraft::type);
  const int by_family = by_type > 0 ? unmet(&Aircraft::family) : 0;
  return day_.objective().positions(by_family, by_type);
}

void Draft::move_end(AircraftId tail, const RotationState& end) {
  if (end.airport() != ends_[tail].airport()) {
    std::erase(ending_at_[ends_[tail].airport()], tail);
    std::vector<AircraftId>& there = ending_at_[end.airport()];
    there.insert(std::upper_bound(there.begin(), there.end(), tail), tail);
  }
  ends_[tail] = end;
}

double Draft::price_ends() {
  double change = 0;
  const auto review = [&](AircraftId tail) {
    const RotationState old = ends_[tail];
    const RotationState end = find_end(tail);
    if (end.airport() == old.airport() && end.landed() == old.landed()) {
      return;
    }
    old_ends_.emplace_back(tail, old);
    move_end(tail, end);
    change += end.finish(day_) - old.finish(day_);
    const std::vector<AircraftId>& wanted = wanted_at_[end.airport()];
    if (end.airport() == old.airport() &&
        (wanted.empty() || std::max(end.landed(), old.landed()) <= day_.network().aircraft[wanted.front()].due_by)) {
      return;
    }
    for (const AirportId airport : {old.airport(), end.airport()}) {
      if (!has_key(new_position_costs_, airport)) {
        new_position_costs_.emplace_back(airport, 0);
      }
    }
  };
  for (const auto& [tail, legs] : old_rotations_) {
    review(tail);
  }
  for (const FlightId flight : touched_) {
    if (timetable_[flight].operated && !next_[flight].valid()) {
      review(timetable_[flight].tail);
    }
  }
  for (auto& [airport, cost] : new_position_costs_) {
    cost = position_cost(airport);
    change += cost - position_costs_[airport];
  }
  return change;
}

double Draft::price_crews() {
  double change = 0;
  const auto review = [&](CrewId crew) {
    if (has_key(old_crew_costs_, crew)) {
      return;
    }
    const DutyCost old = old_crew_costs_.emplace_back(crew, crew_costs_[crew]).second;
    const DutyCost now = crew_costs_[crew] = crew_cost(crew);
    change += now.cost - old.cost;
    const Legs& duty = duties_[crew];
    for (std::size_t leg = 0; old.lost != now.lost && leg < std::min(duty.size(), now.lost.size()); ++leg) {
      reprice(old.lost[leg] != now.lost[leg] ? duty[leg] : FlightId{});
    }
  };
  for (const auto& [crew, legs] : old_duties_) {
    review(crew);
  }
  for (const FlightId flight : touched_) {
    std::ranges::for_each(aboard_[flight], review);
  }
  return change;
}

double Draft::added_delay_cost() const {
  double minutes = 0;
  for (const FlightId flight : touched_) {
    const FlightPlan& now = timetable_[flight];
    const FlightPlan& was = committed_[flight];
    if (now.operated != was.operated) {
      return 0;
    }
    minutes += now.operated ? passengers_.aboard(flight) * (now.arrival - was.arrival).count() : 0;
  }
  return minutes * day_.objective().passenger_delay().rate();
}

double Draft::price(double most, double allowance) {
  double change = (day_.problem() == Problem::integrated ? price_ends() : 0) + price_crews();
  for (const FlightId flight : touched_) {
    const FlightPlan& now = timetable_[flight];
    const FlightPlan& was = committed_[flight];
    reprice(flight);
    if (now.operated && day_.steering().prices_changes()) {
      reprice(next_[flight]);
    }
    const auto seats = [&](const FlightPlan& plan) {
      return plan.operated ? day_.network().aircraft[plan.tail].seats : -1;
    };
    if (now.departure != was.departure || now.arrival != was.arrival || seats(now) != seats(was) ||
        (now.tail != was.tail && day_.steering().prices_risk())) {
      changed_.push_back(flight);
    }
  }
  for (auto& [flight, cost] : new_flight_costs_) {
    cost = flight_cost(flight);
    change += cost - flight_costs_[flight];
  }
  if (const double delay = added_delay_cost(); delay > 0 && change + delay > most + allowance) {
    changed_.clear();  // The passengers have nothing to take back.
    return std::numeric_limits<double>::infinity();
  }
  return change + passengers_.update(changed_, most - change);
}

bool Draft::timetable_changed() const {
  return std::any_of(touched_.begin(), touched_.end(),
                     [&](FlightId flight) { return timetable_[flight] != committed_[flight]; });
}

void Draft::commit() {
  for (const auto& [flight, cost] : new_flight_costs_) {
    flight_costs_[flight] = cost;
    is_repriced_[flight] = false;
  }
  for (const auto& [airport, cost] : new_position_costs_) {
    position_costs_[airport] = cost;
  }
  for (const FlightId flight : touched_) {
    committed_[flight] = timetable_[flight];
    is_touched_[flight] = false;
  }
  steps_ += kStepsPerTouchedFlight * static_cast<double>(1 + touched_.size());
  passengers_.commit();
  touched_.clear();
  changed_.clear();
  old_rotations_.clear();
  old_ends_.clear();
  old_duties_.clear();
  old_crew_costs_.clear();
  new_flight_costs_.clear();
  new_position_costs_.clear();
}

void Draft::roll_back() {
  for (const FlightId flight : touched_) {
    FlightPlan& now = timetable_[flight];
    const FlightPlan& was = committed_[flight];
    if (now.operated != was.operated || now.departure != was.departure || now.arrival != was.arrival) {
      capacity_.book(flight, now, -1);
      capacity_.book(flight, was);
    }
    now = was;
  }
  for (auto old = old_rotations_.rbegin(); old != old_rotations_.rend(); ++old) {
    rotations_[old->first] = std::move(old->second);
  }
  for (const auto& [tail, legs] : old_rotations_) {
    link_rotation(tail);
  }
  for (auto old = old_ends_.rbegin(); old != old_ends_.rend(); ++old) {
    move_end(old->first, old->second);
  }
  for (auto old = old_duties_.rbegin(); old != old_duties_.rend(); ++old) {
    board(old->first, std::move(old->second));
  }
  for (const auto& [crew, cost] : old_crew_costs_) {
    crew_costs_[crew] = cost;
  }
  for (auto& [flight, cost] : new_flight_costs_) {
    cost = flight_costs_[flight];
  }
  passengers_.roll_back(changed_);
  new_position_costs_.clear();
  commit();
}

Plan Draft::plan() const {
  Plan plan{committed_, duties_, passengers_.moves()};
  for (FlightPlan& flight : plan.flights) {
    flight = flight.operated ? flight : FlightPlan{};
  }
  cut_back_duties(day_, plan);
  return plan;
}

}  // namespace irops
