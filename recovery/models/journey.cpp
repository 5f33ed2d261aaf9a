#include "recovery/models/journey.hpp"

#include <map>

#include "rulebook/pairings.hpp"

namespace irops {
namespace {

/// `exact` is the connection or deadline with no buffer, and its break cost is the whole loss.
void add_risk_steps(const Journey& exact, const Risk& risk, std::vector<Journey>& journeys) {
  for (const auto& [buffer, chance] : risk.steps) {
    if (buffer > Minutes{0} && chance > 0) {
      Journey& step = journeys.emplace_back(exact);
      step.break_cost *= chance;
      step.pays_delay_if_broken = true;
      if (step.connections.empty()) {
        step.deadline -= buffer;
      } else {
        step.connections.front() += buffer;
      }
    }
  }
}

}  // namespace

bool Journey::works(const Timetable& timetable) const {
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const FlightPlan& flight = timetable[legs[leg]];
    if (!flight.operated || (leg > 0 && flight.departure < timetable[legs[leg - 1]].arrival + connections[leg - 1])) {
      return false;
    }
  }
  return !broken_anyway && timetable[legs.front()].departure >= start && timetable[legs.back()].arrival <= deadline;
}

double Journey::cost(const Day& day, const Timetable& timetable) const {
  const FlightPlan& last = timetable[legs.back()];
  const double late = last.operated ? delay(day.lateness(legs.back(), last.arrival)) : 0;
  return works(timetable) ? late : break_cost + (pays_delay_if_broken ? late : 0);
}

Journey itinerary_journey(const Day& day, const Legs& legs, int passengers) {
  return {.legs = legs,
          .connections = std::vector(legs.size() - 1, day.passenger_connection()),
          .delay = day.objective().passenger_delay().times(passengers),
          .break_cost = passengers * day.objective().broken_itinerary()};
}

std::vector<Journey> duty_journeys(const Day& day, CrewId crew, const Legs& legs,
                                   const Table<FlightId, FlightId>& next_on_aircraft, const Timetable& timetable) {
  std::vector<Journey> journeys;
  for (const DutySpan& duty : split_at_rests(day, crew, legs, timetable)) {
    const std::size_t first = duty.begin == 0 ? 0 : duty.begin - 1;
    Journey journey{.legs = {legs[first]},
                    .start = duty.begin == 0 ? day.briefed(crew, legs.front()) : kDistantPast,
                    .deadline = duty.deadline,
                    .delay = DelayCost(day.objective().crew_rate(crew)),
                    .pays_delay_if_broken = true};
    for (std::size_t leg = first + 1; leg < duty.end; ++leg) {
      const auto [inbound, outbound] = std::pair(legs[leg - 1], legs[leg]);
      Minutes connection =
          leg == duty.begin ? day.rest_connection(crew) : day.crew_connection(next_on_aircraft[inbound] == outbound);
      if (day.has_left(inbound) && day.has_left(outbound)) {  // It was made, whether or not it was legal.
        connection = std::min(connection, day.earliest(outbound) - day.settled(inbound)->arrival);
      } else {
        journey.broken_anyway |= day.flight(inbound).destination != day.flight(outbound).origin;
      }
      journey.legs.push_back(outbound);
      journey.connections.push_back(connection);
    }
    journeys.push_back(std::move(journey));
  }
  return journeys;
}

void add_passenger_risks(const Day& day, const Timetable& timetable, std::vector<Journey>& itineraries) {
  if (!day.steering().prices_risk()) {
    return;
  }
  std::map<Legs, double> losses;
  for (Journey& itinerary : itineraries) {
    double most_chance = 0;
    for (std::size_t leg = 1; leg < itinerary.legs.size(); ++leg) {
      const Legs pair{itinerary.legs[leg - 1], itinerary.legs[leg]};
      losses[pair] += itinerary.break_cost;
      most_chance =
          std::max(most_chance, day.objective().passenger_risk(timetable, pair[0], pair[1]).chance(Minutes{0}));
    }
    itinerary.break_cost *= 1 - most_chance;
  }
  for (const auto& [pair, loss] : losses) {
    add_risk_steps({.legs = pair, .connections = {day.passenger_connection()}, .break_cost = loss},
                   day.objective().passenger_risk(timetable, pair[0], pair[1]), itineraries);
  }
}

std::vector<Journey> duty_risks(const Day& day, const Timetable& timetable, const Journey& duty,
                                const Table<FlightId, FlightId>& next_on_aircraft) {
  std::vector<Journey> journeys;
  if (!day.steering().prices_risk()) {
    return journeys;
  }
  for (std::size_t leg = 1; leg < duty.legs.size(); ++leg) {
    const FlightId inbound = duty.legs[leg - 1];
    const FlightId outbound = duty.legs[leg];
    if (next_on_aircraft[inbound] != outbound) {
      add_risk_steps({.legs = {inbound, outbound},
                      .connections = {duty.connections[leg - 1]},
                      .break_cost = day.objective().loss_from_late_crew(inbound, outbound)},
                     risk_of_missing(day, inbound, timetable[inbound].departure, outbound), journeys);
    }
  }
  const FlightId last = duty.legs.back();
  add_risk_steps({.legs = {last}, .deadline = duty.deadline, .break_cost = day.objective().loss_from_overrun(last)},
                 risk_of_missing(day, last, timetable[last].departure), journeys);
  return journeys;
}

}  // namespace irops
