#include "recovery/models/crew/duty_columns.hpp"

#include "branching/parallel.hpp"
#include "recovery/models/crew/listed_duties.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// About what covering one more flight costs, where crews are not short.
constexpr Minutes kCoverScaleInPay{60};
constexpr double kUncoveredOverCallout = 1.2;

/// Quick pricing looks no further than this beyond the times that cost the aircraft nothing.
constexpr Minutes kLongestNewHold{36};

/// Only exact pricing offers free rides. They make a round several times slower, and are wasted on prices that are
/// still far off.
constexpr int kRoundsBeforeFreeRides = 24;

/// How far one crew's search goes in a round.
struct Effort {
  int duties;
  int expansions;
};
constexpr Effort kQuickEffort{2, 40};
constexpr Effort kExactEffort{2, 3000};
constexpr Effort kFreeRideEffort{2, 800};
constexpr Effort kListingEffort{120, 600};

/// A fixed follow-on is refuted if crews cover less of one of its flights than this.
constexpr double kLeastCoverWhenFixed = 0.7;

constexpr double kWorkPerListedDuty = 5e-7;
constexpr double kWorkPerDutyStep = 1e-8;
constexpr double kWorkPerNode = 2e-7;

}  // namespace

DutyColumns::DutyColumns(const Day& day, const CrewBase& base, const CrewScope& scope, const TimedFlights& timed,
                         const std::vector<Window>& windows, const TimeLinks& time_links,
                         branching::Formulation& formulation)
    : day_(day),
      base_(base),
      scope_(scope),
      timed_(timed),
      windows_(windows),
      time_links_(time_links),
      cover_position_(base.plan.flights.size(), -1),
      crew_position_(day.network().crews.size(), -1),
      groups_(alike_crews(day, scope.crews)),
      offers_(base.plan.flights.size()) {
  for (int position = 0; position < std::ssize(scope.crews); ++position) {
    crew_position_[scope.crews[position]] = position;
  }
  if (day.crews_modelled() && !scope.duty_break_cost) {
    find_flights_to_cover();
  }
  covers_ = add_resources(formulation, to_cover_.size());
  crews_ = add_subproblems(formulation, scope.crews.size());
  callouts_ = add_subproblems(formulation, to_cover_.size(), {.optional = true});
  for (const FlightId id : offers_.ids()) {
    const FlightPlan& flight = base.plan.flights[id];
    LegOffer& offer = offers_[id];
    offer.flown = flight.operated;
    offer.window = {flight.departure, flight.departure};
    offer.cruise =
        timed.position[id] >= 0 ? day.cruise(id) : Cruise{day.flight(id).arrival, flight.arrival - flight.departure};
    offer.next_on_aircraft = base.next_on_aircraft[id];
    if (scope.hold_costs != nullptr && flight.operated) {
      offer.hold_costs = (*scope.hold_costs)[id];
      offer.window.latest += Minutes{std::ssize(offer.hold_costs) - 1};
      offer.cruise = day.cruise(id);
    }
  }
  const double scale = kCoverScaleInPay.count() * std::max(1.0, day.rules().crew_cost_per_minute);
  for (int position = 0; position < covers_.count; ++position) {
    // Where a dive's decisions rule a call-out's column out, leaving the flight uncovered stands in for it.
    const FlightId flight = to_cover_[position];
    const double penalty = 1 + kUncoveredOverCallout * day.callout_cost(flight, base.plan.flights[flight].arrival);
    formulation.rows.push_back({.terms = {{covers_[position]}},
                                .bound = 1,
                                .scale = scale,
                                .penalty = penalty,
                                .permanent = true,
                                .first_price = scope.guide != nullptr ? scope.guide->cover_duals[flight] : 0});
  }
  add_first_columns(formulation);
  fix_follow_ons();
}

void DutyColumns::fix_follow_ons() {
  if (scope_.fixings == nullptr || scope_.fixings->next.empty()) {
    return;
  }
  const auto window_of = [&](FlightId flight) {
    return timed_.position[flight] >= 0 ? windows_[timed_.position[flight]] : offers_[flight].window;
  };
  for (const FlightId first : to_cover_) {
    const FlightId second = scope_.fixings->next[first];
    if (second.valid() && cover_position_[second] >= 0 &&
        family_of(day_, base_.plan.flights[first]) == family_of(day_, base_.plan.flights[second]) &&
        offers_[first].cruise.arrival(window_of(first).earliest) +
                day_.crew_connection(base_.next_on_aircraft[first] == second) <=
            window_of(second).latest) {
      fixed_.push_back({task_of(first), task_of(second)});
    }
  }
}

