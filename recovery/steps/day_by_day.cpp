#include "recovery/steps/day_by_day.hpp"

#include "recovery/models/crew/duty_columns.hpp"
#include "recovery/plan/crew_window.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

constexpr int kMostFlightsInOneModel = 1200;

/// A window's duties are no whole pairings, but they still tell neighbourhoods which crews could take a flight.
void add_relaxed(const RelaxedDuties& window, const Day& day, RelaxedDuties& all) {
  if (window.empty()) {
    return;
  }
  if (all.empty()) {
    all = window;
    return;
  }
  for (const FlightId flight : day.flyable()) {
    all.cover_duals[flight] = window.cover_duals[flight];
    all.operators[flight] = window.operators[flight];
  }
  for (const CrewId crew : all.duties.ids()) {
    std::ranges::copy(window.duties[crew], std::back_inserter(all.duties[crew]));
  }
}

}  // namespace

bool goes_day_by_day(const Context& context) {
  const Day& day = context.day;
  return day.shortest_rest_connection() && std::ssize(day.flyable()) > kMostFlightsInOneModel &&
         context.fixings.menus.empty() && cuts_between_days(day, context.incumbent.plan().flights).size() > 2;
}

void choose_duties_day_by_day(SearchState& state, const branching::SearchOptions& options,
                              const branching::Budget& budget) {
  const Context& context = state.context;
  const Day& whole = context.day;
  Plan& draft = state.draft;
  const std::vector<Time> cuts = cuts_between_days(whole, draft.flights);
  const Fixings* const fixings = state.fixings_for_duties();
  RelaxedDuties all;
  for (std::size_t end = 1; end < cuts.size(); ++end) {
    const branching::Budget part = budget.share(1.0 / static_cast<double>(cuts.size() - end));
    if (part.exhausted()) {
      break;
    }
    const CrewWindow window(whole, draft, {cuts[end - 1], end + 1 == cuts.size() ? kDistantFuture : cuts[end]});
    const IndexedPlan base(window.day, window.plan, state.position);
    const bool may_hold = whole.problem() == Problem::crew;
    const HoldCosts holds =
        may_hold ? price_holds(whole, draft.flights, rotations_of(whole, draft.flights)) : HoldCosts{};
    const auto model = duty_model({window.day, base, fixings, context.connection_limits, state.relaxed},
                                  all_crews(window.day, base), may_hold ? &holds : nullptr);
    branching::SearchOptions own = options;
    own.on_root = [&](const branching::Root& root) {
      add_relaxed(model->block<DutyColumns>().relaxed(root.solution, root.prices), window.day, all);
    };
    search(*model, own, part);
    Plan decided = window.plan;
    model->apply(decided);
    draft.duties = decided.duties;
    if (may_hold) {
      hold_for_duties(whole, draft);
    }
    cut_back_duties(whole, draft);
    window.splice(Table(draft.duties), draft);
  }
  cut_back_duties(whole, draft);
  // With these duals each crew's reduced cost is its own cost.
  for (const CrewId crew : all.convexity_duals.ids()) {
    all.convexity_duals[crew] = 0;
    for (const FlightId flight : draft.duties[crew]) {
      all.convexity_duals[crew] -= all.cover_duals[flight];
    }
  }
  state.relaxed = std::move(all);
}

}  // namespace irops
