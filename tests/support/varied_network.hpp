#pragma once

#include "instances/generator/generator.hpp"
#include "recovery/methods/method.hpp"

namespace irops {

/// The methods that fix nothing, and can re-plan.
inline std::vector<std::string> own_methods(Problem problem) {
  std::vector<std::string> methods;
  for (const Method& method : methods_for(problem)) {
    if (!method.binding && method.searches == nullptr) {
      methods.emplace_back(method.name);
    }
  }
  return methods;
}

/// Gives each crew a twin of a second position, with rules of its own.
inline void add_second_position(Network& network) {
  network.positions.add({"captain"});
  const PositionId second = network.positions.add({.name = "cabin", .crew_cost_per_minute = 5, .part117 = false});
  for (const CrewId id : network.crews.ids()) {
    Crew twin = network.crews[id];
    twin.name += "-cabin";
    twin.position = second;
    network.crews.add(std::move(twin));
  }
}

/// Generated airlines under rules that differ with the seed, some of them far from the usual.
inline Network varied_network(int flights, unsigned seed) {
  Network network = generate_network({flights, seed, seed % 2 == 0 ? AirlineShape::point_to_point : AirlineShape::hub});
  Rules& rules = network.rules;
  switch (seed % 7) {
    case 1:
      rules.max_speedup_percent = 6;
      rules.max_slowdown_percent = 3;
      rules.speedup_cost_per_minute = 15;
      rules.slowdown_saving_per_minute = 4;
      break;
    case 2:
      network.crews = {};
      break;
    case 3:
      rules.part117 = true;
      rules.max_delay_minutes = Minutes{45};
      break;
    case 4:  // The planned rotations and duties are then illegal.
      rules.turn_minutes = Minutes{70};
      rules.crew_connection_minutes = Minutes{60};
      rules.max_duty_legs = 2;
      rules.max_itinerary_legs = 1;
      break;
    case 5:
      rules.stranded_passenger_cost = 60;
      rules.crew_transfer_cost = 0;
      rules.crew_cost_per_minute = 0;
      break;
    default:
      break;
  }
  return network;
}

}  // namespace irops