bool DutyColumns::release_fixed(const branching::FractionalSolution& solution) {
  const auto refuted = [&](const branching::FollowOn& follow_on) {
    double cover = 0;
    for (const branching::Mass& mass : solution.usage[covers_[cover_position_[flight_of(follow_on.first)]]]) {
      cover += mass.amount;
    }
    return cover < kLeastCoverWhenFixed;
  };
  return !fixed_.empty() && !scope_.fixings->binding && std::erase_if(fixed_, refuted) > 0;
}

void DutyColumns::find_flights_to_cover() {
  Legs flights = scope_.callouts;
  flights.insert(flights.end(), timed_.flights.begin(), timed_.flights.end());
  for (const CrewId crew : scope_.crews) {
    flights.insert(flights.end(), base_.plan.duties[crew].begin(), base_.plan.duties[crew].end());
  }
  for (const FlightId flight : flights) {
    const auto stays_to_operate = [&](CrewId crew) {
      return (crew_position_[crew] < 0 || day_.has_left(flight)) &&
             day_.may_operate(crew, flight, family_of(day_, base_.plan.flights[flight]));
    };
    if (cover_position_[flight] < 0 &&
        std::none_of(base_.aboard[flight].begin(), base_.aboard[flight].end(), stays_to_operate)) {
      cover_position_[flight] = static_cast<int>(to_cover_.size());
      to_cover_.push_back(flight);
    }
  }
}

void DutyColumns::add_first_columns(branching::Formulation& formulation) const {
  for (int crew = 0; crew < crews_.count; ++crew) {
    const CrewId id = scope_.crews[crew];
    const auto add = [&](const Legs& flights, bool permanent) {
      std::vector<DutyLeg> legs;
      for (const FlightId leg : flights) {
        const FlightPlan& flight = base_.plan.flights[leg];
        const bool operates = permanent ? day_.may_operate(id, leg, family_of(day_, flight)) : flight.crew == id;
        legs.push_back({leg, flight.departure, operates && cover_position_[leg] >= 0});
      }
      formulation.columns.push_back(duty_column(crew, legs));
      formulation.columns.back().permanent = permanent;
    };
    // The search for duties takes each for a change, so it would not offer the one that is none.
    const Legs& standing = day_.standing().duties[id];
    const bool may_stand = day_.action_cost() > 0 && day_.flown_part(standing) == day_.flown(id) &&
                           duty_is_legal(day_, base_.plan.flights, base_.next_on_aircraft, id, standing);
    if (const Legs& own = base_.plan.duties[id]; own != day_.flown(id)) {
      add(own, may_stand && own == standing);
    }
    if (may_stand) {
      add(standing, true);
    }
    add(day_.flown(id), true);
    if (scope_.guide != nullptr) {
      add_guided_columns(crew, formulation);
    }
  }
  for (int position = 0; position < callouts_.count; ++position) {
    if (const FlightPlan& flight = base_.plan.flights[to_cover_[position]]; !flight.crew.valid()) {
      formulation.columns.push_back(callout_column(position, flight.departure));
    }
  }
}

void DutyColumns::add_guided_columns(int crew, branching::Formulation& formulation) const {
  const CrewId id = scope_.crews[crew];
  for (auto [legs, share] : scope_.guide->duties[id]) {
    Legs flights;
    bool useful = true;
    for (DutyLeg& leg : legs) {
      const FlightPlan& flight = base_.plan.flights[leg.flight];
      useful = useful && flight.operated &&
               (!leg.operates ||
                (cover_position_[leg.flight] >= 0 && day_.may_operate(id, leg.flight, family_of(day_, flight))));
      leg.departure = flight.departure;
      flights.push_back(leg.flight);
    }
    if (useful && duty_is_legal(day_, base_.plan.flights, base_.next_on_aircraft, id, flights)) {
      formulation.columns.push_back(duty_column(crew, legs));
    }
  }
}

