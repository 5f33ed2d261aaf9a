#include "recovery/plan/situation.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <string>

#include "recovery/plan/airborne.hpp"

namespace irops {
namespace {

using Landings = std::map<std::string, Diversion, std::less<>>;

Time due_after(const Flight& flight, const FlightDisruption& news, Time departure) {
  return std::max(Cruise{flight.arrival, flight.block() + news.delay}.arrival(departure), departure + Minutes{1});
}

/// The start's diversions stand, as those flights have been told, unless their landing is recorded.
Landings known_landings(const Network& network, const Disruption& disruption, const Replanning& replanning, Time now) {
  Landings landings;
  if (replanning.start && !replanning.start->diversions.empty()) {
    const FlownDay flown(network, disruption, replanning.start->diversions);
    for (Diversion diversion : replanning.start->diversions) {
      const Flight& flight = flown.network().flights[diversion.flight];
      const Time departed = std::ranges::find_if(flown.disruption().movements, [&](const Movement& movement) {
                              return movement.flight == diversion.flight;
                            })->departed;
      diversion.landed += departed - diversion.departed;
      diversion.departed = departed;
      if (diversion.landed > now) {
        diversion.landed =
            std::max(diversion.landed, due_after(flight, flown.disruption().flights[diversion.flight], departed));
      }
      landings.emplace(flight.name, diversion);
    }
  }
  for (const Movement& real : disruption.movements) {
    if (!real.arrived && !real.landed_at.valid()) {
      continue;
    }
    const Flight& flight = network.flights[real.flight];
    const AirportId airport = real.landed_at.valid() ? real.landed_at : flight.destination;
    Diversion& landing = landings[flight.name + std::string(real.onward ? kOnwardSuffix : "")];
    const Time expected =
        landing.airport == airport ? landing.landed : due_after(flight, disruption.flights[real.flight], real.departed);
    landing = {real.flight, airport, real.departed, real.arrived.value_or(expected)};
  }
  return landings;
}

Replanning numbered_for(const Network& network, const Disruption& disruption, Replanning replanning,
                        const std::vector<Diversion>& diversions) {
  replanning.now = time_reached(disruption, replanning);
  if (replanning.start) {
    replanning.start = with_diversions(network, std::move(*replanning.start), diversions);
  }
  return replanning;
}

/// The flights that the start has added are part of the day, as its diversions are.
Plan extension_of(const Replanning& replanning, const std::vector<Diversion>& diversions) {
  return {.diversions = diversions, .added = replanning.start ? replanning.start->added : std::vector<Flight>{}};
}

std::vector<Diversion> find_diversions(Problem problem, const Network& network, const Disruption& disruption,
                                       const Replanning& given) {
  const std::optional<Time> now = time_reached(disruption, given);
  if (!now || has_onward_legs(network)) {
    return given.start ? given.start->diversions : std::vector<Diversion>{};
  }
  Landings landings = known_landings(network, disruption, given, *now);
  std::vector<Diversion> known = list_diversions(network, landings);
  if (problem == Problem::crew || (disruption.capacities.empty() && network.daily_capacities.empty())) {
    return known;
  }
  const FlownDay flown(network, disruption, extension_of(given, known));
  const Replanning replanning = numbered_for(network, disruption, given, known);
  Commitments commitments{.pins = Table<FlightId, std::optional<Pin>>(flown.network().flights.size()),
                          .standing = replanning.start};
  for (const Pin& pin : replanning.pins) {
    commitments.pins[pin.flight] = pin;
  }
  const Day day(problem, flown.network(), flown.disruption(), std::move(commitments));
  Departed departed = find_departed(day, replanning);
  for (const Diversion& diversion : land_airborne_flights(day, *now, departed)) {
    landings[day.flight(diversion.flight).name] = diversion;
  }
  return list_diversions(network, landings);
}

}  // namespace

std::optional<Time> time_reached(const Disruption& disruption, const Replanning& replanning) {
  std::optional<Time> now = replanning.now;
  const auto reach = [&](Time time) { now = std::max(time, now.value_or(time)); };
  if (replanning.start) {
    if (replanning.start->now) {
      reach(*replanning.start->now);
    }
    std::ranges::for_each(replanning.start->diversions, reach, &Diversion::departed);
  }
  std::ranges::for_each(disruption.movements, reach, &Movement::departed);
  return now;
}

Situation::Situation(Problem problem, const Network& network, const Disruption& disruption,
                     const Replanning& replanning)
    : diversions_(find_diversions(problem, network, disruption, replanning)),
      flown_(network, disruption, extension_of(replanning, diversions_)),
      replanning_(numbered_for(network, disruption, replanning, diversions_)) {}

}  // namespace irops
