#include "recovery/local_search/ripple.hpp"

namespace irops {
namespace {

/// Where risk is priced, a connection with less than this to spare may be worth more.
constexpr Minutes kLongestBuffer{25};
/// A rebooked passenger typically also lands this much later.
constexpr Minutes kUsualRebookingDelay{240};

/// The flight `offset` places from `flight` in `legs`, if there is one.
FlightId neighbour(const Legs& legs, FlightId flight, int offset) {
  const auto position = std::find(legs.begin(), legs.end(), flight) - legs.begin() + offset;
  return position >= 0 && position < std::ssize(legs) ? legs[position] : FlightId{};
}

}  // namespace

void Ripple::begin(double impatience, double most_delay_cost) {
  most_delay_cost_ = most_delay_cost;
  impatience_ = impatience;
  shaken_.clear();
}

void Ripple::shake(FlightId flight) {
  if (flight.valid() && std::find(shaken_.begin(), shaken_.end(), flight) == shaken_.end()) {
    shaken_.push_back(flight);
  }
}

Time Ripple::ready(FlightId flight) const {
  const Timetable& timetable = draft_.timetable();
  const RotationState aircraft(day_, timetable, timetable[flight].tail, draft_.previous_on_aircraft(flight));
  return std::max(day_.earliest(flight), aircraft.ready());
}

void Ripple::add_connection(Connection connection, const Risk& risk, double loss, Time ready) {
  if (connection.ready > ready) {
    connections_.push_back(connection);
  }
  for (const auto& [buffer, chance] : risk.steps) {
    if (buffer > Minutes{0} && connection.ready + buffer > ready) {
      connections_.push_back({connection.ready + buffer, chance * loss});
    }
  }
}

Time Ripple::worth_waiting_until(FlightId flight, Time ready) {
  const Timetable& timetable = draft_.timetable();
  const Objective& objective = day_.objective();
  const bool robust = day_.steering().prices_risk();
  connections_.clear();
  for (const CrewId crew : draft_.crews_aboard(flight)) {
    const FlightId previous = neighbour(draft_.duty(crew), flight, -1);
    if (previous.valid() && !timetable[previous].operated) {
      continue;
    }
    const bool stays = previous.valid() && draft_.next_on_aircraft(previous) == flight;
    const Time time = previous.valid()
                          ? timetable[previous].arrival + day_.crew_connection(crew, previous, flight, stays)
                          : day_.briefed(crew, flight);
    const bool at_risk = robust && previous.valid() && !stays;
    if (time > ready || at_risk) {
      add_connection({time, 2 * draft_.repair_share() * objective.callout(flight, day_.flight(flight).arrival)},
                     at_risk ? risk_of_missing(day_, previous, timetable[previous].departure, flight) : Risk{},
                     at_risk ? objective.loss_from_late_crew(previous, flight) : 0, ready);
    }
  }
  const double missing = day_.problem() == Problem::crew
                             ? objective.broken_itinerary()
                             : objective.rebooking() + objective.passenger_delay()(kUsualRebookingDelay);
  for (const auto& [itinerary, previous] : day_.connections_to(flight)) {
    const Time time = timetable[previous].arrival + day_.passenger_connection();
    if ((time > ready || (robust && time + kLongestBuffer > ready)) && timetable[previous].operated &&
        (draft_.passengers().works(itinerary) || !draft_.committed()[flight].operated)) {
      const int passengers = day_.network().itineraries[itinerary].passengers;
      add_connection({time, missing * passengers}, objective.passenger_risk(timetable, previous, flight),
                     objective.broken_itinerary() * passengers, ready);
    }
  }
  if (const Time undecided = day_.undecided_departure(flight, ready); undecided > ready) {
    connections_.push_back({undecided, 0});
  }
  std::sort(connections_.begin(), connections_.end(),
            [](const Connection& left, const Connection& right) { return left.ready < right.ready; });
  const double rate = impatience_ * (draft_.passengers().aboard(flight) * objective.passenger_delay().rate() +
                                     objective.crew_rate() / 2);
  Time best = ready;
  double best_gain = -objective.hold(flight, ready, ready);
  double saved = 0;
  for (const Connection& connection : connections_) {
    saved += connection.cost;
    const double gain = saved - objective.hold(flight, connection.ready, ready) -
                        rate * (day_.arrival(flight, connection.ready) - day_.arrival(flight, ready)).count();
    if (gain > best_gain && connection.ready <= draft_.latest(flight)) {
      best_gain = gain;
      best = connection.ready;
    }
  }
  return best;
}

bool Ripple::force(FlightId flight, Time not_before, std::optional<Minutes> gained) {
  if (day_.has_left(flight)) {
    return not_before <= day_.earliest(flight);
  }
  const FlightPlan old = draft_.timetable()[flight];
  const Minutes old_gain = old.operated ? day_.arrival(flight, old.departure) - old.arrival : Minutes{0};
  Time departure = std::max(not_before, ready(flight));
  const auto arrival_with = [&](Minutes gain) {
    return std::max(day_.flight(flight).arrival, day_.arrival(flight, departure) - gain);
  };
  if (old.operated && departure == old.departure && !gained &&
      RotationState::in_service(day_, old.tail, departure, old.arrival)) {
    return true;
  }
  draft_.lift(flight);
  Time arrival = arrival_with(gained.value_or(old_gain));
  while (!RotationState::in_service(day_, old.tail, departure, arrival) ||
         !draft_.capacity().fits(flight, departure, arrival)) {
    departure = draft_.capacity().first_fit(flight, RotationState(day_, old.tail).earliest(day_, flight, departure));
    arrival = arrival_with(Minutes{0});
  }
  if (departure > draft_.latest(flight)) {
    return false;
  }
  draft_.place(flight, departure, arrival);
  if (!old.operated || arrival != old.arrival || departure != old.departure) {
    shake(draft_.next_on_aircraft(flight));
    shake_dependants(flight, old.operated || draft_.committed()[flight].operated ? old.arrival : kDistantPast);
  }
  return true;
}

void Ripple::shake_dependants(FlightId flight, Time old_arrival) {
  const Timetable& timetable = draft_.timetable();
  const Minutes buffer = day_.steering().prices_risk() ? kLongestBuffer : Minutes{0};
  // A flight is concerned if the connection to it has just broken, or if it was held for that connection.
  const auto review = [&](FlightId next, Minutes connection) {
    const Time departure = timetable[next].departure;
    if (timetable[next].operated && departure >= old_arrival + connection &&
        (departure <= old_arrival + connection + buffer ||
         departure < timetable[flight].arrival + connection + buffer)) {
      shake(next);
    }
  };
  for (const CrewId crew : draft_.crews_aboard(flight)) {
    if (const FlightId next = neighbour(draft_.duty(crew), flight, 1); next.valid()) {
      review(next, day_.crew_connection(crew, flight, next, draft_.next_on_aircraft(flight) == next));
    }
  }
  for (const auto& [itinerary, next] : day_.connections_from(flight)) {
    review(next, day_.passenger_connection());
  }
}

bool Ripple::settle() {
  for (int retimings = 0; !shaken_.empty(); ++retimings) {
    const auto first = std::min_element(shaken_.begin(), shaken_.end(), [&](FlightId left, FlightId right) {
      return draft_.timetable()[left].departure < draft_.timetable()[right].departure;
    });
    const FlightId flight = *first;
    shaken_.erase(first);
    if (retimings == most_retimings_ || !force(flight, worth_waiting_until(flight, ready(flight))) ||
        (retimings > 0 && draft_.added_delay_cost() > most_delay_cost_)) {
      return false;
    }
  }
  return true;
}

}  // namespace irops
