#include "recovery/plan/reduction.hpp"

#include "recovery/plan/plans.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {
namespace {

template <typename Key>
void append(std::vector<Key>& keys, const std::vector<Key>& more) {
  keys.insert(keys.end(), more.begin(), more.end());
}

Scope without_fixed(const Day& day, PositionId position, Scope scope, const Fixings* fixings) {
  const bool freezes = fixings != nullptr && !fixings->frozen.empty();
  std::erase_if(scope.crews, [&](CrewId crew) {
    return day.position(crew) != position || day.disruption().absent[crew] || day.kept(crew) ||
           (freezes && fixings->frozen[crew]);
  });
  // In the crew problem an aircraft keeps its flights anyway, and they may still wait.
  std::erase_if(scope.aircraft,
                [&](AircraftId tail) { return day.problem() == Problem::integrated && day.kept(tail); });
  return scope;
}

Legs flights_on(const IndexedPlan& plan, const std::vector<AircraftId>& aircraft) {
  Legs flights;
  for (const AircraftId tail : aircraft) {
    append(flights, plan.rotations[tail]);
  }
  return flights;
}

}  // namespace

Scope all_crews(const Day& day, const IndexedPlan& plan) {
  Scope scope;
  for (const CrewId crew : day.network().crews.ids()) {
    const FlownDuty past(day, plan.plan.flights, plan.next_on_aircraft, crew, day.flown(crew));
    if (day.position(crew) == plan.position && past.state.last_chance(day) > day.now()) {
      scope.crews.push_back(crew);
    }
  }
  for (const FlightId id : day.flyable()) {
    if (const FlightPlan& flight = plan.plan.flights[id]; flight.operated) {
      (flight.crew.valid() ? scope.fixed_flights : scope.flights).push_back(id);
    }
  }
  return scope;
}

std::vector<AircraftId> all_open_aircraft(const Day& day, const IndexedPlan& plan) {
  std::vector<AircraftId> aircraft;
  for (const AircraftId tail : plan.rotations.ids()) {
    if (!plan.rotations[tail].empty() && !day.has_left(plan.rotations[tail].back())) {
      aircraft.push_back(tail);
    }
  }
  return aircraft;
}

std::vector<AircraftId> aircraft_around(const IndexedPlan& plan, const Scope& scope) {
  Legs flown = scope.flights;
  for (const CrewId crew : scope.crews) {
    append(flown, plan.plan.duties[crew]);
  }
  std::vector<AircraftId> tails;
  for (const FlightId flight : flown) {
    tails.push_back(plan.plan.flights[flight].tail);
  }
  return Numbering(std::move(tails)).originals();
}

Reduction::Reduction(const Day& whole, const IndexedPlan& plan, Scope scope, const Fixings* fixings)
    : whole_(whole),
      scope_(without_fixed(whole, plan.position, std::move(scope), fixings)),
      selected_(select(plan, fixings)),
      part_(whole, plan, selected_, scope_.steered),
      next_in_chain_(selected_.flights.size()),
      continues_chain_(selected_.flights.size(), false) {
  for (Legs* flights : {&scope_.flights, &scope_.fixed_flights, &to_cover_, &offered_}) {
    *flights = selected_.flights.local(*flights);
  }
  scope_.crews = selected_.crews.local(scope_.crews);
  scope_.aircraft = selected_.aircraft.local(scope_.aircraft);
  bystanders_ = selected_.crews.local(bystanders_);
  for (const FlightId flight : day().network().flights.ids()) {
    leave_by_.add(day().latest(flight));
  }
  if (fixings != nullptr) {
    fix(*fixings);
  }
}

