#include "recovery/steps/feedback.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "learning/prediction/database.hpp"
#include "recovery/local_search/schedule_neighbourhoods.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/dispatch.hpp"

namespace irops {
namespace {

/// How far each round moves the costs. Seats that look free draw breaks until they are not, so whole steps swing.
constexpr std::array kFeedbackWeights{0.7, 0.5, 0.4, 0.3, 0.25};
/// A round needs this long for each flight. One cut shorter sketches a schedule that misleads the next costs.
constexpr double kLeastRoundPerFlight = 1.4e-4;
/// With connections, the relaxation needs about this long for each flight that the first plan cancels. Without them it
/// settles several times sooner, and the annealing mends connections better than an unsettled dive keeps them.
constexpr double kConnectionsPerCancellation = 5e-3;
constexpr double kSafetyFactor = 2.5;
constexpr double kShareWithoutConnections = 0.5;
constexpr double kRebookingShareOfRound = 0.2;
constexpr double kRebookingShareOfDive = 0.03;
/// The root is nearly solved when the dive's round comes.
constexpr double kRootShareOfDive = 0.15;
/// Of the time that a quick dive leaves, and at most this long for each flight.
constexpr double kNeighbourhoodsShareOfRest = 0.5;
constexpr double kNeighbourhoodsPerFlight = 1.5e-3;

bool is_fixed_cancelled(const Context& context, FlightId flight) {
  return !context.fixings.cancelled.empty() && context.fixings.cancelled[flight];
}

/// Dispatches the timetable's flights again without those that are fixed as cancelled.
void take_out_cancelled(const Context& context, Timetable& timetable) {
  const Day& day = context.day;
  if (context.fixings.cancelled.empty() || context.options.replanning.restricts() || day.frozen()) {
    return;
  }
  Fleets fleets(day.network().families.size());
  const auto fleet_of = [&](AircraftId tail) { return FleetId(day.network().aircraft[tail].family.index()); };
  for (const AircraftId tail : day.network().aircraft.ids()) {
    fleets[fleet_of(tail)].aircraft.push_back(tail);
  }
  std::vector<Intent> intents;
  for (const FlightId id : day.flyable()) {
    if (!is_fixed_cancelled(context, id)) {
      intents.push_back({id, fleet_of(day.flight(id).tail), day.earliest(id), day.arrival(id, day.earliest(id))});
    }
  }
  timetable = Timetable(timetable.size());
  dispatch(day, fleets, std::move(intents), {}, CapacityLedger(day), timetable);
}

/// The whole schedule, less the cancellations and unchanged aircraft that are fixed, where the timetable has them.
Scope unfixed_schedule(const Context& context, const Timetable& timetable) {
  const Day& day = context.day;
  Scope scope = whole_schedule(day);
  std::erase_if(scope.flights, [&](FlightId id) { return is_fixed_cancelled(context, id); });
  if (const Table<AircraftId, bool>& frozen = context.fixings.frozen_aircraft; !frozen.empty()) {
    const Table<AircraftId, bool> unchanged = learning::unchanged_rotations(day.network(), day.disruption(), timetable);
    std::erase_if(scope.aircraft, [&](AircraftId tail) { return frozen[tail] && unchanged[tail]; });
  }
  return scope;
}

void dive_without_connections(const Context& context, Timetable& timetable, const branching::Budget& budget) {
  const Estimate estimate = Estimate::by_flight(context.day, context.weights);
  const auto model = schedule_model(context.day, indexed_timetable(context.day, timetable),
                                    unfixed_schedule(context, timetable), estimate, Grouping::pooled, &context.fixings);
  branching::SearchOptions options = context.search_options(branching::LpMethod::first_order);
  options.want_bound = false;
  search(*model, options, budget);
  apply_schedule(*model, timetable);
}

}  // namespace

void release_refuted_limits(const BlockModel& model, const branching::Root& root, Fixings& fixings) {
  const double below = -model.reduction().day().objective().rebooking();  // The duals are not that exact.
  for (const FlightId flight :
       fixings.limits.empty() ? Legs{} : model.block<FlightCopies>().pressing_on_limits(root.prices, below)) {
    fixings.limits[flight].reset();
  }
}

int feedback_rounds(const Context& context, const Timetable& timetable, double time) {
  const Day& day = context.day;
  const auto cancelled = std::ranges::count_if(
      day.flyable(), [&](FlightId id) { return !timetable[id].operated && !is_fixed_cancelled(context, id); });
  if (time < kConnectionsPerCancellation * static_cast<double>(cancelled)) {
    return 0;
  }
  const double least_round = kLeastRoundPerFlight * static_cast<double>(timetable.size());
  return static_cast<int>(
      std::clamp<double>(context.tuning.feedback_share * time / least_round, 1, kFeedbackWeights.size() - 1));
}

void solve_schedule_on_true_costs(Context& context, Timetable& timetable, const branching::Budget& budget) {
  take_out_cancelled(context, timetable);
  int rounds_left = feedback_rounds(context, timetable, budget.left());
  if (rounds_left == 0) {
    dive_without_connections(context, timetable, budget.share(kShareWithoutConnections));
    return;
  }
  // With barely enough time the dive may fail, and then leaves the timetable that it started from.
  if (feedback_rounds(context, timetable, budget.left() / kSafetyFactor) == 0) {
    dive_without_connections(context, timetable, budget.share(1 / kSafetyFactor));
  }
  Estimate estimate = Estimate::of_true_cost(context.day, context.weights);
  ScheduleStart start;
  Timetable sketch = timetable;
  const Scope scope = unfixed_schedule(context, timetable);
  const branching::Budget rounds = budget.share(context.tuning.feedback_share);
  for (const double weight : std::span(kFeedbackWeights).first(rounds_left + 1)) {
    const bool dives = rounds_left == 0;
    const branching::Budget own = dives ? budget : rounds.share(1.0 / rounds_left--);
    if (own.exhausted()) {
      continue;
    }
    Plan plan{sketch, {}, {}};
    const Table<FlightId, double> seat_duals =
        rebook_passengers(context, plan, own.share(dives ? kRebookingShareOfDive : kRebookingShareOfRound));
    estimate.follow(price_displacement(context, plan, seat_duals), weight);
    const auto model = schedule_model(context.day, indexed_timetable(context.day, timetable), scope, estimate,
                                      Grouping::pooled, &context.fixings);
    model->block<FlightCopies>().start_from(start, model->formulation());
    branching::SearchOptions options = context.search_options(branching::LpMethod::first_order);
    options.want_bound = false;
    options.root_only = !dives;
    options.root_share = kRootShareOfDive;
    options.on_root = [&](const branching::Root& root) {
      start = ScheduleStart(root);
      model->block<FlightCopies>().sketch(root.solution, sketch);
      release_refuted_limits(*model, root, context.fixings);
    };
    search(*model, options, own);
    apply_schedule(*model, timetable);
  }
  improve_schedule(
      context, estimate, timetable,
      budget.share(kNeighbourhoodsShareOfRest, kNeighbourhoodsPerFlight * static_cast<double>(timetable.size())));
}

}  // namespace irops
