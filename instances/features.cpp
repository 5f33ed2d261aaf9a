#include "instances/features.hpp"

#include <algorithm>

namespace irops {

std::vector<std::string_view> details_used(Problem problem, const Network& network) {
  std::vector<std::string_view> names;
  const auto note = [&](std::string_view name, bool used) {
    if (used) {
      names.push_back(name);
    }
  };
  const auto any_aircraft = [&](const auto& test) { return std::ranges::any_of(network.aircraft, test); };
  const auto any_itinerary = [&](const auto& test) { return std::ranges::any_of(network.itineraries, test); };
  note("turn times by aircraft", any_aircraft([](const Aircraft& each) { return each.turn.has_value(); }));
  note("surface vehicles", any_aircraft([](const Aircraft& each) { return each.surface; }));
  note("maintenance.csv", !network.maintenance.empty());
  note("through_flights.csv", !network.through_flights.empty());
  note("slots.csv", !network.slots.empty());
  note("window.csv", network.window.has_value());
  note("delay_steps.csv", !network.delay_steps.empty());
  note("costs by itinerary", any_itinerary([](const Itinerary& each) {
         return each.delay_cost_per_hour || each.stranded_cost || each.abandoned_cost || each.fare > 0;
       }));
  note("max_late_minutes", any_itinerary([](const Itinerary& each) { return each.max_late.has_value(); }));
  if (problem == Problem::crew) {  // It chooses no tail, adds no flight and seats nobody.
    return names;
  }
  const Rules& rules = network.rules;
  note("range_minutes", any_aircraft([](const Aircraft& each) { return each.range.has_value(); }));
  note("cabins", any_aircraft([](const Aircraft& each) { return each.business_seats + each.first_seats > 0; }) ||
                     any_itinerary([](const Itinerary& each) { return !each.cabins.empty(); }));
  note("restrictions.csv", !network.restrictions.empty());
  note("end_positions.csv", !network.end_positions.empty());
  note("ferries", rules.ferries);
  note("extra_flights", rules.extra_flights);
  note("swaps_within_family", rules.swaps_within_family);
  note("bumping", rules.bumping);
  note("whole_block_hours", rules.whole_block_hours);
  note("dated_groundings", rules.dated_groundings);
  return names;
}

Network without_details(Network network) {
  for (Flight& flight : network.flights) {
    flight.added = false;
  }
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.range = aircraft.turn = aircraft.transit = std::nullopt;
    aircraft.business_seats = aircraft.first_seats = 0;
    aircraft.surface = false;
  }
  for (Itinerary& itinerary : network.itineraries) {
    itinerary = {std::move(itinerary.name), itinerary.passengers, std::move(itinerary.flights)};
  }
  network.maintenance.clear();
  network.restrictions.clear();
  network.through_flights.clear();
  network.end_positions.clear();
  network.routes.clear();
  network.slots.clear();
  network.window.reset();
  network.delay_steps.clear();
  network.downgrades.clear();
  Rules& rules = network.rules;
  rules.ferries = rules.extra_flights = rules.swaps_within_family = rules.bumping = false;
  rules.whole_block_hours = rules.dated_groundings = false;
  return network;
}

}  // namespace irops
