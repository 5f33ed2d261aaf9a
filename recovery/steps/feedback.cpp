#include "recovery/steps/feedback.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "recovery/local_search/schedule_neighbourhoods.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"

namespace irops {
namespace {

/// How far each turn moves the prices. Seats that look free draw breaks until they are not, so whole steps swing.
constexpr std::array kFeedbackWeights{0.7, 0.5, 0.4, 0.3, 0.25};
constexpr double kTurnsShare = 0.5;
/// A turn needs this long for each flight. One cut shorter sketches a schedule that misleads the next prices.
constexpr double kLeastTurnPerFlight = 1.4e-4;
/// With connections, the relaxation needs about this long for each flight that the first plan cancels. Without them it
/// settles several times sooner, and the annealing mends connections better than an unsettled dive keeps them.
constexpr double kConnectionsPerCancellation = 5e-3;
constexpr double kShareWithoutConnections = 0.5;
constexpr double kRebookingShareOfTurn = 0.2;
constexpr double kRebookingShareOfDive = 0.03;
/// The root is nearly solved when the dive's turn comes.
constexpr double kRootShareOfDive = 0.15;
/// Of the time that a quick dive leaves, and at most this long for each flight.
constexpr double kNeighbourhoodsShareOfRest = 0.5;
constexpr double kNeighbourhoodsPerFlight = 1.5e-3;

void dive_without_connections(const Context& context, Timetable& timetable, const branching::Budget& budget) {
  const Estimate estimate = Estimate::by_flight(context.day, context.weights);
  ScheduleModel model(context.day, estimate, timetable, whole_schedule(context.day, Grouping::pooled));
  branching::SearchOptions options = context.search_options(branching::LpMethod::first_order);
  options.want_bound = false;
  search(model, options, budget);
  model.apply(timetable);
}

}  // namespace

int feedback_turns(const Day& day, const Timetable& timetable, double time) {
  const auto cancelled = std::ranges::count_if(day.flyable(), [&](FlightId id) { return !timetable[id].operated; });
  if (time < kConnectionsPerCancellation * static_cast<double>(cancelled)) {
    return 0;
  }
  const double least_turn = kLeastTurnPerFlight * static_cast<double>(timetable.size());
  return static_cast<int>(std::clamp<double>(kTurnsShare * time / least_turn, 1, kFeedbackWeights.size() - 1));
}

void solve_schedule_on_true_prices(const Context& context, const RouteMap& routes, Timetable& timetable,
                                   const branching::Budget& budget) {
  context.incumbent.begin_phase("schedule");
  int turns_left = feedback_turns(context.day, timetable, budget.left());
  if (turns_left == 0) {
    dive_without_connections(context, timetable, budget.share(kShareWithoutConnections));
    return;
  }
  Estimate estimate(context.day, context.weights);
  ScheduleStart start;
  Timetable sketch = timetable;
  const branching::Budget turns = budget.share(kTurnsShare);
  for (const double weight : std::span(kFeedbackWeights).first(turns_left + 1)) {
    const bool dives = turns_left == 0;
    const branching::Budget own = dives ? budget : turns.share(1.0 / turns_left--);
    if (own.exhausted()) {
      continue;
    }
    Plan plan{sketch, {}, {}};
    const Table<FlightId, double> seat_duals =
        rebook_passengers(context, routes, plan, own.share(dives ? kRebookingShareOfDive : kRebookingShareOfTurn));
    estimate.follow(price_displacement(context, routes, plan, seat_duals), weight);
    ScheduleModel model(context.day, estimate, timetable,
                        whole_schedule(context.day, Grouping::pooled, dives ? nullptr : context.fixings));
    model.start_from(start);
    branching::SearchOptions options = context.search_options(branching::LpMethod::first_order);
    options.want_bound = false;
    options.root_only = !dives;
    options.root_share = kRootShareOfDive;
    options.on_root = [&](const branching::Root& root) {
      start = ScheduleModel::start_at(root);
      sketch = model.sketch(root.solution);
    };
    search(model, options, own);
    model.apply(timetable);
  }
  improve_schedule(
      context, estimate, timetable,
      budget.share(kNeighbourhoodsShareOfRest, kNeighbourhoodsPerFlight * static_cast<double>(timetable.size())));
}

}  // namespace irops