Selections Reduction::select(const IndexedPlan& plan, const Fixings* fixings) {
  const Numbering open_crews(scope_.crews);
  const Legs changing = flights_on(plan, scope_.aircraft);
  Legs flights = scope_.flights;
  append(flights, changing);
  for (const CrewId crew : scope_.crews) {
    append(flights, plan.plan.duties[crew]);
  }
  std::vector<CrewId> crews = scope_.crews;
  to_cover_ = Numbering(flights).originals();
  std::erase_if(to_cover_, [&](FlightId id) {
    const FlightPlan& flight = plan.plan.flights[id];
    const bool called_out = fixings != nullptr && !fixings->called_out.empty() && fixings->called_out[id];
    return !flight.operated || called_out || std::ranges::any_of(plan.aboard[id], [&](CrewId crew) {
      return whole_.position(crew) == plan.position && (!open_crews.local(crew).valid() || whole_.has_left(id)) &&
             may_operate(whole_, crew, id, family_of(whole_, flight));
    });
  });

  append(flights, scope_.fixed_flights);
  for (const CrewId crew : scope_.crews) {
    append(flights, whole_.network().crews[crew].flights);
    append(flights, whole_.standing().duties[crew]);
    if (const CrewId leader = whole_.leader(crew); leader.valid()) {
      append(flights, plan.plan.duties[leader]);
    }
    if (fixings != nullptr && !fixings->menus.empty()) {
      std::ranges::for_each(fixings->menus[crew], [&](const Legs& duty) { append(flights, duty); });
    }
  }
  flights = offered_ = Numbering(std::move(flights)).originals();
  std::erase_if(offered_, [&](FlightId id) { return !plan.plan.flights[id].operated; });

  std::vector<ItineraryId> itineraries;
  for (const FlightId flight : changing) {
    append(itineraries, whole_.itineraries(flight));
    std::ranges::copy_if(plan.aboard[flight], std::back_inserter(bystanders_),
                         [&](CrewId crew) { return !open_crews.local(crew).valid(); });
  }
  Selections selected{.itineraries = Numbering(std::move(itineraries))};
  for (const ItineraryId itinerary : selected.itineraries.originals()) {
    append(flights, whole_.network().itineraries[itinerary].flights);
  }
  bystanders_ = Numbering(bystanders_).originals();
  for (const CrewId crew : bystanders_) {
    append(flights, plan.plan.duties[crew]);
  }
  selected.flights = Numbering(std::move(flights));
  append(crews, bystanders_);
  for (const FlightId flight : selected.flights.originals()) {
    crews.push_back(whole_.pinned_crew(flight));
  }
  selected.crews = Numbering(std::move(crews));
  selected.close(whole_, plan.plan, scope_.aircraft);
  return selected;
}

void Reduction::fix_follow_ons(const Table<FlightId, FlightId>& next) {
  const Timetable& flights = base().plan.flights;
  Table<FlightId, Window> windows;
  for (const FlightPlan& flight : flights) {
    windows.add({flight.departure, flight.departure});
  }
  for (const AircraftId tail : scope_.aircraft) {
    const std::vector<Window> own = rotation_windows(day(), tail, base().rotations[tail]);
    for (std::size_t leg = 0; leg < own.size(); ++leg) {
      windows[base().rotations[tail][leg]] = own[leg];
    }
  }
  for (const FlightId first : to_cover_) {
    const FlightId second = selected_.flights.local(next[selected_.flights.original(first)]);
    const Time departure = windows[first].earliest;
    if (second.valid() && std::ranges::binary_search(to_cover_, second) &&
        family_of(day(), flights[first]) == family_of(day(), flights[second]) &&
        day().crew_ready(departure, day().arrival(first, departure), base().next_on_aircraft[first] == second) <=
            windows[second].latest) {
      next_in_chain_[first] = second;
      continues_chain_[second] = true;
    }
  }
}

void Reduction::fix(const Fixings& fixings) {
  if (!fixings.next.empty()) {
    fix_follow_ons(fixings.next);
  }
  for (const FlightId flight : fixings.limits.empty() ? Legs{} : day().flyable()) {
    if (const std::optional<Minutes> limit = fixings.limits[selected_.flights.original(flight)]) {
      leave_by_[flight] = std::min(leave_by_[flight], day().earliest(flight) + *limit);
    }
  }
  if (!fixings.menus.empty()) {
    listed_duties_ = Table<CrewId, std::vector<Legs>>(selected_.crews.size());
    for (const CrewId crew : scope_.crews) {
      const CrewId original = selected_.crews.original(crew);
      if (!fixings.unlisted.empty() && fixings.unlisted[original]) {
        continue;
      }
      listed_duties_[crew].push_back(base().plan.duties[crew]);
      for (const Legs& duty : fixings.menus[original]) {
        listed_duties_[crew].push_back(selected_.flights.local(duty));
      }
    }
  }
}

std::vector<CrewId> Reduction::unlisted_crews() const {
  std::vector<CrewId> crews = scope_.crews;
  std::erase_if(crews, [&](CrewId crew) { return !listed_duties_.empty() && !listed_duties_[crew].empty(); });
  return crews;
}

Legs Reduction::rotation_flights() const {
  return flights_on(base(), scope_.aircraft);
}

void Reduction::expand(const Plan& part, Plan& whole) const {
  Legs changing = rotation_flights();
  std::ranges::copy_if(scope_.flights, std::back_inserter(changing),
                       [&](FlightId id) { return !base().plan.flights[id].operated; });
  for (const FlightId id : changing) {
    const FlightPlan& flight = part.flights[id];
    FlightPlan& target = whole.flights[selected_.flights.original(id)];
    target = flight.operated ? FlightPlan{true, flight.departure, flight.arrival,
                                          selected_.aircraft.original(flight.tail), target.crew}
                             : FlightPlan{};
  }
  for (const CrewId crew : scope_.crews) {
    whole.duties[selected_.crews.original(crew)] = selected_.flights.original(part.duties[crew]);
  }
}

}  // namespace irops
