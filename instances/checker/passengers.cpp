#include <algorithm>

#include "instances/checker/audit.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

double passenger_delay_charge(const Rules& rules, std::int64_t passengers, Minutes delay) {
  return static_cast<double>(passengers) * in_hours(delay) * rules.passenger_delay_cost_per_hour;
}

double broken_itinerary_charge(const Rules& rules, const Itinerary& itinerary) {
  return itinerary.passengers * rules.broken_itinerary_share * rules.stranded_passenger_cost;
}

/// Passengers on each flight.
class Loads {
 public:
  explicit Loads(std::size_t flight_count) : passengers_(flight_count), last_trip_(flight_count) {}

  /// A flight that a trip lists twice seats its passengers once.
  void board(const Legs& legs, std::int64_t passengers) {
    ++trips_;
    for (const FlightId flight : legs) {
      passengers_[flight] += std::exchange(last_trip_[flight], trips_) == trips_ ? 0 : passengers;
    }
  }

  [[nodiscard]] std::int64_t operator[](FlightId flight) const { return passengers_[flight]; }

 private:
  Table<FlightId, std::int64_t> passengers_;
  Table<FlightId, std::size_t> last_trip_;
  std::size_t trips_ = 0;
};

int seats_on(const Audit& audit, FlightId flight) {
  return audit.network().aircraft[audit.flown(flight).tail].seats;
}

void carry(Audit& audit, Loads& aboard, const Itinerary& itinerary, const Legs& legs, std::int64_t passengers) {
  aboard.board(legs, passengers);
  const Minutes delay = audit.flown(legs.back()).arrival - audit.scheduled(itinerary.flights.back()).arrival;
  audit.charge(CostPart::passenger_delay,
               passenger_delay_charge(audit.rules(), passengers, std::max(Minutes{0}, delay)));
}

void audit_new_trip(Audit& audit, const Itinerary& itinerary, const Legs& legs) {
  const Flight& first_booked = audit.scheduled(itinerary.flights.front());
  const AirportId destination = audit.scheduled(itinerary.flights.back()).destination;
  if (audit.scheduled(legs.front()).origin != first_booked.origin ||
      audit.scheduled(legs.back()).destination != destination) {
    audit.violation("trip_route", "{} is rebooked on a trip that does not go from {} to {}", itinerary.name,
                    audit.code(first_booked.origin), audit.code(destination));
  }
  if (const Time departure = audit.flown(legs.front()).departure;
      departure < first_booked.departure && !audit.has_left(legs.front())) {
    audit.violation("trip_early", "{} is rebooked to leave at {}, before its booked departure at {}", itinerary.name,
                    format_time(departure), format_time(first_booked.departure));
  }
  if (std::ssize(legs) > audit.rules().max_itinerary_legs) {
    audit.violation("trip_legs", "{} is rebooked on {} legs, where {} are allowed", itinerary.name, legs.size(),
                    audit.rules().max_itinerary_legs);
  }
}

/// Stranded passengers who have set out did so from their origin, on flights that connect.
void audit_whereabouts(Audit& audit, const Itinerary& itinerary, const Legs& flown) {
  if (!flown.empty() && (!audit.trip_works(flown) ||
                         audit.scheduled(flown.front()).origin != audit.scheduled(itinerary.flights.front()).origin)) {
    audit.violation("trip_connection", "{} has passengers who are stranded after {}, which they cannot have reached",
                    itinerary.name, audit.scheduled(flown.back()).name);
  }
}

