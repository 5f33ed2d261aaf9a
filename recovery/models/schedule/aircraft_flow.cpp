#include "recovery/models/schedule/aircraft_flow.hpp"

#include <map>

#include "parallel/team.hpp"
#include "recovery/plan/plans.hpp"
#include "rulebook/rotation_state.hpp"

namespace irops {

AircraftFlow::AircraftFlow(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                           const IndexedPlan& whole_plan, Grouping grouping, double row_scale)
    : day_(reduction.day()),
      timed_(timed),
      fleets_(group_fleets(day_, reduction.scope().aircraft, grouping)),
      airport_count_(static_cast<int>(day_.network().airports.size())),
      row_scale_(row_scale),
      stocks_(add_resources(formulation, fleets_.size() * airport_count_)),
      subproblems_(add_subproblems(formulation, 0)),
      supplies_(stocks_.count) {
  for (const FleetId fleet : fleets_.ids()) {
    for (const AircraftId tail : fleets_[fleet].aircraft) {
      const RotationState now = RotationState::now(day_, tail);
      supplies_[stocks_.offset(stock(fleet, now.airport()))].push_back(tick_of(now.ready()));
    }
    if (needs_maintenance(fleet)) {
      add_maintenance(fleet, formulation);
    }
    if (fleets_[fleet].joins.valid()) {
      add_rejoining(fleet, formulation);
    }
  }
  for (std::vector<branching::Tick>& supply : supplies_) {
    std::sort(supply.begin(), supply.end());
  }
  find_open_wants(reduction, whole_plan);
  for (const Wants& wants : wants_) {
    for (const Time due : wants.due) {
      add_want(wants, due, formulation);
    }
  }
  subproblems_.count = static_cast<int>(formulation.subproblems.size()) - subproblems_.first;
}

bool AircraftFlow::needs_maintenance(FleetId fleet) const {
  return fleets_[fleet].individual && !fleets_[fleet].joins.valid() &&
         day_.network().aircraft[fleets_[fleet].aircraft.front()].maintenance;
}

void AircraftFlow::find_open_wants(const Reduction& reduction, const IndexedPlan& whole_plan) {
  const Day& whole = reduction.whole();
  const Selections& ids = reduction.ids();
  const Numbering open(ids.aircraft.original(reduction.scope().aircraft));
  std::map<std::pair<FamilyId, AirportId>, std::pair<std::vector<Time>, std::vector<Time>>> places;
  for (const AircraftId tail : whole.network().aircraft.ids()) {
    const Aircraft& aircraft = whole.network().aircraft[tail];
    if (const AirportId wanted_at = ids.airports.local(aircraft.end_airport); wanted_at.valid()) {
      places[{aircraft.family, wanted_at}].first.push_back(aircraft.due_by);
    }
    if (!open.local(tail).valid()) {
      const Legs& legs = whole_plan.rotations[tail];
      const RotationState end(whole, whole_plan.plan.flights, tail, legs.empty() ? FlightId{} : legs.back());
      places[{aircraft.family, ids.airports.local(end.airport())}].second.push_back(end.stands_in_from(whole));
    }
  }
  for (auto& [place, times] : places) {
    meet_wants(times.first, times.second);
    if (!times.first.empty()) {
      wants_.push_back({place.first, place.second, std::move(times.first)});
    }
  }
}

branching::Use AircraftFlow::parking(FleetId fleet, AirportId airport, Time due) const {
  // A stock counts an aircraft from a turn after it lands.
  return {stock(fleet, airport), tick_of(due + day_.network().turn(airport)), -1};
}

void AircraftFlow::add_want(const Wants& wants, Time due, branching::Formulation& formulation) const {
  const branching::Subproblem subproblem = add_subproblems(formulation, 1)[0];
  const auto add_column = [&](double cost, std::vector<branching::Use> uses) {
    formulation.columns.push_back({.owner = subproblem, .cost = cost, .uses = std::move(uses), .permanent = true});
  };
  for (const FleetId id : fleets_.ids()) {
    const Fleet& fleet = fleets_[id];
    if (fleet.family != wants.family) {
      continue;
    }
    if (fleet.individual) {
      const AircraftId tail = fleet.aircraft.front();
      const Aircraft& aircraft = day_.network().aircraft[tail];
      const RotationState now = RotationState::now(day_, tail);
      if (now.stands_in_from(day_) > due) {
        continue;
      }
      // Parked in time for its maintenance too, the aircraft earns back the miss that its own subproblem then pays.
      if (needs_maintenance(id) && aircraft.end_airport == wants.airport && now.landed() <= aircraft.due_by) {
        add_column(-day_.objective().missed_maintenance(),
                   {parking(id, wants.airport, std::min(due, aircraft.due_by))});
      }
    }
    add_column(0, {parking(id, wants.airport, due)});
  }
  add_column(day_.objective().positions(1, 1), {});
}

void AircraftFlow::add_maintenance(FleetId fleet, branching::Formulation& formulation) const {
  const Aircraft& aircraft = day_.network().aircraft[fleets_[fleet].aircraft.front()];
  const branching::Subproblem subproblem = add_subproblems(formulation, 1)[0];
  formulation.columns.push_back(
      {.owner = subproblem, .cost = day_.objective().missed_maintenance(), .permanent = true});
  formulation.columns.push_back(
      {.owner = subproblem, .uses = {parking(fleet, aircraft.end_airport, aircraft.due_by)}, .permanent = true});
}

void AircraftFlow::add_rejoining(FleetId fleet, branching::Formulation& formulation) const {
  const AircraftId tail = fleets_[fleet].aircraft.front();
  const RotationState now = RotationState::now(day_, tail);
  Time back = now.ready();
  for (const Outage& outage : day_.outages(tail)) {
    back = std::max(back, outage.to);
  }
  std::vector<AirportId> airports{now.airport()};
  for (const FlightId flight : day_.network().flights.ids()) {
    if (day_.standing_tail(flight) == tail && day_.flight(flight).departure < back) {
      airports.push_back(day_.flight(flight).destination);
    }
  }
  const branching::Subproblem subproblem = add_subproblems(formulation, 1)[0];
  formulation.columns.push_back({.owner = subproblem, .permanent = true});
  for (const AirportId airport : airports) {
    formulation.columns.push_back(
        {.owner = subproblem,
         .uses = {{stock(fleet, airport), tick_of(back), -1}, {stock(fleets_[fleet].joins, airport), tick_of(back)}},
         .permanent = true});
  }
}

void AircraftFlow::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  constexpr int kStocksPerChunk = 8;
  parallel::collect(stocks_.count, kStocksPerChunk, rows, [&](int offset, std::vector<branching::Row>& found) {
    const std::span<const branching::Mass> events = solution.usage[stocks_[offset]];
    const std::vector<branching::Tick>& supply = supplies_[offset];
    double level = 0;
    bool fallen = false;
    auto event = events.begin();
    auto supplied = supply.begin();
    // A row holds until just before the next aircraft is ready, which is the next departure worth pricing.
    const auto check_before = [&](branching::Tick time) {
      if (fallen && level < -solution.tolerance) {
        found.push_back({.terms = {{stocks_[offset], branching::kFirstTick, time - 1}},
                         .bound = -static_cast<double>(supplied - supply.begin()),
                         .scale = row_scale_,
                         .shape = branching::RowShape::running});
      }
      fallen = false;
    };
    while (event != events.end()) {
      const branching::Tick time = supplied == supply.end() ? event->time : std::min(event->time, *supplied);
      const auto end = std::find_if(event, events.end(), [&](const branching::Mass& each) { return each.time > time; });
      if ((supplied != supply.end() && *supplied == time) ||
          std::any_of(event, end, [](const branching::Mass& each) { return each.amount > 0; })) {
        check_before(time);
      }
      for (; supplied != supply.end() && *supplied == time; ++supplied) {
        ++level;
      }
      for (; event != end; ++event) {
        level += event->amount;
        fallen |= event->amount < 0;
      }
    }
    check_before(supplied == supply.end() ? branching::kLastTick : *supplied);
  });
}

