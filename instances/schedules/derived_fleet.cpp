#include "instances/schedules/derived_fleet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "instances/schedules/airliners.hpp"
#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace {

Legs in_order_of_departure(const Network& network) {
  Legs flights;
  for (const FlightId flight : network.flights.ids()) {
    flights.push_back(flight);
  }
  std::stable_sort(flights.begin(), flights.end(), [&](FlightId left, FlightId right) {
    return network.flights[left].departure < network.flights[right].departure;
  });
  return flights;
}

/// Goes through the flights in order. One with no tail takes the aircraft whose onward flight it is, or else the one of
/// its type that has waited longest, or else a new one.
class TailAssigner {
 public:
  TailAssigner(Network& network, const Table<FlightId, Equipment>& equipment)
      : network_(network), equipment_(equipment), promised_(network.flights.size()) {
    for (const Equipment& each : equipment) {
      tails_.emplace(each.tail, AircraftId());
    }
  }

  /// Returns how many aircraft were made up.
  std::size_t assign() && {
    for (const FlightId id : in_order_of_departure(network_)) {
      const std::string& name = equipment_[id].tail;
      if (name.empty()) {
        network_.flights[id].tail = promised_[id].valid() ? promised_[id] : take_aircraft(id);
        park(id);
      } else {
        AircraftId& tail = tails_[name];
        tail = tail.valid() ? tail : add_aircraft(name);
        network_.flights[id].tail = tail;
      }
    }
    return made_up_;
  }

 private:
  /// An airport, an airline and a type.
  using Pool = std::tuple<AirportId, std::string_view, std::string_view>;

  [[nodiscard]] Pool pool(FlightId flight, AirportId airport) const {
    return {airport, equipment_[flight].airline, equipment_[flight].type};
  }

  AircraftId take_aircraft(FlightId id) {
    const Flight& flight = network_.flights[id];
    auto& waiting = parked_[pool(id, flight.origin)];
    if (!waiting.empty() && waiting.begin()->first <= flight.departure) {
      return waiting.extract(waiting.begin()).value().second;
    }
    ++made_up_;
    std::string name;
    do {
      name = fmt::format("{}T{:03}", kMadeUp, ++last_number_);
    } while (tails_.contains(name));
    return add_aircraft(name);
  }

  void park(FlightId id) {
    const Flight& flight = network_.flights[id];
    const Time ready = flight.arrival + network_.turn(flight.destination);
    const FlightId onward = equipment_[id].onward;
    if (onward.valid() && !promised_[onward].valid() && equipment_[onward].tail.empty() &&
        network_.flights[onward].departure >= ready &&
        pool(onward, network_.flights[onward].origin) == pool(id, flight.destination)) {
      promised_[onward] = flight.tail;
    } else {
      parked_[pool(id, flight.destination)].emplace(ready, flight.tail);
    }
  }

  AircraftId add_aircraft(const std::string& name) {
    Aircraft aircraft;
    aircraft.name = name;
    return network_.aircraft.add(std::move(aircraft));
  }

  Network& network_;
  const Table<FlightId, Equipment>& equipment_;
  std::map<std::string, AircraftId> tails_;
  Table<FlightId, AircraftId> promised_;
  std::map<Pool, std::set<std::pair<Time, AircraftId>>> parked_;
  std::size_t made_up_ = 0;
  std::size_t last_number_ = 0;
};

template <typename Key>
Key id_of_name(const std::string& name, std::map<std::string, Key>& ids, Table<Key, std::string>& names) {
  const auto [entry, is_new] = ids.emplace(name, Key(names.size()));
  return is_new ? names.add(name) : entry->second;
}