void audit_move(Audit& audit, Loads& aboard, const Move& move) {
  const Itinerary& itinerary = audit.network().itineraries[move.itinerary];
  if (move.passengers <= 0) {
    audit.violation("empty_move", "a move of {} has {} passengers", itinerary.name, move.passengers);
  }
  if (move.flights.empty()) {
    audit_whereabouts(audit, itinerary, move.flown);
    audit.charge(CostPart::stranded_passengers, move.passengers * audit.rules().stranded_passenger_cost);
  } else if (!audit.trip_works(move.flights)) {
    audit.violation("trip_connection",
                    "{} is rebooked on a trip from {} with a cancelled flight or a missed connection", itinerary.name,
                    audit.scheduled(move.flights.front()).name);
  } else {
    audit_new_trip(audit, itinerary, move.flights);
    carry(audit, aboard, itinerary, move.flights, move.passengers);
    audit.charge(CostPart::rebooking, move.passengers * audit.rules().rebooked_passenger_cost);
  }
}

void audit_bumping(Audit& audit, const Loads& booked, const Itinerary& itinerary, std::int64_t moved) {
  std::int64_t excess = 0;
  for (const FlightId flight : itinerary.flights) {
    excess = std::max(excess, booked[flight] - seats_on(audit, flight));
  }
  if (moved > itinerary.passengers) {
    audit.violation("passenger_count", "{} moves {} passengers, but has {}", itinerary.name, moved,
                    itinerary.passengers);
  }
  if (moved > excess) {
    audit.violation("passenger_bumped", "{} still works, but {} of its passengers move where {} lack a seat",
                    itinerary.name, moved, excess);
  }
}

}  // namespace

void audit_booked_itineraries(Audit& audit) {
  const auto is_cancelled = [&](FlightId flight) { return audit.disruption().flights[flight].cancelled; };
  for (const Itinerary& itinerary : audit.network().itineraries) {
    if (std::ranges::any_of(itinerary.flights, is_cancelled)) {
      continue;
    }
    if (audit.trip_works(itinerary.flights)) {
      const Minutes delay = audit.arrival_delay(itinerary.flights.back());
      audit.charge(CostPart::passenger_delay, passenger_delay_charge(audit.rules(), itinerary.passengers, delay));
    } else {
      audit.charge(CostPart::broken_itineraries, broken_itinerary_charge(audit.rules(), itinerary));
    }
  }
}

void audit_passenger_moves(Audit& audit) {
  const Network& network = audit.network();
  Loads booked(network.flights.size());
  Table<ItineraryId, bool> works;
  for (const Itinerary& itinerary : network.itineraries) {
    if (works[works.add(audit.trip_works(itinerary.flights))]) {
      booked.board(itinerary.flights, itinerary.passengers);
    }
  }
  Loads aboard(network.flights.size());
  Table<ItineraryId, std::int64_t> moved(network.itineraries.size());
  for (const Move& move : audit.plan().moves) {
    moved[move.itinerary] += move.passengers;
    audit_move(audit, aboard, move);
  }
  for (const ItineraryId id : network.itineraries.ids()) {
    const Itinerary& itinerary = network.itineraries[id];
    if (works[id]) {
      audit_bumping(audit, booked, itinerary, moved[id]);
      carry(audit, aboard, itinerary, itinerary.flights, itinerary.passengers - moved[id]);
    } else if (moved[id] != itinerary.passengers) {
      audit.violation("passenger_count", "{} is broken, but {} of its {} passengers are rebooked or stranded",
                      itinerary.name, moved[id], itinerary.passengers);
    }
  }
  for (const FlightId flight : network.flights.ids()) {
    if (audit.flown(flight).operated && aboard[flight] > seats_on(audit, flight)) {
      audit.violation("seats", "{} carries {} passengers on {} seats", audit.scheduled(flight).name, aboard[flight],
                      seats_on(audit, flight));
    }
  }
}

double estimated_passenger_cost(const Audit& audit) {
  double total = 0;
  for (const Itinerary& itinerary : audit.network().itineraries) {
    if (const FlightId last = itinerary.flights.back(); audit.flown(last).operated) {
      total += passenger_delay_charge(audit.rules(), itinerary.passengers, audit.arrival_delay(last));
    }
    if (!audit.trip_works(itinerary.flights)) {
      total += broken_itinerary_charge(audit.rules(), itinerary);
    }
  }
  return total;
}

}  // namespace irops
