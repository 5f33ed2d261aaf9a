#include "recovery/steps/small_event.hpp"

#include "pricing/whole_day_pricing.hpp"
#include "recovery/models/crew/duty_columns.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "rulebook/changes.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::LpMethod;

constexpr int kMostCrewRounds = 8;
constexpr int kMostAircraftRounds = 3;
/// The dual of a flight outside the scope: about what another crew would want for taking it over.
constexpr Minutes kOutsideDualInPay{30};
/// Reduced costs nearer to zero are rounding errors.
constexpr double kLeastReducedCost = 1;
constexpr double kDutiesShareOfTree = 0.65;
/// A small event has few good moves, with dear ones between them.
constexpr double kHotterStart = 4;

template <typename Key>
bool add_new(std::vector<Key>& keys, Key key) {
  const bool is_new = key.valid() && std::ranges::count(keys, key) == 0;
  if (is_new) {
    keys.push_back(key);
  }
  return is_new;
}

/// The crews whose duty or flights have changed, and the flights that have lost their crew.
Scope touched_crews(const Day& day, const IndexedPlan& plan) {
  Scope scope;
  for (const CrewId crew : plan.plan.duties.ids()) {
    const Legs& duty = plan.plan.duties[crew];
    if (duty != day.standing().duties[crew] || std::ranges::any_of(duty, [&](FlightId id) {
          return day.open(id) && is_touched(day, id, plan.plan.flights[id]);
        })) {
      scope.crews.push_back(crew);
    }
  }
  for (const FlightId id : day.flyable()) {
    const FlightPlan& flight = plan.plan.flights[id];
    if (flight.operated && !flight.crew.valid() && is_touched(day, id, flight)) {
      scope.flights.push_back(id);
    }
  }
  return scope;
}

/// Prices the whole day at the duals of the scope's relaxation, and opens the crews and deadheads of the best duties.
/// Returns whether it opened any.
bool release_crews(SearchState& state, const IndexedPlan& base, const Reduction& reduction, const HoldCosts& holds,
                   Scope& scope, const Budget& budget) {
  const Context& context = state.context;
  const Day& day = context.day;
  const Plan& plan = base.plan;
  const double outside = kOutsideDualInPay.count() * day.objective().crew_rate();
  WholeDayDuals duals{Table<FlightId, double>(plan.flights.size(), outside), {}, state.relaxed.convexity_duals};
  for (const FlightPlan& flight : plan.flights) {
    duals.reserved_for.add(flight.crew);
  }
  HoldCosts open_holds(plan.flights.size());
  for (const FlightId flight : reduction.ids().flights.original(reduction.to_cover())) {
    duals.cover[flight] = state.relaxed.cover_duals[flight];
    duals.reserved_for[flight] = {};
    open_holds[flight] = holds[flight];
  }
  for (const CrewId crew : plan.duties.ids()) {
    if (state.relaxed.duties[crew].empty()) {
      duals.convexity[crew] =
          FlownDuty(day, plan.flights, base.next_on_aircraft, crew, plan.duties[crew]).state.finish(day);
      for (const FlightId flight : plan.duties[crew]) {
        duals.convexity[crew] -= plan.flights[flight].crew == crew && !day.has_left(flight) ? outside : 0;
      }
    }
  }
  bool opened = false;
  int crews = 0;
  for (const ImprovingDuty& duty :
       price_whole_day(day, plan.flights, open_holds, duals, -kLeastReducedCost, context.options.threads, budget)) {
    const bool is_open = std::ranges::count(scope.crews, duty.crew) > 0;
    const auto takes_open_flight = [&](const DutyLeg& leg) { return leg.operates && !open_holds[leg.flight].empty(); };
    if (!is_open &&
        (!std::ranges::any_of(duty.legs, takes_open_flight) || ++crews > context.tuning.released_per_round)) {
      continue;
    }
    opened = add_new(scope.crews, duty.crew) || opened;
    for (const DutyLeg& leg : duty.legs) {
      opened = (open_holds[leg.flight].empty() && add_new(scope.fixed_flights, leg.flight)) || opened;
    }
  }
  return opened;
}

void offer_mended_draft(SearchState& state) {
  cut_back_duties(state.context.day, state.draft);
  state.draft = with_passengers_seated(state.context.day, state.context.routes, std::move(state.draft));
  state.offer(state.draft);
}

