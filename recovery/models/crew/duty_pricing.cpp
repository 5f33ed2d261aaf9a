#include "recovery/models/crew/duty_pricing.hpp"

#include <numeric>

#include "parallel/team.hpp"

namespace irops {
namespace {

/// Exact pricing makes a round several times slower, and is wasted on duals that are still far off.
constexpr int kQuickRoundsBeforeBound = 24;

/// How far one crew's search goes in a round.
struct Effort {
  int duties;
  int expansions;
};
constexpr Effort kQuickEffort{3, 40};
constexpr Effort kExactEffort{2, 3000};
constexpr Effort kBoundEffort{2, 800};
constexpr Effort kListingEffort{80, 400};

/// A search that is cut short with no duty leaves a gap that no branching closes. A small model can afford to go on.
constexpr int kExpansionsToProve = 100'000;
constexpr int kMostCrewsToProve = 150;

constexpr int kLeastCrewsForPartialPricing = 300;
constexpr int kRoundsBetweenIdleSearches = 4;
constexpr Minutes kSmallGainInPay{2};

constexpr double kWorkPerListedDuty = 5e-7;

}  // namespace

DutyPricing::DutyPricing(const Reduction& reduction, branching::Formulation& /*formulation*/, DutyOffers& offers,
                         const DutyColumns& duties, const ConnectionLimits& limits, PricingGoal goal)
    : day_(reduction.day()),
      offers_(offers),
      duties_(duties),
      goal_(goal),
      groups_(alike_crews(day_, reduction.unlisted_crews())),
      idle_(day_.network().crews.size(), false) {
  for (const FlightId flight : limits.empty() ? Legs{} : reduction.ids().flights.originals()) {
    limits_.add(limits[flight]);
  }
}

void DutyPricing::price(const branching::PricingRequest& asked, branching::PricingResult& result) {
  const bool for_bound = goal_ == PricingGoal::bound;
  branching::PricingRequest request = asked;
  request.exact = for_bound ? ++rounds_ > kQuickRoundsBeforeBound : asked.exact;
  if (offers_.update(request) || !network_) {
    network_.emplace(day_, offers_.all());
  } else {
    network_->update_cover_duals(day_);
  }
  const DutyNetwork& network = *network_;
  while (std::ssize(searches_) < request.threads) {
    searches_.emplace_back(day_);
  }
  std::vector<std::int64_t> steps(groups_.size(), 0);
  std::vector<std::vector<branching::Column>> columns(groups_.size());
  const Effort exact = for_bound ? kBoundEffort : kExactEffort;
  const Effort usual = request.exact ? exact : kQuickEffort;
  // Most crews soon have all the duties that they need, and are then looked at only now and again.
  const bool partial =
      !request.exact && request.margin > 0 && std::ssize(idle_) >= kLeastCrewsForPartialPricing && found_some_;
  const double small_gain = kSmallGainInPay.count() * day_.objective().crew_rate();
  ++passes_;
  const auto due = [&](int group, CrewId crew) {
    return !partial || !idle_[crew] || (passes_ + group) % kRoundsBetweenIdleSearches == 0;
  };
  const Effort effort = request.margin < 0 ? kListingEffort : usual;
  const bool proves = request.exact && !for_bound && std::ssize(idle_) <= kMostCrewsToProve;
  const auto price_one = [&](CrewId crew, int group, DutySearch& search) {
    double& least = result.least_costs[index(duties_.subproblem(crew))];
    DutyQuery query{.crew = crew,
                    .below = least - (request.exact ? 0 : request.margin),
                    .most_duties = effort.duties,
                    .most_expansions = effort.expansions,
                    .exact = request.exact,
                    .may_revisit = for_bound,
                    .enumerate = request.margin < 0,
                    .limits = limits_.empty() ? nullptr : &limits_};
    DutyAnswer answer = search.run(query);
    if (proves && answer.duties.empty() && answer.cut_short) {
      steps[group] += answer.steps;
      query.most_expansions = kExpansionsToProve;
      answer = search.run(query);
    }
    steps[group] += answer.steps;
    idle_[crew] = answer.duties.empty() || answer.duties.front().value > least - small_gain;
    for (const PricedDuty& duty : answer.duties) {
      if (duty.value < least - request.margin) {
        columns[group].push_back(duties_.column(crew, duty.legs));
      }
    }
    if (request.exact) {
      least = answer.least;
    } else if (!answer.duties.empty()) {
      least = answer.duties.front().value;
    }
  };
  parallel::for_each(static_cast<int>(groups_.size()), request.threads, [&](int group, int thread) {
    if (std::ranges::none_of(groups_[group], [&](CrewId crew) { return due(group, crew); })) {
      return;
    }
    const bool in_time = request.budget.seconds_left() > 0 && !request.budget.interrupted();
    steps[group] = in_time ? searches_[thread].prepare(network, groups_[group]) : 0;
    for (const CrewId crew : groups_[group]) {
      if (!in_time) {
        result.least_costs[index(duties_.subproblem(crew))] = -branching::kInfinity;
      } else if (due(group, crew)) {
        price_one(crew, group, searches_[thread]);
      }
    }
  });
  for (std::vector<branching::Column>& own : columns) {
    std::ranges::move(own, std::back_inserter(result.columns));
  }
  request.budget.charge(duty_pricing_work(network, std::accumulate(steps.begin(), steps.end(), std::int64_t{0})));
  found_some_ = !result.columns.empty();
  if (result.columns.empty()) {
    rounds_ = std::max(rounds_, kQuickRoundsBeforeBound);
  }
  result.bounds_hold = request.exact;
}

ListedDutyPricing::ListedDutyPricing(const Reduction& reduction, branching::Formulation& /*formulation*/,
                                     const CoverRows& cover, DutyOffers& offers, const DutyColumns& duties)
    : reduction_(reduction), cover_(cover), offers_(offers), duties_(duties) {}

void ListedDutyPricing::choose_operated_legs(const branching::Decisions& decisions, CrewId crew,
                                             std::vector<DutyLeg>& legs) const {
  for (DutyLeg& leg : legs) {
    leg.operates = offers_[leg.flight].family == reduction_.day().network().crews[crew].family &&
                   !reduction_.day().only_rides(crew, leg.flight) &&
                   decisions.may_cover(task_of(reduction_, leg.flight), agent_of(reduction_, crew));
  }
  const auto operated = [&](std::ptrdiff_t leg) {
    return leg >= 0 && leg < std::ssize(legs) && legs[leg].operates ? legs[leg].flight : FlightId{};
  };
  // A leg that is operated without its required neighbour becomes a deadhead, which may take the same from the next.
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::ptrdiff_t leg = 0; leg < std::ssize(legs); ++leg) {
      const LegOffer& offer = offers_[legs[leg].flight];
      const bool follows = operated(leg - 1).valid() && offers_[operated(leg - 1)].required_next == legs[leg].flight;
      if (legs[leg].operates && ((offer.required_next.valid() && offer.required_next != operated(leg + 1)) ||
                                 (offer.has_required_previous && !follows) ||
                                 std::ranges::count(offer.forbidden_next, operated(leg + 1)) > 0)) {
        legs[leg].operates = false;
        changed = true;
      }
    }
  }
  cover_.keep_whole_tasks(legs);
}

void ListedDutyPricing::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  offers_.update(request);
  for (const CrewId crew : reduction_.scope().crews) {
    double& least = result.least_costs[index(duties_.subproblem(crew))];
    const double worthwhile = least - request.margin;
    const auto offer = [&](const Legs& flights) {
      request.budget.charge(kWorkPerListedDuty);
      std::optional<std::vector<DutyLeg>> legs = offers_.fit(crew, flights);
      if (!legs || legs->empty()) {
        return;
      }
      choose_operated_legs(request.decisions, crew, *legs);
      branching::Column column = duties_.column(crew, *legs);
      double value = column.cost;
      for (const branching::Use& use : column.uses) {
        value -= use.amount * request.prices.dual(use.resource, use.time, column.agent);
      }
      least = std::min(least, value);
      if (value < worthwhile) {
        result.columns.push_back(std::move(column));
      }
    };
    std::ranges::for_each(reduction_.listed_duties()[crew], offer);
  }
  result.bounds_hold = false;  // Each duty is tried at one timing.
}

}  // namespace irops
