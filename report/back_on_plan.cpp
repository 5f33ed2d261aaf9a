#include "report/back_on_plan.hpp"

#include <algorithm>

namespace irops {

std::optional<Time> back_on_plan(const Network& network, const Plan& plan) {
  constexpr Minutes kLateDeparture{15};
  Time last_off_plan = kDistantPast;
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    const Time scheduled = network.flights[id].departure;
    if (!flight.operated || flight.departure - scheduled >= kLateDeparture) {
      last_off_plan = std::max(last_off_plan, flight.operated ? flight.departure : scheduled);
    }
  }
  std::optional<Time> next;
  for (const Flight& flight : network.flights) {
    if (flight.departure > last_off_plan) {
      next = std::min(flight.departure, next.value_or(flight.departure));
    }
  }
  return next;
}

}  // namespace irops
