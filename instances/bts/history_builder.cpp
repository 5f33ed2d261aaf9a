#include <algorithm>
#include <charconv>
#include <map>
#include <numeric>
#include <tuple>

#include "instances/bts/airport_zones.hpp"
#include "instances/bts/capacities.hpp"
#include "instances/bts/import.hpp"
#include "instances/tables/archive.hpp"

namespace irops::bts {
namespace {

/// Thesis 2.2.2: each flight's arrival delay, less what its aircraft brought in from the flight it really flew before.
/// Of a diverted flight that has no arrival, only the departure delay is known.
std::vector<Minutes> independent_delays(const std::vector<Operation>& operations,
                                        const Table<StationId, Minutes>& turns) {
  std::vector<std::size_t> order(operations.size());
  std::iota(order.begin(), order.end(), 0);
  const auto left_at = [&](std::size_t index) {
    return operations[index].departure + operations[index].departure_delay;
  };
  std::ranges::stable_sort(order, {}, left_at);

  std::vector<Minutes> delays(operations.size());
  NameMap<const Operation*> latest;
  for (const std::size_t index : order) {
    const Operation& flight = operations[index];
    if (flight.cancelled) {
      continue;
    }
    delays[index] = flight.arrival_delay.value_or(flight.departure_delay);
    const Operation* before = flight.tail.empty() ? nullptr : std::exchange(latest[flight.tail], &flight);
    if (before != nullptr && before->destination == flight.origin && before->arrival_delay) {
      // An aircraft that landed after this flight left was not the one that flew it, whatever the file says.
      if (const Time landed = before->arrival + *before->arrival_delay; landed <= left_at(index)) {
        delays[index] -= std::max(Minutes{0}, landed + turns[flight.origin] - flight.departure);
      }
    }
  }
  return delays;
}

/// Finds each flight of the network a twin on another day. Timetables shift and numbers change, so a twin is on the
/// same route: with the same number and a nearby time if there is one, or else at nearly the same time.
class Matcher {
 public:
  Matcher(const Network& network, const Table<AirportId, StationId>& stations, const std::string& prefix)
      : flight_count_(network.flights.size()) {
    std::map<Date, int> flights_by_date;
    for (const FlightId id : network.flights.ids()) {
      const Flight& flight = network.flights[id];
      const LocalTime local = TimeZone(network.airports[flight.origin].time_zone).to_local(flight.departure);
      routes_[{stations[flight.origin], stations[flight.destination]}].push_back(
          {id, number_in(flight.name, prefix), local});
      if (const int count = ++flights_by_date[date_of(local)]; count > flights_by_date[network_date_]) {
        network_date_ = date_of(local);
      }
    }
  }

  /// The local date of most of its flights.
  [[nodiscard]] Date network_date() const { return network_date_; }

  /// Positions in `day`. No real flight is the twin of two.
  [[nodiscard]] Table<FlightId, std::optional<std::size_t>> match(std::span<const Operation> day) const {
    constexpr Minutes kFarthestWithNumber{240};
    constexpr Minutes kFarthestWithoutNumber{90};
    std::vector<std::tuple<bool, Minutes, FlightId, std::size_t>> pairs;
    for (std::size_t index = 0; index < day.size(); ++index) {
      const Operation& real = day[index];
      const auto route = routes_.find({real.origin, real.destination});
      if (route == routes_.end()) {
        continue;
      }
      const LocalTime departure = real.local_departure - midnight(real.date) + midnight(network_date_);
      for (const Planned& planned : route->second) {
        const Minutes apart = std::chrono::abs(departure - planned.departure);
        const bool renumbered = planned.number != real.number;
        if (apart <= (renumbered ? kFarthestWithoutNumber : kFarthestWithNumber)) {
          pairs.emplace_back(renumbered, apart, planned.flight, index);
        }
      }
    }
    std::ranges::sort(pairs);
    Table<FlightId, std::optional<std::size_t>> twins(flight_count_);
    std::vector<bool> taken(day.size(), false);
    for (const auto& [renumbered, apart, flight, index] : pairs) {
      if (!twins[flight] && !taken[index]) {
        twins[flight] = index;
        taken[index] = true;
      }
    }
    return twins;
  }

 private:
  struct Planned {
    FlightId flight;
    int number;
    LocalTime departure;
  };

  /// -1 if the name has none after the carrier's code.
  static int number_in(std::string_view name, const std::string& prefix) {
    name.remove_prefix(name.starts_with(prefix) ? prefix.size() : 0);
    int number = -1;
    std::from_chars(name.begin(), name.end(), number);
    return number;
  }

