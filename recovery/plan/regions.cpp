#include "recovery/plan/regions.hpp"

namespace irops {
namespace {

Table<AirportId, int> grow_regions(const Day& day, int count, Random& random) {
  const std::size_t airports = day.network().airports.size();
  Table<AirportId, std::vector<AirportId>> neighbours(airports);  // Once for each flight.
  for (const FlightId id : day.flyable()) {
    neighbours[day.flight(id).origin].push_back(day.flight(id).destination);
    neighbours[day.flight(id).destination].push_back(day.flight(id).origin);
  }
  Table<AirportId, int> regions(airports, -1);
  std::vector<std::size_t> traffic(count, 0);
  std::vector<Table<AirportId, int>> links(count, Table<AirportId, int>(airports, 0));
  for (std::size_t placed = 0; placed < airports; ++placed) {
    const auto region = static_cast<int>(std::ranges::min_element(traffic) - traffic.begin());
    std::pair<double, AirportId> best{-1, {}};
    for (const AirportId id : regions.ids()) {
      if (regions[id] < 0) {
        const auto flights = static_cast<double>(1 + neighbours[id].size());
        const double pull = traffic[region] == 0 ? flights * draw_fraction(random) : links[region][id] / flights;
        best = std::max(best, {pull, id});
      }
    }
    regions[best.second] = region;
    traffic[region] += 1 + neighbours[best.second].size();
    for (const AirportId other : neighbours[best.second]) {
      ++links[region][other];
    }
  }
  return regions;
}

}  // namespace

std::vector<Scope> cut_into_regions(const Day& day, const IndexedPlan& plan, const Scope& whole, int count,
                                    Random& random) {
  const Table<AirportId, int> regions = grow_regions(day, count, random);
  std::vector<Scope> scopes(count);
  for (const CrewId crew : whole.crews) {
    std::vector<double> visits(count, 0);
    visits[regions[day.network().crews[crew].start_airport]] = 1 + draw_fraction(random);
    for (const FlightId leg : plan.plan.duties[crew]) {
      visits[regions[day.flight(leg).destination]] += 1 + draw_fraction(random);
    }
    scopes[std::ranges::max_element(visits) - visits.begin()].crews.push_back(crew);
  }
  // Call-outs stay with the crew that was to fly them, which may yet do so.
  Table<FlightId, int> owners(plan.plan.flights.size(), -1);
  for (int region = 0; region < count; ++region) {
    for (const CrewId crew : scopes[region].crews) {
      for (const FlightId leg : day.first_duties()[crew]) {
        owners[leg] = region;
      }
    }
  }
  for (const FlightId id : whole.flights) {
    scopes[owners[id] >= 0 ? owners[id] : regions[day.flight(id).origin]].flights.push_back(id);
  }
  for (const FlightId id : whole.fixed_flights) {
    if (const int region = regions[day.flight(id).origin]; region == regions[day.flight(id).destination]) {
      scopes[region].fixed_flights.push_back(id);
    }
  }
  return scopes;
}

}  // namespace irops
