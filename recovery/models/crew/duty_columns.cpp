#include "recovery/models/crew/duty_columns.hpp"

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

Legs flights_in(const std::vector<DutyLeg>& legs) {
  Legs flights;
  std::ranges::transform(legs, std::back_inserter(flights), &DutyLeg::flight);
  return flights;
}

}  // namespace

DutyColumns::DutyColumns(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                         const TimeLinks& time_links, const CoverRows& cover, const DutyOffers& offers,
                         const RelaxedDuties& relaxed)
    : reduction_(reduction),
      day_(reduction.day()),
      timed_(timed),
      time_links_(time_links),
      cover_(cover),
      offers_(offers),
      crews_(add_subproblems(formulation, reduction.scope().crews.size())),
      position_(reduction.ids().crews.size(), -1) {
  formulation.first_order_nodes = formulation.stabilise_duals = crews_.count > 0;
  for (int position = 0; position < crews_.count; ++position) {
    position_[reduction.scope().crews[position]] = position;
    add_first_columns(reduction.scope().crews[position], relaxed, formulation);
  }
}

void DutyColumns::add_first_columns(CrewId crew, const RelaxedDuties& relaxed,
                                    branching::Formulation& formulation) const {
  const IndexedPlan& base = reduction_.base();
  const auto add = [&](const Legs& flights, const auto& operates) {
    std::vector<DutyLeg> legs;
    for (const FlightId id : flights) {
      const FlightPlan& flight = base.plan.flights[id];
      legs.push_back(
          {id, flight.departure, operates(legs.size()) && may_operate(day_, crew, id, family_of(day_, flight))});
    }
    cover_.keep_whole_tasks(legs);
    formulation.columns.push_back(column(crew, legs));
  };
  const Legs& own = base.plan.duties[crew];
  if (own != day_.flown(crew)) {
    add(own, [&](std::size_t leg) { return base.plan.flights[own[leg]].crew == crew; });
  }
  add(day_.flown(crew), [](std::size_t /*leg*/) { return true; });
  formulation.columns.back().permanent = true;
  if (const Legs* team = day_.team_duty(crew);
      team != nullptr && *team != own && day_.flown_part(*team) == day_.flown(crew) &&
      FlownDuty(day_, base.plan.flights, base.next_on_aircraft, crew, *team).legal) {
    add(*team, [](std::size_t /*leg*/) { return true; });
  }
  if (relaxed.empty()) {
    return;
  }
  for (const RelaxedDuties::Duty& duty : relaxed.duties[reduction_.ids().crews.original(crew)]) {
    const Legs flights = reduction_.ids().flights.local(flights_in(duty.legs));
    const auto offered = [&](const DutyLeg& leg) {
      const FlightId flight = reduction_.ids().flights.local(leg.flight);
      return flight.valid() && offers_[flight].flown && (!leg.operates || cover_.task_with(flight) >= 0);
    };
    if (std::ranges::all_of(duty.legs, offered) &&
        FlownDuty(day_, base.plan.flights, base.next_on_aircraft, crew, flights).legal) {
      add(flights, [&](std::size_t leg) { return duty.legs[leg].operates; });
    }
  }
}

double DutyColumns::cost(CrewId crew, const std::vector<DutyLeg>& legs) const {
  CrewState state(crew);
  double holds = 0;
  for (const auto& [flight, departure, operates] : legs) {
    holds += hold_cost(day_, offers_.all(), state.last(), state.departure(), flight, departure);
    state.extend(day_, {flight, departure, offers_[flight].cruise.arrival(departure),
                        state.legs() > 0 && offers_[state.last()].next_on_aircraft == flight});
  }
  return holds + state.finish(day_);
}