/// Duties that may hold flights at a cost. Returns the deadheads that they were offered.
Legs choose_open_duties(SearchState& state, const Budget& budget) {
  const Context& context = state.context;
  const IndexedPlan base(context.day, state.draft);
  const HoldCosts holds = price_holds(context.day, base.plan.flights, base.rotations);
  Scope scope = touched_crews(context.day, base);
  branching::SearchOptions options = context.search_options(LpMethod::simplex);
  state.relaxed = {};
  for (int round = 1; !budget.exhausted(); ++round) {
    const auto model = duty_model(state.crew_setting(base, nullptr), scope, &holds);
    options.on_root = [&](const branching::Root& root) {
      state.relaxed = model->block<DutyColumns>().relaxed(root.solution, root.prices);
    };
    search(*model, options, budget);
    if (round == kMostCrewRounds || budget.exhausted() ||
        !release_crews(state, base, model->reduction(), holds, scope, budget) || budget.exhausted()) {
      model->apply(state.draft);
      break;
    }
  }
  hold_for_duties(context.day, state.draft);
  offer_mended_draft(state);
  return scope.fixed_flights;
}

/// Duties and times together, on the crews that are touched and the aircraft that carry them or their passengers.
void retime_open_duties(SearchState& state, Legs deadheads, const Budget& budget) {
  const Day& day = state.context.day;
  const IndexedPlan base(day, state.draft);
  Scope scope = touched_crews(day, base);
  scope.fixed_flights = std::move(deadheads);
  scope.aircraft = aircraft_around(base, scope);
  for (const FlightId id : day.flyable()) {
    const FlightPlan& flight = base.plan.flights[id];
    if (!flight.operated || !is_touched(day, id, flight)) {
      continue;
    }
    add_new(scope.aircraft, flight.tail);
    for (const auto& [itinerary, next] : day.connections_from(id)) {
      const FlightPlan& onward = base.plan.flights[next];
      if (onward.operated && onward.departure < flight.arrival + day.passenger_connection()) {
        add_new(scope.aircraft, onward.tail);
      }
    }
  }
  const auto model = joint_model(state.crew_setting(base, nullptr), std::move(scope));
  search(*model, state.context.search_options(LpMethod::simplex), budget);
  Plan plan = state.draft;
  model->apply(plan);
  if (holds_together(day, plan)) {
    state.draft = std::move(plan);
    offer_mended_draft(state);
  }
}

/// The least reduced cost of an aircraft taking over from `first`, for as many flights of that rotation as pays.
double takeover_cost(const Day& day, const IndexedPlan& base, const FlightCopies& copies,
                     const branching::Prices& duals, RotationState aircraft, FlightId first) {
  double least = 0;
  double sum = 0;
  for (FlightId flight = first; flight.valid(); flight = base.next_on_aircraft[flight]) {
    const Time departure = aircraft.earliest(day, flight);
    const std::optional<double> cost = copies.reduced_cost(duals, flight, aircraft.tail(), departure);
    if (!cost || !aircraft.extend(day, flight, departure, day.arrival(flight, departure))) {
      break;
    }
    sum += *cost;
    least = std::min(least, sum);
  }
  return least;
}

/// Opens the aircraft that could best take over an open flight. Returns whether it opened any.
bool release_aircraft(const Context& context, const IndexedPlan& base, const BlockModel& model,
                      const branching::Prices& duals, Scope& scope) {
  const Day& day = context.day;
  Table<AirportId, Legs> open_at(day.network().airports.size());
  for (const FlightId flight : model.reduction().ids().flights.original(model.block<TimedFlights>().flights)) {
    open_at[day.flight(flight).origin].push_back(flight);
  }
  std::vector<std::pair<double, AircraftId>> ranking;
  for (const AircraftId tail : base.rotations.ids()) {
    const Legs& legs = base.rotations[tail];
    double least = 0;
    for (std::size_t leg = 0; leg <= legs.size() && std::ranges::count(scope.aircraft, tail) == 0; ++leg) {
      const RotationState aircraft(day, base.plan.flights, tail, leg > 0 ? legs[leg - 1] : FlightId{});
      const FlightId own = leg < legs.size() ? legs[leg] : FlightId{};
      for (const FlightId flight : own.valid() && day.has_left(own) ? Legs{} : open_at[aircraft.airport()]) {
        // Its own next flight then waits for the aircraft that this one relieves.
        const Time relieved = std::max(day.earliest(flight), base.plan.flights[flight].departure);
        const Minutes wait =
            own.valid() ? std::max(Minutes{0}, relieved - base.plan.flights[own].departure) : Minutes{0};
        const double given_up = day.network().aircraft[tail].seats * day.objective().passenger_delay()(wait) +
                                day.steering().prices.tail * static_cast<double>(legs.size() - leg);
        least =
            std::min(least, given_up + takeover_cost(day, base, model.block<FlightCopies>(), duals, aircraft, flight));
      }
    }
    if (least < -kLeastReducedCost) {
      ranking.emplace_back(least, tail);
    }
  }
  std::ranges::sort(ranking);
  ranking.resize(std::min<std::size_t>(ranking.size(), (context.tuning.released_per_round + 1) / 2));
  for (const auto& [cost, tail] : ranking) {
    scope.aircraft.push_back(tail);
  }
  return !ranking.empty();
}

}  // namespace

