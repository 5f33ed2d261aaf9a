#include <algorithm>
#include <map>
#include <span>

#include "instances/checker/audit.hpp"
#include "instances/features.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

double passenger_delay_charge(const Rules& rules, const Itinerary& itinerary, std::int64_t passengers, Minutes delay) {
  return static_cast<double>(passengers) * in_hours(delay) *
         itinerary.delay_cost_per_hour.value_or(rules.passenger_delay_cost_per_hour);
}

double broken_itinerary_charge(const Rules& rules, const Itinerary& itinerary) {
  return itinerary.passengers * rules.broken_itinerary_share * rules.stranded_passenger_cost;
}

/// Passengers in each cabin of each flight.
class Loads {
 public:
  explicit Loads(std::size_t flight_count) : passengers_(flight_count), last_trip_(flight_count) {}

  /// Of an itinerary or a move. A flight that a trip lists twice seats its passengers once.
  template <typename Trip>
  void board(const Trip& trip, std::int64_t passengers) {
    ++trips_;
    for (std::size_t leg = 0; leg < trip.flights.size(); ++leg) {
      const FlightId flight = trip.flights[leg];
      passengers_[flight][trip.cabin(leg)] += std::exchange(last_trip_[flight], trips_) == trips_ ? 0 : passengers;
    }
  }

  [[nodiscard]] const ByCabin<std::int64_t>& operator[](FlightId flight) const { return passengers_[flight]; }

 private:
  Table<FlightId, ByCabin<std::int64_t>> passengers_;
  Table<FlightId, std::size_t> last_trip_;
  std::size_t trips_ = 0;
};

/// A vehicle's cabins are all one.
std::int64_t excess_in(const Audit& audit, const Loads& loads, FlightId flight, Cabin cabin) {
  const Aircraft& aircraft = audit.network().aircraft[audit.flown(flight).tail];
  const auto& [economy, business, first] = loads[flight].values;
  return aircraft.surface ? economy + business + first - aircraft.seats
                          : loads[flight][cabin] - aircraft.layout().in(cabin);
}

Minutes lateness_of(const Audit& audit, const Itinerary& itinerary, const Legs& legs) {
  return audit.flown(legs.back()).arrival - audit.scheduled(itinerary.flights.back()).arrival;
}

bool is_too_late(const Audit& audit, const Itinerary& itinerary, const Legs& legs) {
  return itinerary.max_late && lateness_of(audit, itinerary, legs) > *itinerary.max_late &&
         !audit.has_boarded(legs.front());
}

template <typename Trip>
void carry(Audit& audit, Loads& aboard, const Itinerary& itinerary, const Trip& trip, std::int64_t passengers) {
  aboard.board(trip, passengers);
  const Minutes delay = std::max(Minutes{0}, lateness_of(audit, itinerary, trip.flights));
  audit.charge(CostPart::passenger_delay, passenger_delay_charge(audit.rules(), itinerary, passengers, delay));
  for (const DelayStep& step : audit.network().delay_steps) {
    if (delay > step.over && step.scale == itinerary.delay_scale) {
      audit.charge(CostPart::delay_compensation, static_cast<double>(passengers) * step.cost);
    }
  }
}

/// The haul of each route that has one.
using Hauls = std::map<std::pair<AirportId, AirportId>, std::string_view>;

void charge_downgrades(Audit& audit, const Hauls& hauls, const Itinerary& itinerary, const Move& move) {
  const Cabin booked = itinerary.cabins.empty() ? Cabin::economy : std::ranges::max(itinerary.cabins);
  for (std::size_t leg = 0; leg < move.flights.size(); ++leg) {
    const auto own = std::ranges::find(itinerary.flights, move.flights[leg]);
    if (move.cabin(leg) >= booked ||
        (own != itinerary.flights.end() && itinerary.cabin(own - itinerary.flights.begin()) == move.cabin(leg))) {
      continue;
    }
    const Flight& flight = audit.scheduled(move.flights[leg]);
    const auto route = hauls.find({flight.origin, flight.destination});
    std::optional<double> cost;
    for (const Downgrade& step : audit.network().downgrades) {
      if (step.booked == booked && step.flown == move.cabin(leg) &&
          (step.haul.empty() ? !cost : route != hauls.end() && step.haul == route->second)) {
        cost = step.cost;
      }
    }
    audit.charge(CostPart::downgrades, move.passengers * cost.value_or(0));
  }
}

