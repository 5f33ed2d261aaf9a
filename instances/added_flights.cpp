#include "instances/added_flights.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "instances/diversions.hpp"

namespace irops {

AddedBlocks::AddedBlocks(const Network& network) : network_(network) {
  for (const Route& route : network.routes) {
    known_.emplace(std::pair(route.origin, route.destination), route.block);
  }
  if (!network.routes.empty()) {
    return;
  }
  for (const Alternate& listed : network.alternates) {
    if (listed.block) {
      known_.emplace(std::pair(listed.airport, listed.alternate), *listed.block);
      known_.emplace(std::pair(listed.alternate, listed.airport), *listed.block);
    }
  }
  std::map<std::pair<AirportId, AirportId>, Minutes> shortest;
  for (const Flight& flight : network.flights) {
    if (!flight.added && !flight.onward && flight.tail.valid() && !network.aircraft[flight.tail].surface) {
      Minutes& block = shortest.try_emplace({flight.origin, flight.destination}, flight.block()).first->second;
      block = std::min(block, flight.block());
    }
  }
  known_.insert(shortest.begin(), shortest.end());
  for (const auto& [ends, block] : shortest) {
    known_.emplace(std::pair(ends.second, ends.first), block);
  }
}

std::optional<Minutes> AddedBlocks::between(AirportId origin, AirportId destination) const {
  if (origin == destination) {
    return std::nullopt;
  }
  if (const auto found = known_.find({origin, destination}); found != known_.end()) {
    return found->second;
  }
  return network_.routes.empty() ? block_by_distance(network_.airports[origin], network_.airports[destination])
                                 : std::nullopt;
}

Plan with_added(Plan plan, const std::vector<Flight>& added) {
  if (plan.added.empty() && added.empty()) {
    return plan;
  }
  const std::size_t own = plan.flights.size() - plan.added.size();
  const Table<FlightId, FlightPlan> old = std::exchange(plan.flights, Table<FlightId, FlightPlan>(own + added.size()));
  std::map<std::string_view, FlightId> places;
  for (const Flight& flight : added) {
    places.emplace(flight.name, FlightId(own + places.size()));
  }
  Table<FlightId, FlightId> renumbered(old.size());
  for (const FlightId id : old.ids()) {
    if (std::cmp_less(id.index(), own)) {
      renumbered[id] = id;
    } else if (const auto found = places.find(plan.added[id.index() - own].name); found != places.end()) {
      renumbered[id] = found->second;
    } else {
      continue;
    }
    plan.flights[renumbered[id]] = old[id];
  }
  const auto renumber = [&](Legs& legs) {
    std::ranges::transform(legs, legs.begin(), [&](FlightId id) { return renumbered[id]; });
  };
  for (Legs& duty : plan.duties) {
    renumber(duty);
    std::erase(duty, FlightId{});
  }
  for (Move& move : plan.moves) {
    for (Legs* trip : {&move.flights, &move.flown}) {
      renumber(*trip);
      trip->erase(std::ranges::find(*trip, FlightId{}), trip->end());
    }
    move.cabins.resize(std::min(move.cabins.size(), move.flights.size()));
  }
  plan.added = added;
  return plan;
}

Plan without_idle_added(Plan plan) {
  std::vector<Flight> operated;
  const std::size_t own = plan.flights.size() - plan.added.size();
  for (std::size_t each = 0; each < plan.added.size(); ++each) {
    if (plan.flights[FlightId(own + each)].operated) {
      operated.push_back(plan.added[each]);
    }
  }
  return with_added(std::move(plan), operated);
}

std::vector<Flight> added_by_either(const Plan& first, const Plan& second) {
  std::set<std::string_view> names;
  std::vector<Flight> added;
  for (const Plan* plan : {&first, &second}) {
    for (const Flight& flight : plan->added) {
      if (names.insert(flight.name).second) {
        added.push_back(flight);
      }
    }
  }
  return added;
}

}  // namespace irops
