#include "instances/positions.hpp"

namespace irops {

Rules rules_for(const Network& network, PositionId position) {
  Rules rules = network.rules;
  if (network.positions.empty()) {
    return rules;
  }
  const Position& own = network.positions[position];
  rules.crew_cost_per_minute = own.crew_cost_per_minute.value_or(rules.crew_cost_per_minute);
  rules.briefing_minutes = own.briefing_minutes.value_or(rules.briefing_minutes);
  rules.max_duty_legs = own.max_duty_legs.value_or(rules.max_duty_legs);
  rules.max_block_minutes = own.max_block_minutes ? own.max_block_minutes : rules.max_block_minutes;
  rules.min_rest_minutes = own.min_rest_minutes ? own.min_rest_minutes : rules.min_rest_minutes;
  rules.part117 = own.part117.value_or(rules.part117);
  return rules;
}

Table<FlightId, CrewId> operators_of(const Network& network, const Plan& plan, PositionId position) {
  Table<FlightId, CrewId> operators(plan.flights.size());
  if (position == kFirstPosition) {
    for (const FlightId id : plan.flights.ids()) {
      operators[id] = plan.flights[id].operated ? plan.flights[id].crew : CrewId{};
    }
    return operators;
  }
  for (const CrewId id : plan.duties.ids()) {
    const Crew& crew = network.crews[id];
    for (const FlightId leg : plan.duties[id]) {
      const FlightPlan& flight = plan.flights[leg];
      if (crew.position == position && flight.operated && !operators[leg].valid() && !crew.only_rides(leg) &&
          network.aircraft[flight.tail].family == crew.family) {
        operators[leg] = id;
      }
    }
  }
  return operators;
}

}  // namespace irops
