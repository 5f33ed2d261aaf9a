#include "recovery/local_search/deadheads.hpp"

#include <set>

namespace irops {
namespace {

/// A small airline may have fewer useful flights than are wanted.
constexpr int kDrawsPerDeadhead = 4;

class DeadheadFinder {
 public:
  DeadheadFinder(const Day& day, const RouteMap& routes, const Timetable& timetable)
      : day_(day), routes_(routes), timetable_(timetable) {}

  /// The first way home after `flight`.
  void add_way_home(CrewId id, FlightId flight) {
    const Crew& crew = day_.network().crews[id];
    add_best(day_.flight(flight).destination, crew.end_airport,
             {timetable_[flight].arrival + day_.crew_connection(true), crew.due_by}, true);
  }

  /// The last way to `flight` from where the crew starts, or from where its leg `after` ends.
  void add_way_to(CrewId id, FlightId after, FlightId flight) {
    const AirportId from = after.valid() ? day_.flight(after).destination : day_.network().crews[id].start_airport;
    const Time ready = after.valid() ? timetable_[after].arrival + day_.crew_connection(true) : day_.briefed(id);
    add_best(from, day_.flight(flight).origin, {ready, timetable_[flight].departure - day_.crew_connection(true)},
             false);
  }

  [[nodiscard]] const std::set<FlightId>& found() const { return found_; }

 private:
  /// The flight has to leave and land within `window`.
  void add_best(AirportId from, AirportId to, Window window, bool first) {
    const RouteMap::Route* route = routes_.between(from, to);
    FlightId best;
    for (const FlightId id : route == nullptr ? std::span<const FlightId>{} : route->flights) {
      const FlightPlan& flight = timetable_[id];
      if (flight.operated && !day_.has_left(id) && flight.departure >= window.earliest &&
          flight.arrival <= window.latest && (!best.valid() || (flight.arrival < timetable_[best].arrival) == first)) {
        best = id;
      }
    }
    if (best.valid()) {
      found_.insert(best);
    }
  }

  const Day& day_;
  const RouteMap& routes_;
  const Timetable& timetable_;
  std::set<FlightId> found_;
};

}  // namespace

Legs useful_deadheads(const Day& day, const RouteMap& routes, const IndexedPlan& plan, const Scope& scope, int most,
                      Random& random) {
  DeadheadFinder finder(day, routes, plan.plan.flights);
  Legs open = scope.flights;
  for (const CrewId crew : scope.crews) {
    for (const FlightId flight : plan.plan.duties[crew]) {
      open.push_back(flight);
      finder.add_way_home(crew, flight);
    }
  }
  for (int draws = 0;
       !open.empty() && !scope.crews.empty() && std::ssize(finder.found()) < most && draws < kDrawsPerDeadhead * most;
       ++draws) {
    const CrewId crew = draw_from(random, scope.crews);
    const FlightId flight = draw_from(random, open);
    const Legs& duty = plan.plan.duties[crew];
    const int legs_flown = draw_below(random, duty.size() + 1);
    finder.add_way_home(crew, flight);
    finder.add_way_to(crew, legs_flown > 0 ? duty[legs_flown - 1] : FlightId{}, flight);
  }
  return {finder.found().begin(), finder.found().end()};
}

}  // namespace irops