/// Passengers have taken their booked flights as far as those left before the recovery window, and no others.
void audit_trip_under_way(Audit& audit, const Itinerary& itinerary, const Move& move, Time opens) {
  Legs taken;
  for (const FlightId flight : itinerary.flights) {
    taken.push_back(flight);
    if (!audit.trip_works(taken) || audit.flown(flight).departure >= opens) {
      taken.pop_back();
      break;
    }
  }
  const Legs& legs = move.flights.empty() ? move.flown : move.flights;
  bool kept = legs.size() >= taken.size();
  for (std::size_t leg = 0; leg < legs.size() && kept; ++leg) {
    kept = leg < taken.size()
               ? legs[leg] == taken[leg] && (move.flights.empty() || move.cabin(leg) == itinerary.cabin(leg))
               : audit.flown(legs[leg]).departure >= opens;
  }
  if (!kept) {
    audit.violation("trip_under_way", "{} has passengers whose flights before {} are not those that they took",
                    itinerary.name, format_time(opens));
  }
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
      departure < first_booked.departure && !audit.has_boarded(legs.front())) {
    audit.violation("trip_early", "{} is rebooked to leave at {}, before its booked departure at {}", itinerary.name,
                    format_time(departure), format_time(first_booked.departure));
  }
  if (is_too_late(audit, itinerary, legs)) {
    audit.violation("trip_late", "{} is rebooked to land {} minutes late, where {} are allowed", itinerary.name,
                    lateness_of(audit, itinerary, legs).count(), itinerary.max_late.value_or(Minutes{0}).count());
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

void audit_move(Audit& audit, const Hauls& hauls, Loads& aboard, const Move& move) {
  const Itinerary& itinerary = audit.network().itineraries[move.itinerary];
  if (move.passengers <= 0) {
    audit.violation("empty_move", "a move of {} has {} passengers", itinerary.name, move.passengers);
  }
  if (audit.network().window) {
    audit_trip_under_way(audit, itinerary, move, audit.network().window->from);
  }
  if (move.flights.empty()) {
    audit_whereabouts(audit, itinerary, move.flown);
    const double at_origin = itinerary.stranded_cost.value_or(audit.rules().stranded_passenger_cost);
    audit.charge(CostPart::stranded_passengers,
                 move.passengers * (move.flown.empty() ? at_origin : itinerary.abandoned_cost.value_or(at_origin)));
    audit.charge(CostPart::refunds, move.passengers * itinerary.fare);
  } else if (!audit.trip_works(move.flights)) {
    audit.violation("trip_connection",
                    "{} is rebooked on a trip from {} with a cancelled flight or a missed connection", itinerary.name,
                    audit.scheduled(move.flights.front()).name);
  } else {
    audit_new_trip(audit, itinerary, move.flights);
    carry(audit, aboard, itinerary, move, move.passengers);
    charge_downgrades(audit, hauls, itinerary, move);
    audit.charge(CostPart::rebooking, move.passengers * audit.rules().rebooked_passenger_cost);
  }
}

/// Whether the passengers parted from their booking at a flight that has left, and so cannot go back to it.
bool parted_in_the_past(const Audit& audit, const Move& move) {
  const Legs& booked = audit.network().itineraries[move.itinerary].flights;
  const Legs& legs = move.flights.empty() ? move.flown : move.flights;
  const auto [missed, taken] = std::ranges::mismatch(booked, legs);
  return (missed != booked.end() && audit.has_boarded(*missed)) || (taken != legs.end() && audit.has_boarded(*taken));
}

/// `bumped` of those who are `moved` could have stayed.
void audit_bumping(Audit& audit, const Loads& booked, const Itinerary& itinerary, std::int64_t moved,
                   std::int64_t bumped) {
  std::int64_t excess = 0;
  for (std::size_t leg = 0; leg < itinerary.flights.size(); ++leg) {
    excess = std::max(excess, excess_in(audit, booked, itinerary.flights[leg], itinerary.cabin(leg)));
  }
  if (moved > itinerary.passengers) {
    audit.violation("passenger_count", "{} moves {} passengers, but has {}", itinerary.name, moved,
                    itinerary.passengers);
  }
  if (bumped > excess && !audit.rules().bumping) {
    audit.violation("passenger_bumped", "{} still works, but {} of its passengers move where {} lack a seat",
                    itinerary.name, bumped, excess);
  }
}

/// On a detailed day, it is too late to take anyone off a flight that has boarded.
void audit_seats(Audit& audit, const Loads& aboard, FlightId flight, bool detailed) {
  const Aircraft& aircraft = audit.network().aircraft[audit.flown(flight).tail];
  const std::string& name = audit.scheduled(flight).name;
  const bool past = detailed && audit.has_boarded(flight);
  const bool one_cabin = aircraft.business_seats + aircraft.first_seats == 0;
  for (const Cabin cabin : std::span(kCabins).first(aircraft.surface ? 1 : kCabins.size())) {
    if (const std::int64_t excess = excess_in(audit, aboard, flight, cabin); excess > 0) {
      const int seats = aircraft.surface ? aircraft.seats : aircraft.layout().in(cabin);
      audit.breach(past, "seats", "{} carries {} passengers on {} seats{}", name, seats + excess, seats,
                   one_cabin && cabin == Cabin::economy ? "" : fmt::format(" in {}", cabin_name(cabin)));
    }
  }
  const auto& [economy, business, first] = aboard[flight].values;
  if (audit.scheduled(flight).added && !audit.rules().extra_flights && economy + business + first > 0) {
    audit.violation("added_flight", "{} carries passengers, and the rules allow no extra flights", name);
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
      audit.charge(CostPart::passenger_delay,
                   passenger_delay_charge(audit.rules(), itinerary, itinerary.passengers, delay));
    } else {
      audit.charge(CostPart::broken_itineraries, broken_itinerary_charge(audit.rules(), itinerary));
    }
  }
}

