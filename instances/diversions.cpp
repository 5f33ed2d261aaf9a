#include "instances/diversions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace irops {

std::optional<Minutes> block_by_distance(const Airport& one, const Airport& other) {
  constexpr double kEarthRadiusKm = 6371;
  constexpr double kCruiseKmPerMinute = 13;
  constexpr Minutes kTaxiAndClimb{30};
  constexpr double kRadians = std::numbers::pi / 180;
  if (!one.latitude || !one.longitude || !other.latitude || !other.longitude) {
    return std::nullopt;
  }
  const double cosine = std::sin(*one.latitude * kRadians) * std::sin(*other.latitude * kRadians) +
                        std::cos(*one.latitude * kRadians) * std::cos(*other.latitude * kRadians) *
                            std::cos((*one.longitude - *other.longitude) * kRadians);
  const double kilometres = kEarthRadiusKm * std::acos(std::clamp(cosine, -1.0, 1.0));
  return kTaxiAndClimb + Minutes{static_cast<int>(std::lround(kilometres / kCruiseKmPerMinute))};
}

namespace {

std::string onward_name(const Network& network, std::string name) {
  name += kOnwardSuffix;
  while (std::ranges::count(network.flights, name, &Flight::name) > 0) {
    name += kOnwardSuffix;
  }
  return name;
}

void insert_onward(Legs& legs, FlightId diverted, FlightId onward) {
  if (const auto found = std::ranges::find(legs, diverted); found != legs.end()) {
    legs.insert(found + 1, onward);
  }
}

/// A movement's `landed_at` stays what was recorded, so that the checker can tell a plan that contradicts it.
void record_diversion(Disruption& disruption, const Diversion& diversion, FlightId onward, AirportId destination) {
  bool recorded = false;
  for (Movement& movement : disruption.movements) {
    if (movement.flight != diversion.flight) {
      continue;
    }
    if (std::exchange(movement.onward, false)) {
      movement.flight = onward;
      continue;
    }
    recorded = true;
    movement.landed_at = movement.arrived && !movement.landed_at.valid() ? destination : movement.landed_at;
    movement.arrived = movement.arrived.value_or(diversion.landed);
  }
  if (!recorded) {
    disruption.movements.push_back({diversion.flight, diversion.departed, diversion.landed});
  }
}

}  // namespace

std::optional<Minutes> block_between(const Network& network, AirportId one, AirportId other) {
  const auto joins = [&](AirportId first, AirportId second) {
    return std::minmax(first, second) == std::minmax(one, other);
  };
  for (const Alternate& listed : network.alternates) {
    if (listed.block && joins(listed.airport, listed.alternate)) {
      return listed.block;
    }
  }
  std::optional<Minutes> shortest;
  for (const Flight& flight : network.flights) {
    if (joins(flight.origin, flight.destination)) {
      shortest = std::min(flight.block(), shortest.value_or(flight.block()));
    }
  }
  return shortest ? shortest : block_by_distance(network.airports[one], network.airports[other]);
}

std::vector<Diversion> list_diversions(const Network& network,
                                       const std::map<std::string, Diversion, std::less<>>& landings) {
  std::vector<Diversion> diversions;
  std::vector<std::pair<std::string, AirportId>> onward_legs;
  const auto visit = [&](FlightId id, const std::string& name, AirportId destination) {
    if (const auto found = landings.find(name); found != landings.end() && found->second.airport != destination) {
      diversions.emplace_back(found->second).flight = id;
      onward_legs.emplace_back(onward_name(network, name), destination);
    }
  };
  for (const FlightId id : network.flights.ids()) {
    visit(id, network.flights[id].name, network.flights[id].destination);
  }
  for (std::size_t leg = 0; leg < onward_legs.size(); ++leg) {  // It grows on the way.
    const auto [name, destination] = std::pair(onward_legs[leg]);
    visit(FlightId(network.flights.size() + leg), name, destination);
  }
  return diversions;
}

