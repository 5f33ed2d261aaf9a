#include "recovery/annealing/annealing.hpp"

#include <cmath>

#include "recovery/annealing/edits.hpp"

namespace irops {
namespace {

constexpr double kWorkPerAnnealingStep = 2e-8;
constexpr double kCooling = 0.03;
/// Dollars for each flight off its planned tail. It is no part of the cost, but keeps swaps that gain nothing away.
constexpr double kTailChangeCost = 10;
constexpr int kEditsPerSpell = 256;
/// Refocusing takes a pass over the plan, which this many edits a flight make up for.
constexpr int kEditsPerFlightBetweenRefocus = 4;
/// More than this is of no use, however much time is left.
constexpr double kMostEditsPerFlight = 2000;

}  // namespace

Plan anneal(const Context& context, const RouteMap& routes, const Plan& plan, const AnnealingOptions& options,
            const branching::Budget& budget) {
  Draft draft(context.day, routes, plan, options.repair_share, kTailChangeCost);
  Edits edits(draft, options.keep_times, options.seed);
  const auto flights = static_cast<double>(plan.flights.size());
  const double whole = budget.left();
  double since_refocus = 0;
  double made = 0;
  while (!budget.exhausted() && made < kMostEditsPerFlight * flights) {
    const double progress = std::max(1 - budget.left() / whole, made / (kMostEditsPerFlight * flights));
    const double temperature = options.temperature * std::pow(kCooling, progress);
    const double steps = draft.steps();
    for (int edit = 0; edit < kEditsPerSpell; ++edit) {
      const double most = -temperature * std::log(1 - draw_fraction(edits.random()));
      if (edits.make_one() && draft.price(most) <= most) {
        draft.commit();
      } else {
        draft.roll_back();
      }
    }
    made += kEditsPerSpell;
    since_refocus += kEditsPerSpell;
    if (since_refocus > kEditsPerFlightBetweenRefocus * flights) {
      since_refocus = 0;
      edits.refocus();
      context.incumbent.report();
    }
    budget.charge(kWorkPerAnnealingStep * (draft.steps() - steps));
  }
  return draft.plan();
}

}  // namespace irops