void audit_passenger_moves(Audit& audit) {
  const Network& network = audit.network();
  const bool detailed = is_detailed(Problem::integrated, network);
  Loads booked(network.flights.size());
  Table<ItineraryId, bool> works;
  for (const Itinerary& itinerary : network.itineraries) {
    if (works[works.add(audit.trip_works(itinerary.flights) && !is_too_late(audit, itinerary, itinerary.flights))]) {
      booked.board(itinerary, itinerary.passengers);
    }
  }
  Hauls hauls;
  for (const Route& route : network.routes) {
    hauls.emplace(std::pair(route.origin, route.destination), route.haul);
  }
  Loads aboard(network.flights.size());
  Table<ItineraryId, std::int64_t> moved(network.itineraries.size());
  Table<ItineraryId, std::int64_t> bumped(network.itineraries.size());
  for (const Move& move : audit.plan().moves) {
    moved[move.itinerary] += move.passengers;
    bumped[move.itinerary] += detailed && parted_in_the_past(audit, move) ? 0 : move.passengers;
    audit_move(audit, hauls, aboard, move);
  }
  for (const ItineraryId id : network.itineraries.ids()) {
    const Itinerary& itinerary = network.itineraries[id];
    if (works[id]) {
      audit_bumping(audit, booked, itinerary, moved[id], bumped[id]);
      carry(audit, aboard, itinerary, itinerary, itinerary.passengers - moved[id]);
    } else if (moved[id] != itinerary.passengers) {
      audit.violation("passenger_count", "{} is broken, but {} of its {} passengers are rebooked or stranded",
                      itinerary.name, moved[id], itinerary.passengers);
    }
  }
  for (const FlightId flight : network.flights.ids()) {
    if (audit.flown(flight).operated) {
      audit_seats(audit, aboard, flight, detailed);
    }
  }
}

double estimated_passenger_cost(const Audit& audit) {
  double total = 0;
  for (const Itinerary& itinerary : audit.network().itineraries) {
    if (const FlightId last = itinerary.flights.back(); audit.flown(last).operated) {
      total += passenger_delay_charge(audit.rules(), itinerary, itinerary.passengers, audit.arrival_delay(last));
    }
    if (!audit.trip_works(itinerary.flights)) {
      total += broken_itinerary_charge(audit.rules(), itinerary);
    }
  }
  return total;
}

}  // namespace irops
