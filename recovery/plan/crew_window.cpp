#include "recovery/plan/crew_window.hpp"

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

Legs legs_until(const Timetable& timetable, Legs legs, Time time) {
  std::erase_if(legs, [&](FlightId id) { return timetable[id].operated && timetable[id].departure > time; });
  return legs;
}

/// A crew that has lost its later flights is still wanted for those of the plan in force.
Table<CrewId, Legs> legs_after(const Day& day, const Plan& plan, Time time) {
  Table<CrewId, Legs> later(plan.duties.size());
  for (const CrewId crew : later.ids()) {
    for (const Legs* legs : {&plan.duties[crew], &day.first_duties()[crew]}) {
      if (later[crew].empty() && !day.disruption().absent[crew]) {
        std::ranges::copy_if(*legs, std::back_inserter(later[crew]), [&](FlightId id) {
          return plan.flights[id].operated && plan.flights[id].departure > time;
        });
      }
    }
  }
  return later;
}

Network network_until(const Day& whole, const Plan& plan, const Table<CrewId, Legs>& later, Time time) {
  Network network = whole.network();
  network.itineraries = {};
  for (const CrewId id : network.crews.ids()) {
    Crew& crew = network.crews[id];
    std::erase_if(crew.flights, [&](FlightId leg) {
      return (plan.flights[leg].operated ? plan.flights[leg].departure : whole.flight(leg).departure) > time;
    });
    if (!later[id].empty()) {
      const FlightId next = later[id].front();
      const Legs own = legs_until(plan.flights, plan.duties[id], time);
      const bool rests = own.empty() || whole.needs_rest(id, own.back(), next);
      crew.base = crew.home();
      crew.end_airport = whole.flight(next).origin;
      crew.due_by = plan.flights[next].departure - (rests ? whole.rest_connection(id) : whole.crew_connection(true));
      for (const FlightId leg : own) {
        crew.due_by = std::max(crew.due_by, plan.flights[leg].arrival);
      }
      crew.due_by = std::min(crew.due_by, whole.network().crews[id].due_by);
    }
  }
  return network;
}

Commitments commitments_within(const Day& whole, const Plan& plan, Window span) {
  Commitments commitments = whole.commitments();
  commitments.now = std::max(commitments.now, span.earliest);
  commitments.parties = {};
  for (const FlightId id : whole.flyable()) {
    const FlightPlan& flight = plan.flights[id];
    if (!flight.operated || flight.departure > span.latest) {
      commitments.settled[id] = FlightPlan{};
    } else if (flight.departure <= span.earliest) {
      commitments.settled[id] = flight;
    }
  }
  commitments.standing = whole.standing();
  for (const CrewId crew : plan.duties.ids()) {
    commitments.duties[crew] = legs_until(plan.flights, plan.duties[crew], span.earliest);
    commitments.standing->duties[crew] = legs_until(plan.flights, whole.standing().duties[crew], span.latest);
  }
  return commitments;
}

}  // namespace

CrewWindow::CrewWindow(const Day& whole, const Plan& whole_plan, Window span)
    : later(legs_after(whole, whole_plan, span.latest)),
      network(network_until(whole, whole_plan, later, span.latest)),
      day(whole.problem(), network, whole.disruption(), commitments_within(whole, whole_plan, span)),
      plan{whole_plan.flights, whole_plan.duties, {}} {
  for (FlightPlan& flight : plan.flights) {
    flight = flight.departure > span.latest ? FlightPlan{} : flight;
  }
  cut_back_duties(day, plan);
}

void CrewWindow::splice(const Table<CrewId, Legs>& decided, Plan& whole_plan) const {
  for (const CrewId crew : decided.ids()) {
    whole_plan.duties[crew] = decided[crew];
    std::ranges::copy(later[crew], std::back_inserter(whole_plan.duties[crew]));
  }
}

std::vector<Time> cuts_between_days(const Day& day, const Timetable& timetable) {
  constexpr Minutes kStep{30};
  constexpr Minutes kQuietSpan{180};
  constexpr Minutes kShortestDay{14 * 60};
  constexpr Minutes kLongestDay{30 * 60};
  std::vector<Time> departures;
  for (const FlightId id : day.flyable()) {
    if (timetable[id].operated) {
      departures.push_back(timetable[id].departure);
    }
  }
  if (departures.empty()) {
    return {};
  }
  std::ranges::sort(departures);
  const auto traffic = [&](Time time) {
    return std::ranges::lower_bound(departures, time + kQuietSpan) -
           std::ranges::lower_bound(departures, time - kQuietSpan);
  };
  std::vector<Time> cuts{departures.front() - Minutes{1}};
  while (departures.back() - cuts.back() > kLongestDay) {
    Time best = cuts.back() + kShortestDay;
    for (Time time = best; time <= cuts.back() + kLongestDay; time += kStep) {
      best = traffic(time) < traffic(best) ? time : best;
    }
    cuts.push_back(best);
  }
  cuts.push_back(departures.back());
  return cuts;
}

}  // namespace irops