branching::Column DutyColumns::duty_column(int crew, const std::vector<DutyLeg>& legs) const {
  const CrewId id = scope_.crews[crew];
  branching::Column column;
  column.owner = crews_[crew];
  column.agent = branching::Agent{id.index()};
  // The duty promises no more than it needs, so that one column serves many timings.
  const auto connection_after = [&](std::size_t leg) {
    return day_.crew_connection(base_.next_on_aircraft[legs[leg].flight] == legs[leg + 1].flight);
  };
  Legs flights;
  Time not_before = day_.network().crews[id].available_from + day_.rules().briefing_minutes;
  Time arrival;
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const auto& [flight, departure, operates] = legs[leg];
    const Cruise& cruise = offers_[flight].cruise;
    arrival = cruise.arrival(departure);
    Time land_by = arrival;
    if (leg + 1 < legs.size()) {
      const int next = timed_.position[legs[leg + 1].flight];
      land_by =
          std::max(arrival, (next >= 0 ? windows_[next].earliest : legs[leg + 1].departure) - connection_after(leg));
    }
    if (operates || !scope_.relaxed_deadheads) {
      time_links_.add_uses(flight, {not_before, cruise.latest_departure(land_by)}, operates, column);
    }
    not_before = leg + 1 < legs.size() ? land_by + connection_after(leg) : not_before;
    column.cost += hold_cost(day_, offers_, leg > 0 ? legs[leg - 1].flight : FlightId{},
                             legs[leg > 0 ? leg - 1 : 0].departure, flight, departure);
    flights.push_back(flight);
    column.visits.push_back({task_of(flight), operates});
    if (operates) {
      column.uses.push_back({covers_[cover_position_[flight]]});
    }
  }
  column.cost += day_.duty_cost(id, flights, arrival);
  return column;
}

branching::Column DutyColumns::callout_column(int position, Time departure) const {
  const FlightId flight = to_cover_[position];
  const Cruise& cruise = offers_[flight].cruise;
  branching::Column column{.owner = callouts_[position],
                           .agent = callout_agent(),
                           .cost = day_.callout_cost(flight, cruise.arrival(departure)),
                           .visits = {{task_of(flight)}},
                           .uses = {{covers_[position]}}};
  time_links_.add_uses(flight, {kDistantPast, cruise.latest_departure(cruise.arrival(departure))}, true, column);
  return column;
}

void DutyColumns::update_times(const branching::PricingRequest& request, const std::vector<TimingSlack>& slacks) {
  for (int position = 0; position < timed_.count(); ++position) {
    LegOffer& offer = offers_[timed_.flights[position]];
    offer.window = narrowed(windows_[position], request.decisions.range(timed_.departures[position]));
    time_links_.find_charges(position, request.prices, offer.charges);
    if (slacks.empty()) {
      continue;
    }
    // A time that no row charges yet would look free, and the search would ask for little else.
    offer.slack = &slacks[position];
    for (const auto& [until, cost] : offer.slack->hurrying) {
      offer.charges.push_back({kDistantPast, until, cost, {}});
    }
    offer.deadheads_pay = !request.exact;
    if (!request.exact) {
      offer.window.latest = std::min(offer.window.latest, offer.slack->free_until + kLongestNewHold);
    }
  }
}

void DutyColumns::update_cover(const branching::PricingRequest& request) {
  const branching::Decisions& decisions = request.decisions;
  for (int position = 0; position < covers_.count; ++position) {
    const FlightId flight = to_cover_[position];
    const branching::Task task = task_of(flight);
    LegOffer& offer = offers_[flight];
    offer.family = day_.has_left(flight) ? FamilyId{} : family_of(day_, base_.plan.flights[flight]);
    offer.cover_dual = request.prices.dual(covers_[position], 0);
    const std::optional<branching::Task> successor = decisions.successor(task);
    offer.required_next = successor ? flight_of(*successor) : FlightId{};
    offer.has_required_previous = decisions.predecessor(task).has_value();
    offer.required_crew = CrewId(index(decisions.agent(task)));
    offer.required_crew = offer.required_crew.valid() ? offer.required_crew : day_.pinned_crew(flight);
    offer.forbidden_next.clear();
    for (const branching::Task next : decisions.forbidden_successors(task)) {
      offer.forbidden_next.push_back(flight_of(next));
    }
    offer.forbidden_crews.clear();
    for (const branching::Agent agent : decisions.forbidden_agents(task)) {
      offer.forbidden_crews.emplace_back(index(agent));
    }
  }
}

