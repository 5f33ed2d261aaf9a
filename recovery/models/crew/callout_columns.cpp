#include "recovery/models/crew/callout_columns.hpp"

namespace irops {

CalloutColumns::CalloutColumns(const Reduction& reduction, branching::Formulation& formulation,
                               const TimeLinks& time_links, const CoverRows& cover, const DutyOffers& offers)
    : reduction_(reduction),
      time_links_(time_links),
      cover_(cover),
      offers_(offers),
      callouts_(add_subproblems(formulation, cover.tasks().size(), {.optional = true})) {
  const Timetable& base = reduction.base().plan.flights;
  for (int task = 0; task < callouts_.count; ++task) {
    const Legs& flights = cover.tasks()[task];
    if (!base[flights.front()].crew.valid()) {
      std::vector<Time> departures;
      std::ranges::transform(flights, std::back_inserter(departures), [&](FlightId id) { return base[id].departure; });
      formulation.columns.push_back(column(task, departures));
    }
  }
}

branching::Column CalloutColumns::column(int task, const std::vector<Time>& departures) const {
  const Legs& flights = cover_.tasks()[task];
  branching::Column column{.owner = callouts_[task],
                           .agent = callout_agent(reduction_),
                           .visits = {{task_of(reduction_, flights.front())}},
                           .uses = {{cover_.cover(task)}}};
  for (std::size_t leg = 0; leg < flights.size(); ++leg) {
    const Cruise& cruise = offers_[flights[leg]].cruise;
    const Time arrival = cruise.arrival(departures[leg]);
    column.cost += reduction_.day().objective().callout(flights[leg], arrival);
    time_links_.add_uses(flights[leg], {kDistantPast, cruise.latest_departure(arrival)}, true, column);
  }
  return column;
}

std::pair<double, Time> CalloutColumns::cheapest(FlightId flight) const {
  const LegOffer& offer = offers_[flight];
  const auto leaving_at = [&](Time departure) {
    double cost = reduction_.day().objective().callout(flight, offer.cruise.arrival(departure));
    for (const TimeCharge& charge : offer.charges) {
      const bool for_hurrying = charge.from == kDistantPast && !charge.deadheading.valid();
      cost += for_hurrying && departure <= charge.to ? charge.cost : 0;
    }
    return std::pair(cost, departure);
  };
  std::pair<double, Time> best = leaving_at(offer.window.earliest);
  for (const TimeCharge& charge : offer.charges) {
    if (charge.to >= offer.window.earliest && charge.to != kDistantFuture) {
      best = std::min(best, leaving_at(charge.to + Minutes{1}));
    }
  }
  if (const Time from = reduction_.day().callout_from(flight);
      from > offer.window.earliest && from <= offer.window.latest) {
    best = std::min(best, leaving_at(from));
  }
  return best;
}

void CalloutColumns::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  std::vector<Time> departures;
  for (int task = 0; task < callouts_.count; ++task) {
    const Legs& flights = cover_.tasks()[task];
    const LegOffer& first = offers_[flights.front()];
    if (offers_[flights.back()].required_next.valid() || first.has_required_previous ||
        !request.decisions.may_cover(task_of(reduction_, flights.front()), callout_agent(reduction_))) {
      continue;
    }
    double value = -first.cover_dual;
    departures.clear();
    for (const FlightId flight : flights) {
      const auto [cost, departure] = cheapest(flight);
      value += cost;
      departures.push_back(departure);
    }
    double& least = result.least_costs[index(callouts_[task])];
    if (value < least - request.margin) {
      result.columns.push_back(column(task, departures));
    }
    least = std::min(least, value);
  }
}

}  // namespace irops