std::vector<Handover> AircraftFlow::handovers(const branching::FractionalSolution& solution) const {
  std::vector<Handover> result;
  for (const branching::Column* column : largest_columns(solution, subproblems_)) {
    if (column == nullptr || column->uses.empty()) {
      continue;
    }
    const int from = stocks_.offset(column->uses.front().resource);
    const int to = stocks_.offset(column->uses.back().resource);
    result.push_back({FleetId(from / airport_count_), to == from ? FleetId{} : FleetId(to / airport_count_),
                      AirportId(from % airport_count_), time_of(column->uses.front().time)});
  }
  return result;
}

double AircraftFlow::cost(const Plan& plan) const {
  const Table<AircraftId, FlightId> last = last_flights(day_, plan.flights, timed_.flights);
  double total = 0;
  std::map<std::pair<FamilyId, AirportId>, std::vector<Time>> standing;
  for (const Fleet& fleet : fleets_) {
    for (const AircraftId tail : fleet.aircraft) {
      const RotationState end(day_, plan.flights, tail, last[tail].valid() ? last[tail] : day_.last_flown(tail));
      // Pooled fleets leave maintenance to the choice of tails.
      total += fleet.individual && !fleet.joins.valid() ? end.finish(day_) : 0;
      standing[{fleet.family, end.airport()}].push_back(end.stands_in_from(day_));
    }
  }
  for (const Wants& wants : wants_) {
    std::vector<Time> due = wants.due;
    meet_wants(due, standing[{wants.family, wants.airport}]);
    total += day_.objective().positions(1, 1) * static_cast<double>(due.size());
  }
  return total;
}

}  // namespace irops
