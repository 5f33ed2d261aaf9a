#include "recovery/steps/open_aircraft.hpp"

#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "rulebook/changes.hpp"

namespace irops {
namespace {

using branching::Budget;
using branching::LpMethod;

constexpr int kMostAircraftRounds = 3;
/// Each aircraft has copies and rows of its own, so fewer are opened at once than crews are.
constexpr int kCrewsPerAircraft = 8;
constexpr double kAircraftGrowthShare = 0.5;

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
    if (least < -branching::kLeastReducedCost) {
      ranking.emplace_back(least, tail);
    }
  }
  std::ranges::sort(ranking);
  ranking.resize(std::min<std::size_t>(ranking.size(), 1 + context.tuning.released_per_round / kCrewsPerAircraft));
  for (const auto& [cost, tail] : ranking) {
    scope.aircraft.push_back(tail);
  }
  return !ranking.empty();
}

}  // namespace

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
            const Budget growing = budget.share(kAircraftGrowthShare);
            bool opened = true;
            for (int round = 0; round < kMostAircraftRounds && opened && !growing.exhausted(); ++round) {
              const auto model = schedule_model(day, base, scope, *state.estimate, Grouping::alone);
              branching::SearchOptions root = options;
              root.node_limit = 0;
              root.on_root = [&](const branching::Root& solved) {
                opened = !growing.exhausted() && release_aircraft(context, base, *model, solved.prices, scope);
              };
              search(*model, root, growing);
            }
            const auto model = schedule_model(day, base, scope, *state.estimate, Grouping::alone);
            search(*model, options, budget);
            apply_schedule(*model, state.draft.flights);
            state.draft = completed(day, context.routes, std::move(state.draft.flights));
            state.offer(state.draft);
          }};
}

}  // namespace irops
