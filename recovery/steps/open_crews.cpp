#include "recovery/steps/open_crews.hpp"

#include <map>

#include "pricing/whole_day_pricing.hpp"
#include "recovery/local_search/edits.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/crew_steps.hpp"
#include "rulebook/changes.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::LpMethod;

constexpr int kMostCrewRounds = 12;
constexpr int kMostRoundsAfterSwap = 7;
constexpr int kRootRoundsBetweenReleases = 6;
/// The simplex method stalls on larger scopes, whose duals are far from unique.
constexpr std::size_t kMostCrewsInTree = 80;
constexpr std::size_t kMostCrewsForExactPricing = 40;
/// The dual of a flight outside the scope: about what another crew would want for taking it over.
constexpr Minutes kOutsideDualInPay{70};
/// The rest is for the last tree, and then for the times.
constexpr double kGrowthShare = 0.7;
/// For indexing, pricing holds and checking the plan.
constexpr double kWorkPerFlight = 6e-6;
constexpr int kSwapsDrawnPerFlight = 60;
/// A swap may cost this share of a call-out.
constexpr double kMostCalloutsPerSwap = 0.15;

/// The crews whose duty or flights have changed, and the flights that have lost their crew.
Scope touched_crews(const Day& day, const IndexedPlan& plan) {
  Scope scope;
  for (const CrewId crew : plan.plan.duties.ids()) {
    const Legs& duty = plan.plan.duties[crew];
    const CrewId leader = day.leader(crew);
    if (day.position(crew) != plan.position) {
      continue;
    }
    if (duty != day.standing().duties[crew] || (leader.valid() && plan.plan.duties[leader] != duty) ||
        std::ranges::any_of(duty,
                            [&](FlightId id) { return day.open(id) && is_touched(day, id, plan.plan.flights[id]); })) {
      scope.crews.push_back(crew);
    }
  }
  const Table<FlightId, CrewId> standing = operators_of(day.network(), day.standing(), plan.position);
  for (const FlightId id : day.flyable()) {
    const FlightPlan& flight = plan.plan.flights[id];
    if (flight.operated && !flight.crew.valid() && (standing[id].valid() || is_retimed_or_moved(day, id, flight))) {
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
  WholeDayDuals duals{
      Table<FlightId, double>(plan.flights.size(), outside), {}, state.relaxed.convexity_duals, base.position};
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
  for (const ImprovingDuty& duty : price_whole_day(day, plan.flights, open_holds, duals, -branching::kLeastReducedCost,
                                                   context.options.threads, budget)) {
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

/// Closes the crews that the relaxation leaves on their duties, and all but the least settled of the others. Idle crews
/// stay open, as a whole plan may need one where fractions of duties do not.
void keep_unsettled(const RelaxedDuties& relaxed, const Plan& plan, const std::vector<CrewId>& touched, Scope& scope) {
  std::vector<std::pair<double, CrewId>> ranking;
  for (const CrewId crew : relaxed.empty() ? std::vector<CrewId>{} : scope.crews) {
    double elsewhere = 0;
    for (const auto& [legs, share] : relaxed.duties[crew]) {
      elsewhere += std::ranges::equal(legs, plan.duties[crew], {}, &DutyLeg::flight) ? 0 : share;
    }
    if (elsewhere > 0 || plan.duties[crew].empty()) {
      ranking.emplace_back(plan.duties[crew].empty() ? -1 : -elsewhere, crew);
    }
  }
  std::ranges::sort(ranking);
  ranking.resize(std::min(ranking.size(), kMostCrewsInTree));
  scope.crews = touched;
  for (const auto& [share, crew] : ranking) {
    add_new(scope.crews, crew);
  }
}

/// Duties that may hold flights at a cost. `scope` has the crews and deadheads that are open already, and grows.
void choose_open_duties(SearchState& state, Scope& scope, int most_rounds, bool may_hold, const Budget& budget) {
  const Context& context = state.context;
  if (!context.day.crews_modelled()) {
    return;
  }
  const IndexedPlan base = state.indexed(state.draft);
  const HoldCosts holds =
      may_hold ? price_holds(context.day, base.plan.flights, base.rotations) : HoldCosts(base.plan.flights.size(), {0});
  budget.charge(kWorkPerFlight * static_cast<double>(holds.size()));
  const Scope touched = touched_crews(context.day, base);
  scope.flights = touched.flights;
  for (const CrewId crew : touched.crews) {
    add_new(scope.crews, crew);
  }
  // The first-order method's duals rise only as far as they must. A corner's would make every crew look useful.
  branching::SearchOptions root = context.root_options();
  root.want_bound = false;
  root.most_root_rounds = kRootRoundsBetweenReleases;
  root.threads = 1;
  const Budget growing = budget.share(kGrowthShare);
  for (int round = 0, idle = 0; round < most_rounds && idle < 2 && !growing.exhausted(); ++round) {
    const auto model = duty_model(state.crew_setting(base, nullptr), scope, &holds);
    keep_relaxed_duties(state, *model, root);
    search(*model, root, budget);
    idle =
        round + 1 < most_rounds && release_crews(state, base, model->reduction(), holds, scope, budget) ? 0 : idle + 1;
  }
  keep_unsettled(state.relaxed, base.plan, touched.crews, scope);
  const auto model = duty_model(state.crew_setting(base, nullptr), scope, &holds);
  branching::SearchOptions options = context.search_options(LpMethod::simplex);
  options.want_bound = scope.crews.size() <= kMostCrewsForExactPricing;
  search(*model, options, budget);
  model->apply(state.draft);
  hold_for_duties(context.day, state.draft);
  offer_mended_draft(state);
}

/// Duties and times together, on the crews that are touched and the aircraft that carry them or their passengers.
void retime_open_duties(SearchState& state, const Budget& budget) {
  const Day& day = state.context.day;
  const IndexedPlan base = state.indexed(state.draft);
  Scope scope = touched_crews(day, base);
  scope.fixed_flights = state.opened.fixed_flights;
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

/// Cheapest first, and for flights with no crew before any others.
std::vector<Timetable> cheap_swaps(SearchState& state, const Plan& plan, const Budget& budget) {
  const Day& day = state.context.day;
  const Scope touched = touched_crews(day, {day, plan});
  Legs flights = touched.flights;
  for (const CrewId crew : touched.crews) {
    for (const FlightId flight :
         plan.duties[crew] != day.standing().duties[crew] ? day.standing().duties[crew] : Legs{}) {
      add_new(flights, day.open(flight) && plan.flights[flight].operated ? flight : FlightId{});
    }
  }
  Draft draft(day, state.context.routes, plan, 0);
  Edits edits(draft, false, true);
  const double most = kMostCalloutsPerSwap * day.objective().callout(Minutes{0});
  std::multimap<std::pair<bool, double>, Timetable> swaps;
  for (const FlightId flight : flights) {
    for (int draws = 0; draws < kSwapsDrawnPerFlight; ++draws) {
      const double cost = edits.swap_at(flight, Random(state.random())) ? draft.price(most) : branching::kInfinity;
      const Timetable& swapped = draft.timetable();
      if (cost <= most && std::ranges::none_of(swaps, [&](const auto& each) { return each.second == swapped; })) {
        swaps.emplace(std::pair(plan.flights[flight].crew.valid(), cost), swapped);
      }
      draft.roll_back();
    }
  }
  budget.charge(Draft::kWorkPerFlight * static_cast<double>(plan.flights.size()) + Draft::kWorkPerStep * draft.steps());
  std::vector<Timetable> timetables;
  for (auto& [rank, timetable] : swaps) {
    timetables.push_back(std::move(timetable));
  }
  return timetables;
}

}  // namespace

Step open_crews() {
  return {"crew tree", [](SearchState& state, const Budget& budget) {
            if (!state.first_sight_of(state.draft)) {
              return;
            }
            state.for_each_position(budget, [&](const Budget& part) {
              choose_open_duties(state, state.opened, kMostCrewRounds, true, part);
              retime_open_duties(state, part);
            });
          }};
}

Step open_crews_at_fixed_times() {
  return {"crew tree", [](SearchState& state, const Budget& budget) {
            state.for_each_position(budget, [&](const Budget& part) {
              Scope scope;
              choose_open_duties(state, scope, kMostCrewRounds, false, part);
              state.relaxed = {};
            });
          }};
}

Step swap_for_crews() {
  return {"swaps for crews", [](SearchState& state, const Budget& budget) {
            const Plan plan = state.draft;
            for (Timetable& timetable : cheap_swaps(state, plan, budget)) {
              if (!budget.exhausted()) {
                state.draft = {std::move(timetable), plan.duties, plan.moves};
                cut_back_duties(state.context.day, state.draft);
                state.for_each_position(budget, [&](const Budget& part) {
                  Scope scope;
                  state.relaxed = {};
                  choose_open_duties(state, scope, kMostRoundsAfterSwap, true, part);
                });
              }
            }
          }};
}

}  // namespace irops