Plan with_diversions(const Network& network, Plan plan, const std::vector<Diversion>& diversions) {
  if ((plan.diversions.empty() && diversions.empty()) || has_onward_legs(network)) {
    plan.diversions = diversions;
    return plan;
  }
  const Table<FlightId, FlightPlan> old = std::exchange(plan.flights, {});
  Table<FlightId, FlightId> renumbered;
  Table<FlightId, AircraftId> planned_tails;
  for (const FlightId id : network.flights.ids()) {
    renumbered.add(plan.flights.add(old[id]));
    planned_tails.add(network.flights[id].tail);
  }
  for (const Diversion& was : plan.diversions) {
    const auto same = std::ranges::find_if(diversions, [&](const Diversion& each) {
      return each.flight == renumbered[was.flight] && each.airport == was.airport;
    });
    renumbered.add(same == diversions.end() ? FlightId{}
                                            : FlightId(std::ssize(network.flights) + (same - diversions.begin())));
  }
  const auto for_each_list = [&](const auto& change) {
    std::ranges::for_each(plan.duties, change);
    for (Move& move : plan.moves) {
      change(move.flights);
      change(move.flown);
    }
  };
  const std::size_t first_added = renumbered.size();
  for (std::size_t each = 0; each < plan.added.size(); ++each) {
    renumbered.add(FlightId(network.flights.size() + diversions.size() + each));
  }
  for_each_list([&](Legs& legs) {
    std::ranges::transform(legs, legs.begin(), [&](FlightId id) { return renumbered[id]; });
    std::erase(legs, FlightId{});
  });
  for (const Diversion& diversion : diversions) {
    const FlightId onward = planned_tails.add(planned_tails[diversion.flight]);
    if (const auto kept = std::ranges::find(renumbered, onward); kept != renumbered.end()) {
      plan.flights.add(old[FlightId(kept - renumbered.begin())]);
      continue;
    }
    const FlightPlan first = plan.flights[diversion.flight];
    const Time next = (first.operated ? first.departure : diversion.departed) + Minutes{1};
    plan.flights.add({true, next, next, first.operated ? first.tail : planned_tails[onward], first.crew});
    for_each_list([&](Legs& legs) { insert_onward(legs, diversion.flight, onward); });
  }
  for (std::size_t each = first_added; each < old.size(); ++each) {
    plan.flights.add(old[FlightId(each)]);
  }
  for (Move& move : plan.moves) {
    if (!move.cabins.empty()) {
      move.cabins.resize(move.flights.size(), move.cabins.back());
    }
  }
  plan.diversions = diversions;
  return plan;
}

FlownNetwork::FlownNetwork(const Network& network, std::span<const Diversion> diversions) : given_(network) {
  if (diversions.empty() || has_onward_legs(network)) {
    return;
  }
  Network& split = split_.emplace(network);
  for (const Diversion& diversion : diversions) {
    const Flight whole = split.flights[diversion.flight];
    const Minutes block = block_between(network, diversion.airport, whole.destination).value_or(whole.block());
    split.flights[diversion.flight].destination = diversion.airport;
    // An STD before the flight's own would put the two out of order. The disruption makes up the rest of the block
    // time.
    const FlightId onward =
        split.flights.add({onward_name(network, whole.name), diversion.airport, whole.destination,
                           std::max(whole.departure, whole.arrival - block), whole.arrival, whole.tail, true});
    for (Crew& crew : split.crews) {
      insert_onward(crew.flights, diversion.flight, onward);
    }
    for (Itinerary& itinerary : split.itineraries) {
      const auto leg = std::ranges::find(itinerary.flights, diversion.flight) - itinerary.flights.begin();
      if (leg < std::ssize(itinerary.cabins)) {
        itinerary.cabins.insert(itinerary.cabins.begin() + leg, itinerary.cabin(leg));
      }
      insert_onward(itinerary.flights, diversion.flight, onward);
    }
  }
}

FlownNetwork::FlownNetwork(const Network& network, const Plan& plan) : FlownNetwork(network, plan.diversions) {
  const auto known = plan.added.empty() ? 0 : std::ranges::count(network.flights, true, &Flight::added);
  if (known >= std::ssize(plan.added)) {
    return;
  }
  Network& longer = split_ ? *split_ : split_.emplace(network);
  std::for_each(plan.added.begin() + known, plan.added.end(),
                [&](const Flight& flight) { longer.flights[longer.flights.add(flight)].added = true; });
}

FlownDay::FlownDay(const Network& network, const Disruption& disruption, std::span<const Diversion> diversions)
    : flown_(network, diversions), given_(disruption) {
  if (flown_.is_split()) {
    split_disruption(network, diversions);
  }
}

FlownDay::FlownDay(const Network& network, const Disruption& disruption, const Plan& plan)
    : flown_(network, plan), given_(disruption) {
  if (!flown_.is_split()) {
    return;
  }
  split_disruption(network, has_onward_legs(network) ? std::span<const Diversion>() : plan.diversions);
  while (split_->flights.size() < flown_.network().flights.size()) {
    split_->flights.add({});
  }
}

void FlownDay::split_disruption(const Network& network, std::span<const Diversion> diversions) {
  Disruption& split = split_.emplace(given_);
  Table<FlightId, AirportId> destinations;
  for (const Flight& flight : network.flights) {
    destinations.add(flight.destination);
  }
  for (const Diversion& diversion : diversions) {
    const AirportId destination = destinations[diversion.flight];
    const FlightId onward = destinations.add(destination);
    const Minutes scheduled = flown_.network().flights[onward].block();
    const Minutes stop = std::max(network.turn(diversion.airport), network.rules.passenger_connection_minutes);
    split.flights.add({block_between(network, diversion.airport, destination).value_or(scheduled) - scheduled,
                       diversion.landed + stop});
    record_diversion(split, diversion, onward, destination);
    for (std::optional<Legs>& rotation : split.rotations) {
      if (rotation) {
        insert_onward(*rotation, diversion.flight, onward);
      }
    }
  }
}

}  // namespace irops
