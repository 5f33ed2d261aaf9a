#include "recovery/models/schedule/estimate.hpp"

#include "recovery/models/schedule/cabins.hpp"
#include "rulebook/pairings.hpp"

namespace irops {
namespace {

/// Most broken duties are mended by a swap, at about this share of what the rules' estimate charges.
constexpr double kRepairShareOfBrokenDuty = 0.12;
/// A flight in another family needs another crew, at about this share of a call-out.
constexpr double kCalloutShareOfOtherFamily = 0.5;

/// A kept crew's duty cannot be mended at all.
constexpr double kCalloutsForKeptDuty = 20;

Journey estimated_itinerary(const Day& day, const Legs& legs, int passengers, double weight) {
  Journey journey = itinerary_journey(day, legs, passengers);
  journey.pays_delay_if_broken = true;
  journey.break_cost *= weight;
  return journey;
}

template <typename DutyOf>
std::vector<Journey> itineraries_and_duties(const Day& day, BreakWeights weights, const DutyOf& duty_of,
                                            const Table<FlightId, FlightId>& next_on_aircraft) {
  std::vector<Journey> journeys;
  for (const Itinerary& itinerary : day.network().itineraries) {
    journeys.push_back(estimated_itinerary(day, itinerary.flights, itinerary.passengers, weights.itinerary));
  }
  for (const CrewId id : day.network().crews.ids()) {
    const std::vector<DutySpan> spans = split_at_rests(day, id, duty_of(id));
    auto span = spans.begin();
    for (Journey& journey : duty_journeys(day, id, duty_of(id), next_on_aircraft)) {
      journey.start = kDistantPast;
      journey.delay = DelayCost(day.objective().crew_rate());
      journey.break_cost =
          weights.duty * day.objective().broken_duty(day.flight(journey.legs.back()).arrival - span++->report);
      journey.broken_anyway |= day.disruption().absent[id];
      journeys.push_back(std::move(journey));
    }
  }
  return journeys;
}

}  // namespace

Estimate::Estimate(const Day& day, std::vector<Journey> journeys)
    : day_(day), journeys_(std::move(journeys)), on_flight_(day.network().flights.size()) {
  for (int journey = 0; journey < std::ssize(journeys_); ++journey) {
    for (const FlightId flight : journeys_[journey].legs) {
      on_flight_[flight].push_back(journey);
    }
  }
}

Estimate::Estimate(const Day& day, BreakWeights weights)
    : Estimate(day, itineraries_and_duties(
                        day, weights, [&](CrewId crew) -> const Legs& { return day.network().crews[crew].flights; },
                        aircraft_successors(planned_rotations(day.network()), day.network().flights.size()))) {}

Estimate Estimate::by_flight(const Day& day, BreakWeights weights) {
  std::vector<Journey> journeys;
  for (const FlightId flight : day.network().flights.ids()) {
    int passengers = 0;
    for (const ItineraryId itinerary : day.itineraries(flight)) {
      passengers += day.network().itineraries[itinerary].passengers;
    }
    journeys.push_back(estimated_itinerary(day, {flight}, passengers, weights.itinerary));
  }
  return {day, std::move(journeys)};
}

Estimate Estimate::of_fees(const Day& day) {
  std::vector<Journey> journeys;
  for (const Itinerary& itinerary : day.network().itineraries) {
    Journey& journey = journeys.emplace_back(itinerary_journey(day, itinerary.flights, itinerary.passengers));
    journey.break_cost = itinerary.passengers * moving_fee(day);
    // On flights that have left, an overbooked passenger may have paid the fee and not the delay.
    if (std::ranges::none_of(itinerary.flights, [&](FlightId flight) { return day.open(flight); })) {
      journey.delay = journey.delay.capped(journey.break_cost);
    }
  }
  return {day, std::move(journeys)};
}

Estimate Estimate::of_true_cost(const Day& day, BreakWeights weights) {
  std::vector<Journey> journeys = itineraries_and_duties(
      day, {weights.itinerary, weights.duty * kRepairShareOfBrokenDuty},
      [&](CrewId crew) -> const Legs& { return day.first_duties()[crew]; }, day.commitments().standing_successors);
  for (const CrewId crew : day.network().crews.ids()) {
    const Legs duty = day.kept(crew) ? day.first_duties()[crew] : Legs{};
    for (Journey& journey :
         duty_journeys(day, crew, duty, day.commitments().standing_successors, day.standing().flights)) {
      journey.break_cost = kCalloutsForKeptDuty * day.objective().callout(Minutes{0});
      journeys.push_back(std::move(journey));
    }
  }
  for (const FlightId flight : day.network().flights.ids()) {
    journeys.push_back({.legs = {flight}, .pays_delay_if_broken = true});
  }
  Estimate estimate(day, std::move(journeys));
  estimate.cabins_ = Table<FlightId, Cabin>(day.network().flights.size());
  return estimate;
}

void Estimate::follow(const DisplacementCosts& costs, double weight) {
  const auto move = [&](double& cost, double towards) { cost += weight * (towards - cost); };
  for (const ItineraryId itinerary : costs.of_breaking.ids()) {
    move(journeys_[itinerary.index()].break_cost, costs.of_breaking[itinerary]);
  }
  for (const FlightId flight : on_flight_.ids()) {
    move(journeys_[journeys_.size() - cabins_.size() + flight.index()].break_cost, costs.of_losing_seats[flight]);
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
  const Aircraft& planned = day_.network().aircraft[day_.standing_tail(flight)];
  const auto cost_with = [&cabin = cabins_[flight]](int seats) {
    return (cabin.booked - seats) * (seats < cabin.booked ? cabin.spill_cost : cabin.seat_value);
  };
  const bool needs_crew = day_.crews_modelled() && fleet.family != planned.family;
  const bool ends_day = !day_.standing_successor(flight).valid() && fleet.aircraft.size() <= 1;
  return cost_with(fleet.seats) - cost_with(planned.seats) +
         (ends_day && fleet.type.valid() && fleet.type != planned.type ? day_.objective().positions(0, 1) : 0) +
         (needs_crew ? kCalloutShareOfOtherFamily * day_.objective().callout(flight, day_.flight(flight).arrival) : 0);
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

}  // namespace irops
