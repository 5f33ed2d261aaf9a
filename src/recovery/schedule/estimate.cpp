#include "recovery/schedule/estimate.hpp"

namespace irops {

Estimate::Estimate(const Day& day) : on_flight_(day.network().flights.size()) {
  const Network& network = day.network();
  const Rules& rules = day.rules();
  for (const Itinerary& itinerary : network.itineraries) {
    journeys_.push_back(itinerary_journey(day, itinerary.flights, itinerary.passengers));
    journeys_.back().pays_delay_if_broken = true;
  }
  const Table<FlightId, FlightId> planned_next =
      aircraft_successors(planned_rotations(network), network.flights.size());
  for (const CrewId id : network.crews.ids()) {
    const Legs& duty = network.crews[id].flights;
    if (duty.empty()) {
      continue;
    }
    Journey journey = duty_journey(day, id, duty, planned_next);
    const Minutes paid =
        std::max(rules.minimum_paid_minutes, day.flight(duty.back()).arrival - day.report(id, duty.front()));
    journey.start = kDistantPast;
    journey.delay_rate = rules.crew_cost_per_minute;
    journey.break_cost = rules.broken_duty_share * (day.callout_rate() * paid.count() + rules.crew_transfer_cost);
    journey.broken_anyway |= day.disruption().absent[id];
    journeys_.push_back(std::move(journey));
  }
  for (int journey = 0; journey < std::ssize(journeys_); ++journey) {
    for (const FlightId flight : journeys_[journey].legs) {
      on_flight_[flight].push_back(journey);
    }
  }
}

std::vector<Journey> Estimate::journeys_on(const Legs& flights) const {
  std::vector<int> found;
  for (const FlightId flight : flights) {
    found.insert(found.end(), on_flight_[flight].begin(), on_flight_[flight].end());
  }
  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  std::vector<Journey> journeys;
  journeys.reserve(found.size());
  for (const int journey : found) {
    journeys.push_back(journeys_[journey]);
  }
  return journeys;
}

std::pair<double, double> Estimate::cancellation_costs() const {
  double total = 0;
  double most = 0;
  for (const std::vector<int>& journeys : on_flight_) {
    double cost = 0;
    for (const int journey : journeys) {
      cost += journeys_[journey].break_cost;
    }
    total += cost;
    most = std::max(most, cost);
  }
  return {total / static_cast<double>(std::max<std::size_t>(1, on_flight_.size())), most};
}

}  // namespace irops
