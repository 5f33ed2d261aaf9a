#include "recovery/steps/crew_search.hpp"

#include "recovery/models/crew/crew_model.hpp"

namespace irops {
namespace {

/// In crews. A neighbourhood that retimes has about four times the rows for each.
constexpr double kFirstSizeAtFixedTimes = 100;
constexpr double kFirstSizeWithRetiming = 25;
/// Perturbation needs duties that are about this much pay dearer than the best, to find its way out of conflicts.
constexpr Minutes kPoolDepthInPay{110};
/// Perturbation gains more from better prices than from more time.
constexpr double kRootShareOfDuties = 0.7;
/// The two kinds of neighbourhood take turns, as each opens moves for the other.
constexpr int kTurnsWithRetiming = 2;

}  // namespace

CrewSearch::CrewSearch(const Context& context, bool retime)
    : context_(context),
      retime_(retime),
      fixings_(retime ? context.fixings : nullptr),
      random_(context.options.seed),
      neighbourhoods_(context, guide_),
      at_fixed_times_(neighbourhood_search(false)),
      with_retiming_(neighbourhood_search(true)) {}

branching::NeighbourhoodSearch CrewSearch::neighbourhood_search(bool retime) {
  branching::SearchOptions options = context_.search_options(branching::LpMethod::simplex);
  options.want_bound = false;
  return {[this, retime](int size, Random& random) { return neighbourhoods_.open(size, retime, random); },
          {.search = options,
           .first_size = retime ? kFirstSizeWithRetiming : kFirstSizeAtFixedTimes,
           .seed = 2 * context_.options.seed + (retime ? 1 : 0)}};
}

bool CrewSearch::choose_duties(Plan& plan, const branching::Budget& budget) {
  const Day& day = context_.day;
  if (!day.crews_modelled() || budget.exhausted()) {
    return !day.crews_modelled();
  }
  const CrewBase base(day, plan);
  const HoldCosts holds = retime_ ? price_holds(day, plan.flights, base.rotations) : HoldCosts{};
  CrewScope scope = whole_scope(day, base, false);
  scope.hold_costs = retime_ ? &holds : nullptr;
  scope.guide = guide();
  scope.limits = context_.connection_limits;
  const Fixings* const fixings = std::exchange(fixings_, retime_ ? context_.binding_fixings() : nullptr);
  scope.fixings = fixings;
  CrewModel model(day, base, std::move(scope));
  branching::SearchOptions options = context_.search_options(context_.whole_model_method());
  options.seed = random_();
  options.root_share = kRootShareOfDuties;
  options.want_bound = options.method == branching::LpMethod::simplex && fixings == nullptr;
  options.pool_depth =
      std::max(kPoolDepthInPay.count() * day.rules().crew_cost_per_minute, day.rules().crew_transfer_cost / 2);
  options.on_root = [&](const branching::Root& root) { guide_ = model.guide(root.solution, root.prices); };
  const bool proved = search(model, options, budget).proved;
  model.apply(plan);
  return proved;
}

void CrewSearch::relax_jointly(const branching::Budget& budget) {
  if (budget.exhausted()) {
    return;
  }
  const CrewBase base(context_.day, context_.incumbent.plan());
  CrewScope scope = whole_scope(context_.day, base, true);
  scope.limits = context_.connection_limits;
  scope.fixings = context_.binding_fixings();
  scope.guide = guide();
  CrewModel model(context_.day, base, std::move(scope));
  branching::SearchOptions options = context_.bound_options();
  options.want_bound = false;
  options.on_root = [&](const branching::Root& root) { guide_ = model.guide(root.solution, root.prices); };
  search(model, options, budget);
}

void CrewSearch::dive_where_guide_differs(double agreement, const branching::Budget& budget) {
  if (budget.exhausted() || guide() == nullptr) {
    return;
  }
  Plan plan = context_.incumbent.plan();
  const CrewBase base(context_.day, plan);
  CrewScope scope = whole_scope(context_.day, base, true);
  scope.limits = context_.connection_limits;
  scope.fixings = context_.binding_fixings();
  scope.guide = guide();
  std::erase_if(scope.crews, [&](CrewId crew) {
    double weight = 0;
    for (const auto& [legs, share] : guide_.duties[crew]) {
      const bool same = std::equal(legs.begin(), legs.end(), plan.duties[crew].begin(), plan.duties[crew].end(),
                                   [](const DutyLeg& leg, FlightId flight) { return leg.flight == flight; });
      weight += same ? share : 0;
    }
    return weight >= agreement;
  });
  CrewModel model(context_.day, base, std::move(scope));
  branching::SearchOptions options = context_.search_options(branching::LpMethod::first_order);
  options.want_bound = false;
  search(model, options, budget);
  model.apply(plan);
  context_.incumbent.offer(std::move(plan));
}

void CrewSearch::improve(const branching::Budget& budget) {
  const auto keep_going = [&] {
    neighbourhoods_.refresh();
    return context_.day.crews_modelled() && context_.keep_going();
  };
  for (int turns_left = retime_ ? kTurnsWithRetiming : 1; turns_left > 0; --turns_left) {
    (turns_left % 2 == 0 ? with_retiming_ : at_fixed_times_).run(budget.share(1.0 / turns_left), keep_going);
  }
}

}  // namespace irops
