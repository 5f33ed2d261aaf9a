#include "recovery/methods/swap.hpp"

#include <map>

#include "learning/prediction/features.hpp"
#include "learning/rulesets/ruleset.hpp"
#include "recovery/methods/registry.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/steps/crew_steps.hpp"

namespace irops {
namespace {

/// Planned duties, or planned rotations.
template <typename Owner>
struct Lines {
  Table<Owner, Legs> legs;
  Table<Owner, bool> broken;
  Table<Owner, int> conformity;
};

/// For each owner, the pairs of flights, one of its own and one of `legs`, that connect in either order.
template <typename Owner>
std::map<Owner, int> swap_opportunities(const Day& day, const learning::Boards& boards,
                                        const Table<FlightId, Owner>& owner_of, const Legs& legs, Minutes least) {
  std::map<Owner, int> counts;
  const auto count = [&](FlightId first, FlightId second, FlightId other) {
    const Minutes sit = day.flight(second).departure - day.flight(first).arrival;
    if (owner_of[other].valid() && sit >= least && day.within_longest_sit(first, second)) {
      ++counts[owner_of[other]];
    }
  };
  for (const FlightId flight : legs) {
    for (const FlightId other : boards.departures[day.flight(flight).destination]) {
      count(flight, other, other);
    }
    for (const FlightId other : boards.arrivals[day.flight(flight).origin]) {
      count(other, flight, other);
    }
  }
  return counts;
}

/// Of two lines with equal opportunities, the one that conforms less to the rules of thumb is freed.
template <typename Owner>
Table<Owner, bool> lines_to_keep(const Day& day, const Lines<Owner>& lines, Minutes least_connection, int candidates) {
  const learning::Boards boards(day.network());
  Table<FlightId, Owner> owner_of(day.network().flights.size());
  Table<Owner, bool> kept(lines.legs.size(), false);
  for (const Owner owner : kept.ids()) {
    kept[owner] = !lines.broken[owner] && !lines.legs[owner].empty();
    for (const FlightId flight : lines.legs[owner]) {
      owner_of[flight] = kept[owner] ? owner : owner_of[flight];
    }
  }
  for (const Owner owner : kept.ids()) {
    if (!lines.broken[owner]) {
      continue;
    }
    std::vector<std::tuple<int, int, Owner>> ranking;
    for (const auto& [other, count] : swap_opportunities(day, boards, owner_of, lines.legs[owner], least_connection)) {
      ranking.emplace_back(-count, lines.conformity[other], other);
    }
    std::sort(ranking.begin(), ranking.end());
    for (int rank = 0; rank < std::min<int>(candidates, static_cast<int>(ranking.size())); ++rank) {
      kept[std::get<Owner>(ranking[rank])] = false;
    }
  }
  return kept;
}

}  // namespace

Fixings freeze_duties(const Day& day, const Plan& running, const Guidance& guidance) {
  const Network& network = day.network();
  Lines<CrewId> duties{.conformity = guidance.rules
                                         ? learning::duty_conformity(*guidance.rules, network, day.disruption())
                                         : Table<CrewId, int>(network.crews.size(), 0)};
  for (const CrewId crew : network.crews.ids()) {
    duties.legs.add(network.crews[crew].flights);
    duties.broken.add(running.duties[crew] != duties.legs[crew]);
  }
  return {.frozen = lines_to_keep(day, duties, day.crew_connection(true), guidance.swap_candidates)};
}

Fixings freeze_rotations(const Day& day, const Timetable& running, const Guidance& guidance) {
  const Network& network = day.network();
  Lines<AircraftId> rotations{
      .legs = planned_rotations(network),
      .conformity = guidance.rules ? learning::rotation_conformity(*guidance.rules, network, day.disruption())
                                   : Table<AircraftId, int>(network.aircraft.size(), 0)};
  for (const Legs& legs : rotations.legs) {
    rotations.broken.add(std::ranges::any_of(legs, [&](FlightId id) {
      const FlightPlan& flight = running[id];
      return !flight.operated || flight.departure != day.flight(id).departure || flight.tail != day.flight(id).tail;
    }));
  }
  const Table<AircraftId, bool> kept =
      lines_to_keep(day, rotations, day.rules().turn_minutes, guidance.swap_candidates);
  Predictions on_time;
  for (const FlightId flight : day.flyable()) {
    if (kept[day.flight(flight).tail]) {
      on_time.limits.push_back({flight, Minutes{0}, 1});
    }
  }
  return fix_predictions(day, std::move(on_time), 0);
}

Method swap_method(Problem problem) {
  Method method = thesis_method(problem, "swap", Needs::nothing);
  method.takes_rules = true;
  method.fix = [](const Evidence& evidence) {
    const Day& day = evidence.day;
    return day.problem() == Problem::crew ? freeze_duties(day, earliest_crew_plan(day), evidence.guidance)
                                          : freeze_rotations(day, dispatch_by_family(day), evidence.guidance);
  };
  return method;
}

}  // namespace irops
