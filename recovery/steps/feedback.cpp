#include "recovery/steps/feedback.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "recovery/local_search/schedule_neighbourhoods.hpp"
#include "recovery/models/rebooking.hpp"
#include "recovery/models/schedule/schedule_model.hpp"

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

void dive_without_connections(const Context& context, Timetable& timetable, const branching::Budget& budget) {
  const Estimate estimate = Estimate::by_flight(context.day, context.weights);
  const auto model = schedule_model(context.day, indexed_timetable(context.day, timetable), whole_schedule(context.day),
                                    estimate, Grouping::pooled);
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
  const auto cancelled = std::ranges::count_if(day.flyable(), [&](FlightId id) { return !timetable[id].operated; });
  if (time < kConnectionsPerCancellation * static_cast<double>(cancelled)) {
    return 0;
  }
  const double least_round = kLeastRoundPerFlight * static_cast<double>(timetable.size());
  return static_cast<int>(
      std::clamp<double>(context.tuning.feedback_share * time / least_round, 1, kFeedbackWeights.size() - 1));
}

void solve_schedule_on_true_costs(Context& context, Timetable& timetable, const branching::Budget& budget) {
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
    const auto model =
        schedule_model(context.day, indexed_timetable(context.day, timetable), whole_schedule(context.day), estimate,
                       Grouping::pooled, dives ? nullptr : &context.fixings);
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
