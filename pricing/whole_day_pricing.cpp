#include "pricing/whole_day_pricing.hpp"

#include <numeric>

#include "parallel/team.hpp"

namespace irops {

std::vector<ImprovingDuty> price_whole_day(const Day& day, const Timetable& timetable, const HoldCosts& holds,
                                           const WholeDayDuals& duals, double below, int threads,
                                           const branching::Budget& budget) {
  constexpr int kMostExpansions = 60;
  const Table<FlightId, FlightId> next = aircraft_successors(rotations_of(day, timetable), timetable.size());
  Table<FlightId, LegOffer> offers;
  for (const FlightId id : timetable.ids()) {
    LegOffer& offer = offers[offers.add(offer_at(day, id, timetable[id], next[id], holds[id]))];
    if (offer.flown && !day.has_left(id)) {
      offer.family = day.network().aircraft[timetable[id].tail].family;
      offer.cover_dual = duals.cover[id];
      const bool pinned = duals.position == kFirstPosition && day.pinned_crew(id).valid();
      offer.required_crew = pinned ? day.pinned_crew(id) : duals.reserved_for[id];
    }
  }
  std::vector<CrewId> crews;
  for (const CrewId crew : day.network().crews.ids()) {
    if (!day.disruption().absent[crew] && !day.kept(crew) && day.position(crew) == duals.position) {
      crews.push_back(crew);
    }
  }
  const DutyNetwork network(day, offers);
  const std::vector<std::vector<CrewId>> groups = alike_crews(day, std::move(crews));
  std::vector<DutySearch> searches(threads, DutySearch(day));
  std::vector<std::vector<ImprovingDuty>> found(groups.size());
  std::vector<std::int64_t> steps(groups.size(), 0);
  parallel::for_each(static_cast<int>(groups.size()), threads, [&](int group, int thread) {
    if (budget.seconds_left() <= 0) {
      return;
    }
    steps[group] = searches[thread].prepare(network, groups[group]);
    for (const CrewId crew : groups[group]) {
      DutyAnswer answer = searches[thread].run(
          {.crew = crew, .below = duals.convexity[crew] + below, .most_expansions = kMostExpansions});
      steps[group] += answer.steps;
      for (PricedDuty& duty : answer.duties) {
        found[group].push_back({crew, duty.value - duals.convexity[crew], std::move(duty.legs)});
      }
    }
  });
  budget.charge(duty_pricing_work(network, std::accumulate(steps.begin(), steps.end(), std::int64_t{0})));
  std::vector<ImprovingDuty> duties;
  for (std::vector<ImprovingDuty>& own : found) {
    std::ranges::move(own, std::back_inserter(duties));
  }
  std::ranges::stable_sort(duties, {}, &ImprovingDuty::reduced_cost);
  return duties;
}

}  // namespace irops
