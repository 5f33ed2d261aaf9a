#include "recovery/models/schedule/estimate.hpp"

namespace irops {
namespace {

/// Most broken duties are mended by a swap, at about this share of what the rules' estimate charges.
constexpr double kRepairShareOfBrokenDuty = 0.12;
/// A flight in another family needs another crew, at about this share of a call-out.
constexpr double kCalloutShareOfOtherFamily = 0.5;

}  // namespace

Estimate::Estimate(const Day& day, BreakWeights weights)
    : day_(day),
      first_duty_(static_cast<int>(day.network().itineraries.size())),
      on_flight_(day.network().flights.size()) {
  const Network& network = day.network();
  const Rules& rules = day.rules();
  for (const Itinerary& itinerary : network.itineraries) {
    journeys_.push_back(itinerary_journey(day, itinerary.flights, itinerary.passengers));
    journeys_.back().pays_delay_if_broken = true;
    journeys_.back().break_cost *= weights.itinerary;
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
    journey.break_cost =
        weights.duty * rules.broken_duty_share * (day.callout_rate() * paid.count() + rules.crew_transfer_cost);
    journey.broken_anyway |= day.disruption().absent[id];
    journeys_.push_back(std::move(journey));
  }
  end_of_duties_ = static_cast<int>(journeys_.size());
  for (int journey = 0; journey < end_of_duties_; ++journey) {
    for (const FlightId flight : journeys_[journey].legs) {
      on_flight_[flight].push_back(journey);
    }
  }
}

Estimate Estimate::by_flight(const Day& day, BreakWeights weights) {
  Estimate estimate(day);
  estimate.journeys_.clear();
  for (const FlightId flight : estimate.on_flight_.ids()) {
    int passengers = 0;
    for (const ItineraryId itinerary : day.itineraries(flight)) {
      passengers += day.network().itineraries[itinerary].passengers;
    }
    estimate.on_flight_[flight] = {flight.index()};
    Journey& journey = estimate.journeys_.emplace_back(itinerary_journey(day, {flight}, passengers));
    journey.pays_delay_if_broken = true;
    journey.break_cost *= weights.itinerary;
  }
  return estimate;
}

void Estimate::follow(const DisplacementCosts& costs, double weight) {
  if (cabins_.empty()) {
    for (int journey = first_duty_; journey < end_of_duties_; ++journey) {
      journeys_[journey].break_cost *= kRepairShareOfBrokenDuty;
    }
    cabins_ = Table<FlightId, Cabin>(on_flight_.size());
    for (const FlightId flight : on_flight_.ids()) {
      on_flight_[flight].push_back(static_cast<int>(journeys_.size()));
      journeys_.push_back({.legs = {flight}, .pays_delay_if_broken = true});
    }
  }
  const auto move = [&](double& price, double towards) { price += weight * (towards - price); };
  for (const ItineraryId itinerary : costs.of_breaking.ids()) {
    move(journeys_[itinerary.index()].break_cost, costs.of_breaking[itinerary]);
  }
  for (const FlightId flight : on_flight_.ids()) {
    move(journeys_[end_of_duties_ + flight.index()].break_cost, costs.of_losing_seats[flight]);
    Cabin& cabin = cabins_[flight];
    move(cabin.seat_value, costs.of_one_seat[flight]);
    cabin.booked = 0;
    double breaking = 0;
    for (const ItineraryId itinerary : day_.itineraries(flight)) {
      cabin.booked += day_.network().itineraries[itinerary].passengers;
      breaking += journeys_[itinerary.index()].break_cost;
    }
    cabin.spill_cost = breaking / std::max(1, cabin.booked) + cabin.seat_value;
  }
}

double Estimate::swap_penalty(FlightId flight, const Fleet& fleet) const {
  if (cabins_.empty()) {
    return 0;
  }
  const Aircraft& planned = day_.network().aircraft[day_.flight(flight).tail];
  const auto cost_with = [&cabin = cabins_[flight]](int seats) {
    return (cabin.booked - seats) * (seats < cabin.booked ? cabin.spill_cost : cabin.seat_value);
  };
  const bool needs_crew = day_.crews_modelled() && fleet.family != planned.family;
  return cost_with(fleet.seats) - cost_with(planned.seats) +
         (needs_crew ? kCalloutShareOfOtherFamily * day_.callout_cost(flight, day_.flight(flight).arrival) : 0);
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
