#include "pricing/copy_search.hpp"

namespace irops {

void StepCost::add(Time from, Time to, double cost) {
  steps_.push_back({from, cost});
  if (to < kDistantFuture) {
    steps_.push_back({to + Minutes{1}, -cost});
  }
}

void StepCost::finish() {
  std::ranges::sort(steps_, {}, [](const Step& step) { return std::pair(step.from, step.cost); });
  for (std::size_t step = 1; step < steps_.size(); ++step) {
    steps_[step].cost += steps_[step - 1].cost;
  }
}

FlightCopy CopySearch::run(const CopyQuery& query) {
  FlightCopy best;
  sweep(query, Minutes{0}, best);
  if (day_.speed_may_change()) {
    for (Minutes gained = -day_.most_slowdown(query.flight); gained <= day_.most_speedup(query.flight); ++gained) {
      sweep(query, gained, best);
    }
  }
  return best;
}

void CopySearch::sweep(const CopyQuery& query, Minutes gained, FlightCopy& best) {
  const Cruise& cruise = day_.cruise(query.flight);
  const auto first_landing_from = [&](Time arrival) {
    return arrival + gained <= cruise.scheduled_arrival ? kDistantPast : cruise.latest_departure(arrival + gained);
  };
  const Time earliest = std::max(query.departure.earliest,
                                 first_landing_from(std::max(query.arrival.earliest, cruise.scheduled_arrival)));
  const Time latest =
      std::min(query.departure.latest, first_landing_from(query.arrival.latest + Minutes{1}) - Minutes{1});
  if (earliest > latest) {
    return;
  }

  // Between changes a later departure only adds delay, so the best one is at a change.
  changes_.assign(1, {earliest, 0, query.cost + day_.objective().speed(gained)});
  for (const Time cut : query.cuts) {
    changes_.push_back({std::max(cut, earliest), 0, 0});
  }
  const auto gather = [&](const StepCost& costs, Time first, Time last, const auto& departure_for) {
    const std::vector<StepCost::Step>& steps = costs.steps();
    auto step = std::partition_point(steps.begin(), steps.end(), [&](const auto& each) { return each.from <= first; });
    double cost = step == steps.begin() ? 0 : std::prev(step)->cost;
    changes_.front().cost += cost;
    for (; step != steps.end() && step->from <= last; cost = step++->cost) {
      changes_.push_back({departure_for(step->from), 0, step->cost - cost});
    }
  };
  for (const StepCost* costs : query.on_departure) {
    gather(*costs, earliest, latest, [](Time departure) { return departure; });
  }
  for (const StepCost* costs : query.on_arrival) {
    gather(*costs, cruise.arrival(earliest) - gained, cruise.arrival(latest) - gained, first_landing_from);
  }
  for (const Outage& outage : query.outages) {
    const Time from = std::max(earliest, first_landing_from(outage.from + Minutes{1}));
    if (from < outage.to) {
      changes_.insert(changes_.end(), {{from, 1, 0}, {outage.to, -1, 0}});
    }
  }
  std::sort(changes_.begin(), changes_.end(),
            [](const Change& left, const Change& right) { return left.from < right.from; });

  double cost = 0;
  int outages = 0;
  std::size_t cut = 0;
  for (auto change = changes_.begin(); change != changes_.end() && change->from <= latest; ++change) {
    cost += change->cost;
    outages += change->outages;
    if (outages == 0 && (change + 1 == changes_.end() || (change + 1)->from != change->from)) {
      const Time arrival = cruise.arrival(change->from) - gained;
      const double value = cost + query.delay(arrival - cruise.scheduled_arrival);
      if (value < best.value) {
        best = {change->from, arrival, value};
      }
      while (cut + 1 < query.cuts.size() && query.cuts[cut + 1] <= change->from) {
        ++cut;
      }
      if (!query.cuts.empty()) {
        query.least_from_cut[cut] = std::min(query.least_from_cut[cut], value);
      }
    }
  }
}

}  // namespace irops