std::vector<std::string> derive_types(Network& network, const Table<FlightId, Equipment>& equipment) {
  std::map<std::string, FamilyId> families;
  std::map<std::string, AircraftTypeId> types;
  std::set<std::string> usual_seats;
  std::vector<std::string> of_two_types;
  const Table<AircraftId, Legs> rotations = planned_rotations(network);
  for (const AircraftId tail : rotations.ids()) {
    Aircraft& aircraft = network.aircraft[tail];
    std::string type;
    std::optional<int> seats;
    bool has_two_types = false;
    for (const FlightId flight : rotations[tail]) {
      type = type.empty() ? equipment[flight].type : type;
      has_two_types = has_two_types || (!equipment[flight].type.empty() && equipment[flight].type != type);
      seats = std::max(seats, equipment[flight].seats);
    }
    if (has_two_types) {
      of_two_types.push_back(aircraft.name);
    }
    type = type.empty() ? std::string(kMadeUp) + "type" : type;
    const std::optional<Airliner> airliner = airliner_of_type(type);
    aircraft.family = id_of_name(airliner ? std::string(airliner->family) : type, families, network.families);
    aircraft.type = id_of_name(type, types, network.types);
    aircraft.seats = seats.value_or(airliner ? airliner->seats : kDefaultSeats);
    aircraft.hourly_cost = made_up_hourly_cost(aircraft.seats);
    if (!seats) {
      usual_seats.insert(fmt::format("{} for {}", aircraft.seats, type));
    }
  }
  std::vector<std::string> notes;
  if (!usual_seats.empty()) {
    notes.push_back("seats are assumed to be " + name_list({usual_seats.begin(), usual_seats.end()}));
  }
  if (!of_two_types.empty()) {
    notes.push_back("a tail that is given two types has the first: " + name_list(of_two_types));
  }
  return notes;
}

}  // namespace

std::optional<std::string> fit_turn_to_schedule(Network& network, const Table<FlightId, Equipment>& equipment) {
  constexpr Minutes kLeastBelieved{10};
  Minutes shortest = network.rules.turn_minutes;
  const auto consider = [&](FlightId first, FlightId second) {
    if (first.valid() && second.valid() && network.flights[first].destination == network.flights[second].origin) {
      const Minutes turn = network.flights[second].departure - network.flights[first].arrival;
      shortest = turn >= kLeastBelieved ? std::min(shortest, turn) : shortest;
    }
  };
  std::map<std::string_view, FlightId> latest;
  for (const FlightId flight : in_order_of_departure(network)) {
    consider(flight, equipment[flight].onward);
    if (!equipment[flight].tail.empty()) {
      consider(std::exchange(latest[equipment[flight].tail], flight), flight);
    }
  }
  if (shortest == network.rules.turn_minutes) {
    return std::nullopt;
  }
  network.rules.turn_minutes = shortest;
  network.rules.crew_connection_minutes = shortest;
  return fmt::format("a turn is assumed to take {} minutes, the shortest in the schedule", shortest.count());
}

std::vector<std::string> derive_aircraft(Network& network, const Table<FlightId, Equipment>& equipment) {
  const std::size_t made_up = TailAssigner(network, equipment).assign();
  std::vector<std::string> notes = derive_types(network, equipment);
  derive_availability(network);
  if (made_up > 0) {
    const auto without_tail = std::ranges::count_if(equipment, [](const Equipment& each) { return each.tail.empty(); });
    notes.insert(notes.begin(),
                 fmt::format("rotations are made up for {} with no tail, on {} aircraft named from {}T001",
                             count_of(static_cast<std::size_t>(without_tail), "flight"), made_up, kMadeUp));
  }
  notes.emplace_back(
      "each aircraft is assumed to be ready an hour before its first flight, and due where its last one lands by the "
      "next morning, with no maintenance and a made-up hourly cost");
  return notes;
}

void derive_availability(Network& network) {
  constexpr Minutes kReadyEarly{60};
  constexpr Minutes kLeastSlack{240};
  constexpr Minutes kNextMorning{5 * 60};
  const Table<AircraftId, Legs> rotations = planned_rotations(network);
  for (const AircraftId tail : rotations.ids()) {
    const Flight& first = network.flights[rotations[tail].front()];
    const Flight& last = network.flights[rotations[tail].back()];
    const TimeZone zone = TimeZone::find(network.airports[last.destination].time_zone).value_or(TimeZone("Etc/UTC"));
    const LocalTime morning = midnight(date_of(zone.to_local(last.departure) - kNextMorning)) + kDay + kNextMorning;
    Aircraft& aircraft = network.aircraft[tail];
    aircraft.start_airport = first.origin;
    aircraft.available_from = first.departure - kReadyEarly;
    aircraft.end_airport = last.destination;
    aircraft.due_by = std::max(last.arrival + kLeastSlack, zone.to_utc(morning).first);
  }
}

}  // namespace irops