void DutyColumns::price_callouts(const branching::PricingRequest& request, branching::PricingResult& result) const {
  for (int position = 0; position < callouts_.count; ++position) {
    const FlightId flight = to_cover_[position];
    const LegOffer& offer = offers_[flight];
    if (offer.required_next.valid() || offer.has_required_previous ||
        !request.decisions.may_cover(task_of(flight), callout_agent())) {
      continue;
    }
    const auto try_departure = [&](Time departure) {
      double value = day_.callout_cost(flight, offer.cruise.arrival(departure)) - offer.cover_dual;
      for (const TimeCharge& charge : offer.charges) {
        const bool for_hurrying = charge.from == kDistantPast && !charge.deadheading.valid();
        value += for_hurrying && departure <= charge.to ? charge.price : 0;
      }
      double& least = result.least_costs[index(callouts_[position])];
      if (value < least - request.margin) {
        result.columns.push_back(callout_column(position, departure));
      }
      least = std::min(least, value);
    };
    try_departure(offer.window.earliest);
    for (const TimeCharge& charge : offer.charges) {
      if (charge.to >= offer.window.earliest && charge.to != kDistantFuture) {
        try_departure(charge.to + Minutes{1});
      }
    }
  }
}

void DutyColumns::price_menus(const branching::PricingRequest& request, branching::PricingResult& result) const {
  for (int crew = 0; crew < crews_.count; ++crew) {
    const CrewId id = scope_.crews[crew];
    double& least = result.least_costs[index(crews_[crew])];
    const double worthwhile = least - request.margin;
    const auto offer = [&](const Legs& flights) {
      request.budget.charge(kWorkPerListedDuty);
      const std::vector<DutyLeg> legs = fit_duty(day_, offers_, request.decisions, id, flights);
      if (legs.empty()) {
        return;
      }
      branching::Column column = duty_column(crew, legs);
      double value = column.cost;
      for (const branching::Use& use : column.uses) {
        value -= use.amount * request.prices.dual(use.resource, use.time, column.agent);
      }
      least = std::min(least, value);
      if (value < worthwhile) {
        result.columns.push_back(std::move(column));
      }
    };
    std::ranges::for_each(scope_.fixings->menus[id], offer);
    offer(base_.plan.duties[id]);
  }
  result.bounds_hold = false;  // Each duty is tried at one timing.
}

void DutyColumns::price(const branching::PricingRequest& asked, const std::vector<TimingSlack>& slacks,
                        branching::PricingResult& result) {
  if (!day_.crews_modelled() || scope_.duty_break_cost) {
    return;
  }
  branching::PricingRequest request = asked;
  request.exact = scope_.relaxed_deadheads ? ++rounds_ > kRoundsBeforeFreeRides : asked.exact;
  update_times(request, slacks);
  update_cover(request);
  price_callouts(request, result);
  if (scope_.fixings != nullptr && !scope_.fixings->menus.empty()) {
    price_menus(request, result);
    return;
  }
  const DutyNetwork network(day_, offers_);
  while (std::ssize(searches_) < request.threads) {
    searches_.emplace_back(day_);
  }
  std::vector<DutyAnswer> answers(crews_.count);
  std::vector<std::int64_t> passes(groups_.size(), 0);
  std::vector<std::vector<branching::Column>> columns(crews_.count);
  const Effort exact = scope_.relaxed_deadheads ? kFreeRideEffort : kExactEffort;
  const Effort usual = request.exact ? exact : kQuickEffort;
  const Effort effort = request.margin < 0 ? kListingEffort : usual;
  const auto price_one = [&](int crew, int thread) {
    double& least = result.least_costs[index(crews_[crew])];
    answers[crew] = searches_[thread].run({.crew = scope_.crews[crew],
                                           .below = least - (request.exact ? 0 : request.margin),
                                           .most_duties = effort.duties,
                                           .most_expansions = effort.expansions,
                                           .exact = request.exact,
                                           .may_revisit = scope_.relaxed_deadheads,
                                           .enumerate = request.margin < 0,
                                           .limits = scope_.limits});
    for (const PricedDuty& duty : answers[crew].duties) {
      if (duty.value < least - request.margin) {
        columns[crew].push_back(duty_column(crew, duty.legs));
      }
    }
    if (request.exact) {
      least = answers[crew].least;
    } else if (!answers[crew].duties.empty()) {
      least = answers[crew].duties.front().value;
    }
  };
  branching::parallel_for(static_cast<int>(groups_.size()), request.threads, [&](int group, int thread) {
    const bool in_time = request.budget.seconds_left() > 0 && !request.budget.interrupted();
    passes[group] = in_time ? searches_[thread].prepare(network, groups_[group]) : 0;
    for (const CrewId crew : groups_[group]) {
      if (in_time) {
        price_one(crew_position_[crew], thread);
      } else {
        result.least_costs[index(crews_[crew_position_[crew]])] = -branching::kInfinity;
      }
    }
  });
  double work = kWorkPerNode * static_cast<double>(network.nodes().size()) +
                kWorkPerDutyStep * std::accumulate(passes.begin(), passes.end(), 0.0);
  for (int crew = 0; crew < crews_.count; ++crew) {
    std::move(columns[crew].begin(), columns[crew].end(), std::back_inserter(result.columns));
    work += kWorkPerDutyStep * static_cast<double>(answers[crew].steps);
  }
  request.budget.charge(work);
  if (result.columns.empty()) {
    rounds_ = std::max(rounds_, kRoundsBeforeFreeRides);
  }
  result.bounds_hold = request.exact;
}