  std::size_t flight_count_;
  std::map<std::pair<StationId, StationId>, std::vector<Planned>> routes_;
  Date network_date_;
};

/// The crew problem needs rotations without gaps, and the airline closed its own with swaps and ferry flights that
/// the files do not show. So each rotation drops the round trips, or the end, that best fit the real cancellations.
void close_gaps(const Network& network, const Aircraft& aircraft, const Legs& legs, Disruption& disruption) {
  // A lost cancellation weighs more than an added one, so a round trip goes if one of two or three legs did.
  constexpr int kCostOfFlyingCancelled = 5;
  constexpr int kCostOfCancellingFlown = 2;
  struct Choice {
    int cost = 0;
    Legs flown;
  };
  std::map<AirportId, Choice> best{{aircraft.start_airport, {}}};  // By where it leaves the aircraft.
  for (const FlightId id : legs) {
    const Flight& flight = network.flights[id];
    const bool cancelled = disruption.flights[id].cancelled;
    std::optional<Choice> flying;
    if (const auto here = best.find(flight.origin); here != best.end()) {
      flying = here->second;
      flying->cost += cancelled ? kCostOfFlyingCancelled : 0;
      flying->flown.push_back(id);
    }
    for (auto& waiting : best) {
      waiting.second.cost += cancelled ? 0 : kCostOfCancellingFlown;
    }
    if (flying && (!best.contains(flight.destination) || flying->cost < best[flight.destination].cost)) {
      best[flight.destination] = *flying;
    }
  }
  const Legs& flown =
      std::ranges::min_element(best, {}, [](const auto& entry) { return entry.second.cost; })->second.flown;
  for (const FlightId id : legs) {
    if (std::ranges::count(flown, id) == 0) {
      disruption.flights[id] = {Minutes{0}, std::nullopt, true};
    } else {
      disruption.flights[id].cancelled = false;
    }
  }
}

void add_delays_and_cancellations(const Network& network, const Table<FlightId, std::optional<std::size_t>>& twins,
                                  std::span<const Operation> day, std::span<const Minutes> delays, HistoryDay& result) {
  for (const FlightId flight : twins.ids()) {
    if (const std::optional<std::size_t> twin = twins[flight]) {
      // A twin may be longer than its flight, which cannot gain more than its own block time.
      const Minutes delay = std::max(delays[*twin], Minutes{1} - network.flights[flight].block());
      result.crew.flights[flight] = {delay, std::nullopt, day[*twin].cancelled};
      ++result.matched;
      result.really_cancelled += day[*twin].cancelled ? 1 : 0;
    }
  }
  const Table<AircraftId, Legs> rotations = planned_rotations(network);
  for (const AircraftId tail : rotations.ids()) {
    close_gaps(network, network.aircraft[tail], rotations[tail], result.crew);
  }
}

}  // namespace

std::vector<HistoryDay> import_history(const ImportOptions& options, const Network& network) {
  for (const Airport& airport : network.airports) {
    if (!TimeZone::find(airport.time_zone)) {
      throw InputError("airports.csv", 0,
                       "the time_zone " + quote(airport.time_zone) + " of " + airport.name + " is unknown",
                       "flights are matched by local time, so give a name such as America/Chicago");
    }
  }
  const Records records =
      read_records(options.files, {options.carrier, std::nullopt, !options.capacities.empty()}, options.reading);
  const RateTable rates = options.capacities.empty()
                              ? RateTable()
                              : read_rate_table(unpack_table(options.capacities), records, options.reading);
  const std::vector<Operation> operations = resolve_times(
      records, locate_airports(records, options.airports, network.airports, options.reading), options.reading);

  Table<AirportId, StationId> stations;
  Table<StationId, Minutes> turns(records.stations.size(), network.rules.turn_minutes);
  for (const AirportId airport : network.airports.ids()) {
    const StationId station = records.find_station(network.airports[airport].name);
    stations.add(station);
    if (station.valid()) {
      turns[station] = network.turn(airport);
    }
  }
  const std::vector<Minutes> delays = independent_delays(operations, turns);
  const Matcher matcher(network, stations, flight_prefix(options.carrier));

  const auto [first, last] = std::ranges::minmax_element(network.flights, {}, &Flight::departure);
  if (first != network.flights.end() && last->departure - first->departure > kDay + kDay / 2) {
    Diagnostics(options.reading)
        .warning({"flights.csv", 0,
                  "spans several days, and a history disrupts only " + format_date(matcher.network_date()),
                  "build the history from a network of one day"});
  }

  std::vector<HistoryDay> history;
  for (std::size_t begin = 0, end = 0; begin < operations.size(); begin = end) {
    while (end < operations.size() && operations[end].date == operations[begin].date) {
      ++end;
    }
    const std::span<const Operation> day = std::span(operations).subspan(begin, end - begin);
    HistoryDay result{day.front().date, no_disruption(network), no_disruption(network)};
    add_delays_and_cancellations(network, matcher.match(day), day, std::span(delays).subspan(begin), result);
    result.integrated.capacities = hourly_capacities(network, matcher.network_date(), stations, day, rates);
    history.push_back(std::move(result));
  }
  if (std::ranges::none_of(history, &HistoryDay::matched)) {
    throw InputError(records.first_file(), 0,
                     "no flight of the carrier " + quote(options.carrier) + " matches one of the network",
                     "check --carrier and --network");
  }
  const auto on_history_day = [&](const auto& entry) {
    return std::ranges::binary_search(history, date_of(entry.first.second), {}, &HistoryDay::date);
  };
  if (!options.capacities.empty() && std::ranges::none_of(rates, on_history_day)) {
    throw InputError(options.capacities, 0, "has no row for an airport and day of the on-time files",
                     "check its dates and codes");
  }
  return history;
}

}  // namespace irops::bts
