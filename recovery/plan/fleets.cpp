#include "recovery/plan/fleets.hpp"

#include <map>
#include <set>

namespace irops {
namespace {

/// Each fleet adds its own copies and rows. A family with more hourly costs than this is pooled at its lowest one.
constexpr std::size_t kMostCostsInFamily = 3;

}  // namespace

Fleets group_fleets(const Day& day, const std::vector<AircraftId>& aircraft, Grouping grouping) {
  const auto& all = day.network().aircraft;
  Table<FamilyId, std::set<double>> costs(day.network().families.size());
  for (const AircraftId tail : aircraft) {
    costs[all[tail].family].insert(all[tail].hourly_cost);
  }
  Table<AircraftId, bool> pinned(all.size(), false);
  for (const FlightId flight : day.flyable()) {
    if (day.pinned_tail(flight).valid()) {
      pinned[day.pinned_tail(flight)] = true;
    }
  }
  Fleets fleets;
  std::map<std::pair<FamilyId, double>, FleetId> pools;
  for (const AircraftId tail : aircraft) {
    const Aircraft& own = all[tail];
    const bool grounded = !day.outages(tail).empty();
    if (pinned[tail] || grouping == Grouping::alone || (grouping == Grouping::exact && (grounded || own.maintenance))) {
      fleets.add({{tail}, own.family, own.hourly_cost, true});
      continue;
    }
    const bool by_cost = grouping == Grouping::exact || costs[own.family].size() <= kMostCostsInFamily;
    const double hourly_cost = by_cost ? own.hourly_cost : *costs[own.family].begin();
    FleetId& pool = pools[{own.family, hourly_cost}];
    if (!pool.valid()) {
      pool = fleets.add({{}, own.family, hourly_cost});
    }
    if (grouping == Grouping::pooled && grounded) {
      fleets.add({{tail}, own.family, hourly_cost, true, pool});
    } else {
      fleets[pool].aircraft.push_back(tail);
    }
  }
  for (Fleet& fleet : fleets) {
    for (const AircraftId tail : fleet.aircraft) {
      fleet.seats += all[tail].seats;
    }
    if (!fleet.aircraft.empty() && std::ranges::all_of(fleet.aircraft, [&](AircraftId tail) {
          return all[tail].type == all[fleet.aircraft.front()].type;
        })) {
      fleet.type = all[fleet.aircraft.front()].type;
    }
    fleet.seats /= std::max(1, static_cast<int>(fleet.aircraft.size()));
  }
  return fleets;
}

}  // namespace irops