branching::Column DutyColumns::column(CrewId crew, const std::vector<DutyLeg>& legs) const {
  branching::Column column{.owner = subproblem(crew), .agent = agent_of(reduction_, crew), .cost = cost(crew, legs)};
  // The duty asks for no narrower windows than it needs, so that one column serves many timings.
  Time not_before = day_.briefed(crew);
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const auto& [flight, departure, operates] = legs[leg];
    const Cruise& cruise = offers_[flight].cruise;
    Time land_by = cruise.arrival(departure);
    Minutes connection{0};
    if (leg + 1 < legs.size() && day_.is_rest(crew, flight, legs[leg + 1].flight, legs[leg + 1].departure - land_by)) {
      connection = day_.rest_connection(crew);
      // Where this arrival sets the next report, an earlier one would leave the next duty less time.
      if (land_by + connection > day_.flight(legs[leg + 1].flight).departure) {
        not_before = std::max(not_before, departure);
      }
    } else if (leg + 1 < legs.size()) {
      const DutyLeg& next = legs[leg + 1];
      const int position = timed_.position[next.flight];
      connection = day_.crew_connection(offers_[flight].next_on_aircraft == next.flight);
      land_by = std::max(land_by, (position >= 0 ? timed_.windows[position].earliest : next.departure) - connection);
    }
    if (day_.crews_restricted()) {
      not_before = std::max(not_before, day_.crew_free_since(crew, flight, departure, leg == 0));
    }
    if (!day_.has_left(flight)) {  // It may have left before the rules had its crew ready.
      time_links_.add_uses(flight, {not_before, cruise.latest_departure(land_by)}, operates, column);
    }
    not_before = land_by + connection;
    if (!operates || !reduction_.continues_chain(flight)) {
      column.visits.push_back({task_of(reduction_, flight), operates});
      if (operates) {
        column.uses.push_back({cover_.cover(cover_.task_with(flight))});
      }
    }
  }
  return column;
}

std::vector<DutyLeg> DutyColumns::legs_of(const branching::Column& column) const {
  std::vector<DutyLeg> legs;
  for (const auto& [task, covers] : column.visits) {
    for (FlightId flight = flight_of(reduction_, task); flight.valid();
         flight = covers ? reduction_.next_in_chain(flight) : FlightId{}) {
      legs.push_back({flight, {}, covers});
    }
  }
  return legs;
}

void DutyColumns::round(const branching::FractionalSolution& solution, Plan& plan) const {
  for (const CrewId crew : reduction_.scope().crews) {
    plan.duties[crew] = day_.flown(crew);
  }
  std::vector<double> largest(crews_.count, 0);
  for (const auto& [column, value] : solution.columns) {
    if (!crews_.contains(column->owner) || value <= largest[crews_.offset(column->owner)]) {
      continue;
    }
    const CrewId crew = reduction_.scope().crews[crews_.offset(column->owner)];
    Legs flights = flights_in(legs_of(*column));
    if (offers_.holds_are_priced() ||
        FlownDuty(day_, plan.flights, reduction_.base().next_on_aircraft, crew, flights).legal) {
      largest[crews_.offset(column->owner)] = value;
      plan.duties[crew] = std::move(flights);
    }
  }
}

double DutyColumns::cost(const Plan& plan) const {
  double total = 0;
  for (const CrewId crew : reduction_.scope().crews) {
    const Legs& duty = plan.duties[crew];
    const std::optional<std::vector<DutyLeg>> held =
        offers_.holds_are_priced() ? offers_.fit(crew, duty) : std::nullopt;
    total += held ? cost(crew, *held)
                  : FlownDuty(day_, plan.flights, reduction_.base().next_on_aircraft, crew, duty).state.finish(day_);
  }
  return total;
}

RelaxedDuties DutyColumns::relaxed(const branching::FractionalSolution& solution,
                                   const branching::Prices& duals) const {
  const Network& whole = reduction_.whole().network();
  RelaxedDuties relaxed{Table<FlightId, double>(whole.flights.size(), 0), Table<CrewId, double>(whole.crews.size(), 0),
                        Table<CrewId, std::vector<RelaxedDuties::Duty>>(whole.crews.size()),
                        Table<FlightId, std::vector<CrewId>>(whole.flights.size())};
  for (int task = 0; task < std::ssize(cover_.tasks()); ++task) {
    const Legs& flights = cover_.tasks()[task];
    for (const FlightId flight : flights) {
      relaxed.cover_duals[reduction_.ids().flights.original(flight)] =
          duals.dual(cover_.cover(task), 0) / static_cast<double>(flights.size());
    }
  }
  for (const auto& [column, value] : solution.columns) {
    if (!crews_.contains(column->owner)) {
      continue;
    }
    const CrewId crew(index(column->agent));
    std::vector<DutyLeg> legs = legs_of(*column);
    relaxed.convexity_duals[crew] += value * column->cost;
    for (DutyLeg& leg : legs) {
      leg.flight = reduction_.ids().flights.original(leg.flight);
      if (leg.operates) {
        relaxed.convexity_duals[crew] -= value * relaxed.cover_duals[leg.flight];
        relaxed.operators[leg.flight].push_back(crew);
      }
    }
    relaxed.duties[crew].push_back({std::move(legs), value});
  }
  return relaxed;
}

}  // namespace irops
