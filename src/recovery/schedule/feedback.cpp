#include "recovery/schedule/feedback.hpp"

#include <array>

#include "recovery/passengers/rebooking.hpp"
#include "recovery/schedule/schedule_model.hpp"
#include "recovery/schedule/schedule_neighbourhoods.hpp"

namespace irops {
namespace {

/// How far each turn moves the prices. Seats that look free draw breaks until they are not, so whole steps swing.
constexpr std::array kFeedbackWeights{0.7, 0.5, 0.4, 0.3, 0.25};
constexpr double kTurnsShare = 0.5;
constexpr double kRebookingShareOfTurn = 0.2;
constexpr double kRebookingShareOfDive = 0.03;
/// The root is nearly solved when the dive's turn comes.
constexpr double kRootShareOfDive = 0.15;
/// Of the time that a quick dive leaves, and at most this long for each flight.
constexpr double kNeighbourhoodsShareOfRest = 0.5;
constexpr double kNeighbourhoodsPerFlight = 1.5e-3;

}  // namespace

void solve_schedule_on_true_prices(const Context& context, const RouteMap& routes, Timetable& timetable,
                                   const branching::Budget& budget) {
  context.incumbent.begin_phase("schedule");
  Estimate estimate(context.day, context.weights);
  ScheduleStart start;
  Timetable sketch = timetable;
  const branching::Budget turns = budget.share(kTurnsShare);
  int turns_left = kFeedbackWeights.size() - 1;
  for (const double weight : kFeedbackWeights) {
    const bool dives = turns_left == 0;
    const branching::Budget own = dives ? budget : turns.share(1.0 / turns_left--);
    if (own.exhausted()) {
      continue;
    }
    Plan plan{sketch, {}, {}};
    const Table<FlightId, double> seat_prices =
        rebook_passengers(context, routes, plan, own.share(dives ? kRebookingShareOfDive : kRebookingShareOfTurn));
    estimate.follow(price_displacement(context, routes, plan, seat_prices), weight);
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
