#include "report/back_on_plan.hpp"

#include <algorithm>
#include <functional>
#include <map>

namespace irops {

std::optional<Time> back_on_plan(const Network& network, const Plan& plan) {
  constexpr Minutes kLateDeparture{15};
  constexpr int kFlightsPerOneOffPlan = 10;
  struct Hour {
    int flights = 0;
    int off_plan = 0;
    Time first = kDistantFuture;
  };
  std::map<Time, Hour, std::greater<>> hours;
  for (const FlightId id : network.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    const Time scheduled = network.flights[id].departure;
    Hour& hour = hours[std::chrono::floor<std::chrono::hours>(scheduled)];
    ++hour.flights;
    hour.off_plan += !flight.operated || flight.departure - scheduled >= kLateDeparture ? 1 : 0;
    hour.first = std::min(hour.first, scheduled);
  }
  std::optional<Time> from;
  for (const auto& [start, hour] : hours) {
    if (hour.off_plan * kFlightsPerOneOffPlan > hour.flights) {
      break;
    }
    from = hour.first;
  }
  return from;
}

}  // namespace irops