std::vector<DutyColumns::Choice> DutyColumns::round(const branching::FractionalSolution& solution,
                                                    const Timetable& timetable) const {
  std::vector<Choice> duties;
  for (const CrewId crew : scope_.crews) {
    duties.push_back({day_.flown(crew), duty_cost(day_, timetable, crew, day_.flown(crew))});
  }
  std::vector<double> largest(crews_.count, 0);
  Legs legs;
  for (const auto& [column, value] : solution.columns) {
    if (!crews_.contains(column->owner) || value <= largest[crews_.offset(column->owner)]) {
      continue;
    }
    const int crew = crews_.offset(column->owner);
    legs.clear();
    for (const branching::Visit& visit : column->visits) {
      legs.push_back(flight_of(visit.task));
    }
    if (scope_.hold_costs != nullptr ||
        duty_is_legal(day_, timetable, base_.next_on_aircraft, scope_.crews[crew], legs)) {
      largest[crew] = value;
      duties[crew] = {
          legs, scope_.hold_costs != nullptr ? column->cost : duty_cost(day_, timetable, scope_.crews[crew], legs)};
    }
  }
  return duties;
}

RelaxedDuties DutyColumns::guide(const branching::FractionalSolution& solution, const branching::Prices& prices) const {
  const std::size_t crew_count = day_.network().crews.size();
  RelaxedDuties guide{Table<FlightId, double>(offers_.size(), 0), Table<CrewId, double>(crew_count, 0),
                      Table<CrewId, std::vector<RelaxedDuties::Duty>>(crew_count),
                      Table<FlightId, std::vector<CrewId>>(offers_.size())};
  for (int position = 0; position < covers_.count; ++position) {
    guide.cover_duals[to_cover_[position]] = prices.dual(covers_[position], 0);
  }
  for (const auto& [column, value] : solution.columns) {
    if (!crews_.contains(column->owner)) {
      continue;
    }
    const CrewId crew = scope_.crews[crews_.offset(column->owner)];
    std::vector<DutyLeg> duty;
    guide.convexity_duals[crew] += value * column->cost;
    for (const branching::Visit& visit : column->visits) {
      const FlightId flight = flight_of(visit.task);
      duty.push_back({flight, {}, visit.covers});
      if (visit.covers) {
        guide.convexity_duals[crew] -= value * guide.cover_duals[flight];
        guide.operators[flight].push_back(crew);
      }
    }
    guide.duties[crew].push_back({std::move(duty), value});
  }
  return guide;
}

double DutyColumns::cost(const Timetable& timetable, const std::vector<Choice>& duties) const {
  double total = 0;
  std::vector<bool> covered(to_cover_.size(), false);
  for (int crew = 0; crew < crews_.count; ++crew) {
    const CrewId id = scope_.crews[crew];
    total += duties[crew].cost;
    for (const FlightId flight : duties[crew].legs) {
      if (cover_position_[flight] >= 0 && day_.may_operate(id, flight, family_of(day_, timetable[flight]))) {
        covered[cover_position_[flight]] = true;
      }
    }
  }
  for (int position = 0; position < covers_.count; ++position) {
    total += covered[position] ? 0 : day_.callout_cost(to_cover_[position], timetable[to_cover_[position]].arrival);
  }
  return total;
}

}  // namespace irops
