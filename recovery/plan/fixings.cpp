#include "recovery/plan/fixings.hpp"

#include <stdexcept>

#include "instances/limits.hpp"

namespace irops {
namespace {

void require_sensible(const Day& day, const Legs& flights, double confidence) {
  for (const FlightId flight : flights) {
    if (!flight.valid() || static_cast<std::size_t>(flight.index()) >= day.network().flights.size()) {
      throw std::invalid_argument("a prediction names a flight that the network lacks");
    }
  }
  if (!(confidence >= 0 && confidence <= 1)) {
    throw std::invalid_argument("the prediction for " + day.flight(flights.front()).name + " has the confidence " +
                                std::to_string(confidence) + "; give one from 0 to 1");
  }
}

bool may_be_fixed(const Day& day, FlightId flight) {
  return day.open(flight) && !day.pin(flight);
}

bool can_follow(const Day& day, FlightId first, FlightId second) {
  return first != second && day.flight(first).destination == day.flight(second).origin &&
         (day.within_longest_sit(first, second) || day.shortest_rest_connection());
}

/// Whether joining the two chains leaves one that is no circle, and has no more legs than a crew may.
bool fits_one_duty(const Day& day, const Table<FlightId, FlightId>& next, const Table<FlightId, FlightId>& previous,
                   const PredictedFollowOn& link) {
  int legs = 0;
  for (FlightId flight = link.first; flight.valid(); flight = previous[flight], ++legs) {
    if (flight == link.second) {
      return false;
    }
  }
  for (FlightId flight = link.second; flight.valid(); flight = next[flight]) {
    ++legs;
  }
  return legs <= (day.shortest_rest_connection() ? kMaxCrewLegs : day.rules().max_duty_legs);
}

}  // namespace

Fixings fix_predictions(const Day& day, Predictions predictions, double threshold) {
  for (const auto& [first, second, confidence] : predictions.follow_ons) {
    require_sensible(day, {first, second}, confidence);
  }
  for (const auto& [flight, limit, confidence] : predictions.limits) {
    require_sensible(day, {flight}, confidence);
    if (limit < Minutes{0}) {
      throw std::invalid_argument("the delay limit of " + day.flight(flight).name + " is negative; give 0 or more");
    }
  }
  std::ranges::stable_sort(predictions.follow_ons, std::greater(), &PredictedFollowOn::confidence);
  std::ranges::stable_sort(predictions.limits, std::greater(), &PredictedLimit::confidence);
  const std::size_t flights = day.network().flights.size();
  Fixings fixings{.next = Table<FlightId, FlightId>(flights),
                  .limits = Table<FlightId, std::optional<Minutes>>(flights)};
  Table<FlightId, FlightId> previous(flights);
  for (const PredictedFollowOn& each : predictions.follow_ons) {
    if (each.confidence >= threshold && !fixings.next[each.first].valid() && !previous[each.second].valid() &&
        may_be_fixed(day, each.first) && may_be_fixed(day, each.second) && can_follow(day, each.first, each.second) &&
        fits_one_duty(day, fixings.next, previous, each)) {
      fixings.next[each.first] = each.second;
      previous[each.second] = each.first;
      fixings.taken.follow_ons.push_back(each);
    }
  }
  for (const PredictedLimit& each : predictions.limits) {
    if (each.confidence >= threshold && !fixings.limits[each.flight] && may_be_fixed(day, each.flight) &&
        each.limit < day.rules().max_delay_minutes) {
      fixings.limits[each.flight] = each.limit;
      fixings.taken.limits.push_back(each);
    }
  }
  return fixings;
}

}  // namespace irops
