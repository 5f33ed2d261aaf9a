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
      operator_(timetable_.size()),
      ending_at_(day.network().airports.size()),
      wanted_at_(ending_at_.size()),
      is_touched_(timetable_.size(), false) {
  const Network& network = day.network();
  for (const FlightId flight : timetable_.ids()) {
    capacity_.book(flight, timetable_[flight]);
    const CrewId crew = timetable_[flight].crew;
    operator_[flight] = crew.valid() && day.may_operate(crew, flight, network.crews[crew].family) ? crew : CrewId{};
  }
  for (const AircraftId tail : rotations_.ids()) {
    link_rotation(tail);
    ends_.add(day_end(day, timetable_, tail, rotations_[tail].empty() ? FlightId{} : rotations_[tail].back()));
    ending_at_[ends_[tail].airport].push_back(tail);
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
      if (!operator_[flight].valid() && day.may_operate(crew, flight, network.crews[crew].family)) {
        operator_[flight] = crew;
      }
    }
  }
  for (const CrewId crew : duties_.ids()) {
    crew_costs_.add(crew_cost(crew));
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

double Draft::flight_cost(FlightId flight, const FlightPlan& plan) const {
  const bool uncrewed = plan.operated && day_.crews_modelled() && !operator_[flight].valid();
  const bool swapped = plan.operated && plan.tail != day_.standing_tail(flight);
  return day_.operating_cost(flight, plan) + (swapped ? tail_change_cost_ : 0) +
         (uncrewed ? repair_share_ * day_.callout_cost(flight, plan.arrival) : 0);
}

double Draft::crew_cost(CrewId crew) {
  Legs& legs = scratch_legs_;
  legs.clear();
  double callouts = 0;
  const auto callout = [&](FlightId flight, bool if_qualified) {
    const bool qualified = day_.network().crews[crew].family == family_of(day_, timetable_[flight]);
    return operator_[flight] == crew && qualified == if_qualified
               ? day_.callout_cost(flight, timetable_[flight].arrival)
               : 0;
  };
  for (const FlightId flight : duties_[crew]) {
    if (timetable_[flight].operated) {
      legs.push_back(flight);
      callouts += callout(flight, false);
    }
  }
  const double as_it_stands = duty_cost(day_, timetable_, crew, legs);
  const std::size_t flown = legs.size();
  for (; !duty_is_legal(day_, timetable_, next_, crew, legs); legs.pop_back()) {
    callouts += callout(legs.back(), true);
  }
  const double cut_back = legs.size() == flown ? as_it_stands : duty_cost(day_, timetable_, crew, legs);
  return as_it_stands + repair_share_ * (cut_back + callouts - as_it_stands);
}

double Draft::position_cost(AirportId airport) {
  const auto& aircraft = day_.network().aircraft;
  // Wants in order of due time may each take any aircraft that is there in time.
  const auto unmet = [&](auto kind) {
    scratch_standing_.clear();
    for (const AircraftId tail : ending_at_[airport]) {
      scratch_standing_.emplace_back(stands_in_from(day_, tail, ends_[tail]), tail);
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
  return by_family * day_.rules().out_of_position_cost + (by_type - by_family) * day_.rules().wrong_type_cost;
}

void Draft::move_end(AircraftId tail, DayEnd end) {
  if (end.airport != ends_[tail].airport) {
    std::erase(ending_at_[ends_[tail].airport], tail);
    std::vector<AircraftId>& there = ending_at_[end.airport];
    there.insert(std::upper_bound(there.begin(), there.end(), tail), tail);
  }
  ends_[tail] = end;
}

double Draft::price_ends() {
  double change = 0;
  const auto review = [&](AircraftId tail) {
    const DayEnd old = ends_[tail];
    const DayEnd end = day_end(day_, timetable_, tail, rotations_[tail].empty() ? FlightId{} : rotations_[tail].back());
    if (end.airport == old.airport && end.time == old.time) {
      return;
    }
    old_ends_.emplace_back(tail, old);
    move_end(tail, end);
    change += maintenance_cost(day_, tail, end) - maintenance_cost(day_, tail, old);
    const std::vector<AircraftId>& wanted = wanted_at_[end.airport];
    if (end.airport == old.airport &&
        (wanted.empty() || std::max(end.time, old.time) <= day_.network().aircraft[wanted.front()].due_by)) {
      return;
    }
    for (const AirportId airport : {old.airport, end.airport}) {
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
  for (const FlightId flight : touched_) {
    for (const CrewId crew : aboard_[flight]) {
      if (!has_key(new_crew_costs_, crew)) {
        new_crew_costs_.emplace_back(crew, crew_cost(crew));
        change += new_crew_costs_.back().second - crew_costs_[crew];
      }
    }
  }
  return change;
}

double Draft::price(double most) {
  double change = price_ends() + price_crews();
  for (const FlightId flight : touched_) {
    const FlightPlan& now = timetable_[flight];
    const FlightPlan& was = committed_[flight];
    change += flight_cost(flight, now) - flight_cost(flight, was);
    const auto seats = [&](const FlightPlan& plan) {
      return plan.operated ? day_.network().aircraft[plan.tail].seats : -1;
    };
    if (now.departure != was.departure || now.arrival != was.arrival || seats(now) != seats(was)) {
      changed_.push_back(flight);
    }
  }
  return change + passengers_.update(changed_, most - change);
}

bool Draft::timetable_changed() const {
  return std::any_of(touched_.begin(), touched_.end(),
                     [&](FlightId flight) { return timetable_[flight] != committed_[flight]; });
}

void Draft::commit() {
  for (const auto& [crew, cost] : new_crew_costs_) {
    crew_costs_[crew] = cost;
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
  new_crew_costs_.clear();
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
  passengers_.roll_back(changed_);
  new_crew_costs_.clear();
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
