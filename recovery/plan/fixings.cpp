#include "recovery/plan/fixings.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

#include "rulebook/objective.hpp"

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

template <typename Prediction, typename Key>
void require_known(const std::vector<Prediction>& predictions, Key Prediction::*key, std::size_t count,
                   const std::string& what) {
  for (const Prediction& each : predictions) {
    if (!(each.*key).valid() || static_cast<std::size_t>((each.*key).index()) >= count) {
      throw std::invalid_argument("a prediction names " + what + " that the network lacks");
    }
    if (!(each.confidence >= 0 && each.confidence <= 1)) {
      throw std::invalid_argument("the prediction for " + what + " has the confidence " +
                                  std::to_string(each.confidence) + "; give one from 0 to 1");
    }
  }
}

void require_sensible(const Day& day, const Predictions& predictions) {
  for (const auto& [first, second, confidence] : predictions.follow_ons) {
    require_sensible(day, {first, second}, confidence);
  }
  for (const auto& [flight, limit, confidence] : predictions.limits) {
    require_sensible(day, {flight}, confidence);
    if (limit < Minutes{0}) {
      throw std::invalid_argument("the delay limit of " + day.flight(flight).name + " is negative; give 0 or more");
    }
  }
  for (const auto& [flight, confidence] : predictions.cancellations) {
    require_sensible(day, {flight}, confidence);
  }
  for (const auto& [flight, value] : predictions.duals) {
    require_sensible(day, {flight}, 1);
    if (!(value >= 0 && std::isfinite(value))) {
      throw std::invalid_argument("the dual value of " + day.flight(flight).name + " is " + std::to_string(value) +
                                  "; give a finite one of 0 or more");
    }
  }
  require_known(predictions.duties, &PredictedDuty::crew, day.network().crews.size(), "a crew");
  require_known(predictions.rotations, &PredictedRotation::tail, day.network().aircraft.size(), "an aircraft");
}

template <typename Prediction>
std::vector<Prediction> surest_first(std::vector<Prediction> predictions, double threshold) {
  std::erase_if(predictions, [&](const Prediction& each) { return each.confidence < threshold; });
  std::ranges::stable_sort(predictions, std::greater(), &Prediction::confidence);
  return predictions;
}

/// Marks each one that `allowed` lets through, and returns those. With none, `marks` stays empty.
template <typename Prediction, typename Key, typename Allowed>
std::vector<Prediction> mark_each(std::vector<Prediction> predictions, Key Prediction::*key, std::size_t count,
                                  const Allowed& allowed, Table<Key, bool>& marks) {
  Table<Key, bool> marked(count, false);
  std::erase_if(predictions, [&](const Prediction& each) {
    if (!allowed(each.*key) || marked[each.*key]) {
      return true;
    }
    marked[each.*key] = true;
    return false;
  });
  if (!predictions.empty()) {
    marks = std::move(marked);
  }
  return predictions;
}

void take_follow_ons(const Day& day, const std::vector<PredictedFollowOn>& follow_ons, Fixings& fixings) {
  Table<FlightId, FlightId> previous(fixings.next.size());
  for (const PredictedFollowOn& each : follow_ons) {
    if (!fixings.next[each.first].valid() && !previous[each.second].valid() && may_be_fixed(day, each.first) &&
        may_be_fixed(day, each.second) && can_follow(day, each.first, each.second) &&
        fits_one_duty(day, fixings.next, previous, each)) {
      fixings.next[each.first] = each.second;
      previous[each.second] = each.first;
      fixings.taken.follow_ons.push_back(each);
    }
  }
}

void take_limits(const Day& day, std::vector<PredictedLimit> limits, Fixings& fixings) {
  std::ranges::stable_sort(limits, {}, &PredictedLimit::limit);
  for (const PredictedLimit& each : limits) {
    if (!fixings.limits[each.flight] && may_be_fixed(day, each.flight) &&
        day.earliest(each.flight) + each.limit < day.latest(each.flight)) {
      fixings.limits[each.flight] = each.limit;
      fixings.taken.limits.push_back(each);
    }
  }
  std::ranges::stable_sort(fixings.taken.limits, std::greater(), &PredictedLimit::confidence);
}

}  // namespace

Fixings fix_predictions(const Day& day, Predictions predictions, double threshold) {
  require_sensible(day, predictions);
  const Network& network = day.network();
  const std::size_t flights = network.flights.size();
  Fixings fixings{.next = Table<FlightId, FlightId>(flights),
                  .limits = Table<FlightId, std::optional<Minutes>>(flights),
                  .cover_duals = Table<FlightId, double>(predictions.duals.empty() ? 0 : flights, 0)};
  take_follow_ons(day, surest_first(std::move(predictions.follow_ons), threshold), fixings);
  take_limits(day, surest_first(std::move(predictions.limits), threshold), fixings);
  fixings.taken.duties = mark_each(
      surest_first(std::move(predictions.duties), threshold), &PredictedDuty::crew, network.crews.size(),
      [&](CrewId crew) { return !day.disruption().absent[crew]; }, fixings.frozen);
  fixings.taken.rotations = mark_each(
      surest_first(std::move(predictions.rotations), threshold), &PredictedRotation::tail, network.aircraft.size(),
      [&](AircraftId tail) { return day.outages(tail).empty(); }, fixings.frozen_aircraft);
  fixings.taken.cancellations = mark_each(
      surest_first(std::move(predictions.cancellations), threshold), &PredictedCancellation::flight, flights,
      [&](FlightId flight) { return may_be_fixed(day, flight); }, fixings.cancelled);
  for (const auto& [flight, value] : predictions.duals) {
    fixings.cover_duals[flight] = value * day.objective().crew_rate();
  }
  return fixings;
}

void unfreeze_broken_duties(const Day& day, const Plan& plan, Fixings& fixings) {
  for (const CrewId crew : fixings.frozen.ids()) {
    fixings.frozen[crew] = fixings.frozen[crew] && plan.duties[crew] == day.network().crews[crew].flights;
  }
}

void call_out_of_uncovered_chains(const Plan& plan, Fixings& fixings) {
  Table<FlightId, FlightId>& next = fixings.next;
  const auto uncovered = [&](FlightId id) {
    return id.valid() && plan.flights[id].operated && !plan.flights[id].crew.valid();
  };
  const auto sit = [&](FlightId id) { return plan.flights[next[id]].departure - plan.flights[id].arrival; };
  Table<FlightId, bool> is_first(next.size(), true);
  for (const FlightId id : next.ids()) {
    if (uncovered(id) && next[id].valid()) {
      is_first[next[id]] = false;
    }
  }
  for (const FlightId first : next.ids()) {
    if (!is_first[first] || !uncovered(first) || !uncovered(next[first])) {
      continue;
    }
    FlightId tightest = first;
    for (FlightId id = first; uncovered(next[id]); id = next[id]) {
      tightest = sit(id) < sit(tightest) ? id : tightest;
    }
    if (fixings.called_out.empty()) {
      fixings.called_out = Table<FlightId, bool>(next.size(), false);
    }
    fixings.called_out[next[tightest]] = true;
    next[std::exchange(next[tightest], {})] = {};
  }
}

}  // namespace irops
