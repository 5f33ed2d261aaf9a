#include <stdexcept>
#include <utility>

#include "recovery/methods/registry.hpp"
#include "recovery/models/schedule/schedule_model.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/steps/schedule_steps.hpp"
#include "rulebook/kept_commitments.hpp"

namespace irops {
namespace {

/// `outside` is what the plan costs beyond the model. Unless the tree's bound `holds` for the day, it is not reported.
branching::SearchResult search_one_tree(SearchState& state, BlockModel& model, double outside, bool holds,
                                        const branching::Budget& budget) {
  const Context& context = state.context;
  branching::SearchOptions options = context.search_options(branching::LpMethod::simplex);
  options.gap = context.options.gap;
  options.cutoff = context.options.cutoff.value_or(branching::kInfinity) - outside;
  options.permutation = context.options.seed;
  branching::SearchResult result = search(model, options, budget);
  state.keep_main_tree(result, outside);
  state.cut_short = !result.finished && budget.exhausted();
  if (result.cut_off && holds) {
    state.stopped_by = SolveStatus::cutoff;
  } else if (!result.finished && result.nodes >= options.node_limit) {
    state.stopped_by = SolveStatus::node_limit;
  }
  result.bound = holds ? result.bound + outside : -branching::kInfinity;
  return result;
}

void solve_crews_exactly(SearchState& state, const branching::Budget& budget) {
  const Context& context = state.context;
  const Day& day = context.day;
  if (day.network().positions.size() > 1) {
    throw std::invalid_argument(
        "the method exact is one tree, and each crew position needs its own; leave --method out");
  }
  Plan plan = context.incumbent.plan();
  const IndexedPlan base(day, plan);
  Scope scope = all_crews(day, base);
  scope.aircraft = all_open_aircraft(day, base);
  const auto model = joint_model(state.crew_setting(base, nullptr), std::move(scope));
  // The model and the incumbent price a missing crew differently, so what lies outside the model is then not known.
  const bool holds = !day.speed_may_change() && day.crew_bounds_hold() && context.connection_limits.empty() &&
                     !day.steering().any() && missing_crews(day, plan).empty();
  const double bound =
      search_one_tree(state, *model, context.incumbent.objective() - model->best_cost(), holds, budget).bound;
  model->apply(plan);
  cut_back_duties(day, plan);
  state.offer(std::move(plan));
  context.incumbent.raise_bound(bound);
}

void solve_schedule_exactly(SearchState& state, const branching::Budget& budget) {
  const Context& context = state.context;
  const Day& day = context.day;
  const auto model = schedule_model(day, indexed_timetable(day, state.draft.flights), whole_schedule(day),
                                    state.estimate.emplace(day, BreakWeights{}), Grouping::exact);
  const branching::SearchResult result = search_one_tree(state, *model, 0, !day.steering().any(), budget);
  apply_schedule(*model, state.draft.flights);
  state.draft = completed(day, context.routes, std::move(state.draft.flights));
  // The tree minimises the estimate, so its optimum is the method's answer even where letting delays run costs less.
  const Replanning& replanning = context.options.replanning;
  if (result.proved && !replanning.start && !replanning.max_changes) {
    context.incumbent.adopt(state.draft);
  } else {
    state.offer(state.draft);
  }
  context.incumbent.raise_bound(result.bound);
}

}  // namespace

Method exact_method(Problem problem) {
  return {
      .name = "exact",
      .problem = problem,
      .steps =
          [](const Context& context) {
            return Step{"tree", context.day.problem() == Problem::crew ? solve_crews_exactly : solve_schedule_exactly};
          },
      .fix = [](const Evidence& /*evidence*/) { return Fixings{}; },
      .predicts = false,
      .bounded = problem == Problem::crew ? Bounded::cost : Bounded::schedule_objective,
      .one_tree = true};
}

}  // namespace irops
