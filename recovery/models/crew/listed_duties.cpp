#include "recovery/models/crew/listed_duties.hpp"

namespace irops {
namespace {

/// A leg that is operated without its required neighbour becomes a deadhead, which may take the same from the next.
void deadhead_where_barred(const branching::Decisions& decisions, std::vector<DutyLeg>& legs) {
  const auto operated = [&](std::ptrdiff_t leg) {
    return leg >= 0 && leg < std::ssize(legs) && legs[leg].operates ? std::optional(task_of(legs[leg].flight))
                                                                    : std::nullopt;
  };
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::ptrdiff_t leg = 0; leg < std::ssize(legs); ++leg) {
      const branching::Task task = task_of(legs[leg].flight);
      const std::optional<branching::Task> next = operated(leg + 1);
      if (legs[leg].operates && ((decisions.successor(task) && decisions.successor(task) != next) ||
                                 (decisions.predecessor(task) && decisions.predecessor(task) != operated(leg - 1)) ||
                                 (next && std::ranges::count(decisions.forbidden_successors(task), *next) > 0))) {
        legs[leg].operates = false;
        changed = true;
      }
    }
  }
}

}  // namespace

std::vector<DutyLeg> fit_duty(const Day& day, const Table<FlightId, LegOffer>& offers,
                              const branching::Decisions& decisions, CrewId crew, const Legs& flights) {
  if (flights.empty() || std::ssize(flights) > day.rules().max_duty_legs) {
    return {};
  }
  std::vector<DutyLeg> legs;
  AirportId airport = day.network().crews[crew].start_airport;
  Time arrival;
  Minutes flight_time{0};
  FlightId previous;
  for (const FlightId flight : flights) {
    const LegOffer& offer = offers[flight];
    const Time ready = previous.valid() ? crew_ready(legs.back().departure, arrival,
                                                     day.crew_connection(offers[previous].next_on_aircraft == flight))
                                        : day.report(crew, flight) + day.rules().briefing_minutes;
    const Time departure = std::max(ready, offer.window.earliest);
    if (!offer.flown || departure > offer.window.latest || day.flight(flight).origin != airport ||
        (previous.valid() &&
         day.flight(flight).departure - day.flight(previous).arrival > day.rules().max_sit_minutes)) {
      return {};
    }
    legs.push_back({flight, departure,
                    offer.family == day.network().crews[crew].family &&
                        decisions.may_cover(task_of(flight), branching::Agent{crew.index()})});
    airport = day.flight(flight).destination;
    arrival = offer.cruise.arrival(departure);
    flight_time += day.flight(flight).block();
    previous = flight;
  }
  if (arrival > day.duty_deadline(crew, flights.front(), static_cast<int>(flights.size())) ||
      flight_time > day.flight_time_limit(crew, flights.front())) {
    return {};
  }
  deadhead_where_barred(decisions, legs);
  return legs;
}

}  // namespace irops
