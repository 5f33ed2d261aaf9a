#include "recovery/models/schedule/capacity_rows.hpp"

namespace irops {

CapacityRows::CapacityRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                           double row_scale)
    : left_(reduction.base().capacity),
      row_scale_(row_scale),
      departures_(add_resources(formulation, reduction.ids().airports.size())),
      arrivals_(add_resources(formulation, reduction.ids().airports.size())) {
  for (const FlightId flight : timed.flights) {
    left_.book(flight, reduction.base().plan.flights[flight], -1);
  }
}

void CapacityRows::add_uses(const Flight& flight, Time departure, Time arrival, branching::Column& column) const {
  if (!left_.departures(flight.origin).empty()) {
    column.uses.push_back({departures(flight.origin), tick_of(departure)});
  }
  if (!left_.arrivals(flight.destination).empty()) {
    column.uses.push_back({arrivals(flight.destination), tick_of(arrival)});
  }
}

void CapacityRows::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  const auto check = [&](branching::Resource resource, const std::vector<CapacityLedger::Slots>& windows) {
    const std::span<const branching::Mass> movements = solution.usage[resource];
    for (const CapacityLedger::Slots& window : windows) {
      auto movement = std::partition_point(movements.begin(), movements.end(), [&](const branching::Mass& each) {
        return each.time < tick_of(window.from);
      });
      double used = 0;
      for (; movement != movements.end() && movement->time < tick_of(window.to); ++movement) {
        used += movement->amount;
      }
      if (used > window.left + solution.tolerance) {
        rows.push_back({.terms = {{resource, tick_of(window.from), tick_of(window.to) - 1, -1}},
                        .bound = -static_cast<double>(window.left),
                        .scale = row_scale_,
                        .permanent = true});
      }
    }
  };
  for (const AirportId airport : IdRange<AirportId>(departures_.count)) {
    check(departures(airport), left_.departures(airport));
    check(arrivals(airport), left_.arrivals(airport));
  }
}

}  // namespace irops