bool is_small_event(const Context& context) {
  const Day& day = context.day;
  const Replanning& replanning = context.options.replanning;
  int touched = 0;
  for (const FlightId id : day.network().flights.ids()) {
    touched += is_touched(day, id, context.incumbent.plan().flights[id]) ? 1 : 0;
  }
  // Where changes are free, a plan that differs from the schedule may be worth improving anywhere.
  const bool keeps_the_rest = day.steering().prices_changes() ||
                              (day.problem() == Problem::crew && !replanning.start && !replanning.cost_alone);
  return keeps_the_rest && !day.steering().prices_risk() && context.fixings.empty() && !context.fixings.binding &&
         context.incumbent.keeps_pins() && !context.fits_a_tree() && context.options.gap == 0 &&
         touched <= context.tuning.small_event_flights;
}

Step open_crews() {
  return {"crew tree", [](SearchState& state, const Budget& budget) {
            Legs deadheads;
            if (state.context.day.crews_modelled()) {
              deadheads = choose_open_duties(state, budget.share(kDutiesShareOfTree));
            }
            retime_open_duties(state, std::move(deadheads), budget);
          }};
}

Step open_aircraft() {
  return {"aircraft tree", [](SearchState& state, const Budget& budget) {
            const Context& context = state.context;
            const Day& day = context.day;
            if (!state.estimate) {
              Plan plan = state.draft;
              const Table<FlightId, double> seat_duals = rebook_passengers(context, plan, budget);
              state.estimate.emplace(Estimate::of_true_cost(day, context.weights))
                  .follow(price_displacement(context, plan, seat_duals), 1);
            }
            const IndexedPlan base = indexed_timetable(day, state.draft.flights);
            Scope scope;
            for (const FlightId id : day.network().flights.ids()) {
              if (const FlightPlan& flight = state.draft.flights[id]; is_touched(day, id, flight)) {
                add_new(scope.aircraft, flight.operated ? flight.tail : day.standing_tail(id));
                add_new(scope.flights, day.open(id) ? id : FlightId{});
              }
            }
            branching::SearchOptions options = context.search_options(LpMethod::simplex);
            for (int round = 0; !budget.exhausted(); ++round) {
              const auto model = schedule_model(day, base, scope, *state.estimate, Grouping::alone);
              bool opened = false;
              options.on_root = [&](const branching::Root& root) {
                opened = round < kMostAircraftRounds && release_aircraft(context, base, *model, root.prices, scope);
              };
              search(*model, options, budget);
              if (!opened || budget.exhausted()) {
                apply_schedule(*model, state.draft.flights);
                break;
              }
            }
            state.draft = completed(day, context.routes, std::move(state.draft.flights));
            state.offer(state.draft);
          }};
}

Step solve_small_event(const Context& context) {
  const Tuning& tuning = context.tuning;
  const bool integrated = context.day.problem() == Problem::integrated;
  const ClaimingStep start{from_incumbent(), kInstant};
  const ClaimingStep crews{open_crews(), {.weight = 2}};
  const ClaimingStep polish{anneal_draft({.temperature = tuning.polishing_temperature, .focused = true}),
                            {.most = 0.2}};
  std::vector<RepeatedStep> steps{{in_order({start, crews, polish})}};
  if (integrated) {
    steps.push_back({in_order({start, {open_aircraft(), {.weight = 3}}, crews, polish}), 2});
  }
  for (const double repair_share : {1.0, tuning.first_repair_share}) {
    const Annealing annealing{kHotterStart * tuning.first_temperature, repair_share, repair_share < 1, true};
    steps.push_back({in_order({start, {anneal_draft(annealing), {.weight = 2, .most = 0.4}}, crews, polish})});
  }
  const Step improve = by_gain(std::move(steps), tuning.small_event_patience);
  return {"", [=](SearchState& state, const Budget& budget) {
            const double turn = std::exchange(state.turn, tuning.small_event_turn);
            improve.run(state, budget);
            if (integrated) {
              in_order({start, {rebook()}}).run(state, budget);
            }
            state.turn = turn;
          }};
}

}  // namespace irops
