#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <numeric>

#include "instances/bts/airport_zones.hpp"
#include "instances/bts/chains.hpp"
#include "instances/bts/fleet.hpp"
#include "instances/bts/import.hpp"
#include "instances/bts/operations.hpp"
#include "instances/folders/rules_file.hpp"
#include "instances/generator/crews.hpp"
#include "instances/generator/geography.hpp"
#include "instances/generator/pairings.hpp"
#include "instances/generator/passengers.hpp"
#include "instances/generator/random.hpp"
#include "instances/schedules/derived_fleet.hpp"

namespace irops::bts {
namespace {

/// Adds airports by code and flights by departure. A flight is WN335-IAD, since a number may go on through several
/// airports, and WN335-IAD-2 if it leaves that airport again. Over several days it is WN335-IAD-0118, with its date.
RealTails add_flights(Network& network, std::vector<Operation> operations, const Table<StationId, Airport>& stations,
                      const std::string& prefix, bool dated) {
  std::map<std::string, StationId> served;
  for (const Operation& operation : operations) {
    served.emplace(stations[operation.origin].name, operation.origin);
    served.emplace(stations[operation.destination].name, operation.destination);
  }
  Table<StationId, AirportId> airport_of(stations.size());
  for (const auto& [code, station] : served) {
    airport_of[station] = network.airports.add(stations[station]);
  }
  std::ranges::stable_sort(operations, {}, &Operation::departure);
  RealTails tails;
  NameMap<int> uses;
  for (const Operation& operation : operations) {
    std::string name = fmt::format("{}{}-{}", prefix, operation.number, stations[operation.origin].name);
    if (dated) {
      const std::chrono::year_month_day date{operation.date};
      name += fmt::format("-{:02}{:02}", static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    }
    if (const int use = ++uses[name]; use > 1) {
      name += fmt::format("-{}", use);
    }
    network.flights.add({name, airport_of[operation.origin], airport_of[operation.destination], operation.departure,
                         operation.arrival, AircraftId()});
    tails.add(operation.tail);
  }
  return tails;
}

void require_every_date(const Records& records, Date first, Date last) {
  for (Date date = first; date <= last; date += std::chrono::days{1}) {
    if (!std::ranges::binary_search(records.selected, date, {}, &FlightRecord::date)) {
      throw InputError(records.first_file(), 0, "the files have no flight of the carrier on " + format_date(date),
                       "add that day's file, or shorten the range");
    }
  }
}

void add_maintenance(Network& network, std::uint64_t seed) {
  // Checks fall due on a share of the aircraft that end the day at a base: an airport with its share of departures.
  constexpr int kMaintenancePercent = 20;
  constexpr std::size_t kMostBases = 25;
  generator::Random random(seed, generator::Stream::rotations);
  const Table<AirportId, Legs> departures = generator::departures_by_airport(network);
  for (Aircraft& aircraft : network.aircraft) {
    aircraft.maintenance = departures[aircraft.end_airport].size() * kMostBases >= network.flights.size() &&
                           random.chance(kMaintenancePercent);
  }
}

/// A hub carrier has a third of its departures at five airports or fewer, and about as many arrivals.
int connecting_percent(const Network& network) {
  constexpr std::size_t kMostHubs = 5;
  std::vector<std::size_t> counts;
  for (const Legs& departures : generator::departures_by_airport(network)) {
    counts.push_back(departures.size());
  }
  std::sort(counts.rbegin(), counts.rend());
  counts.resize(kMostHubs);
  const std::size_t at_hubs = std::accumulate(counts.begin(), counts.end(), std::size_t{0});
  return 3 * at_hubs > network.flights.size() ? kHubConnectingPercent : kPointToPointConnectingPercent;
}

void add_made_up_people(Network& network, std::uint64_t seed) {
  add_line_crews(network, seed);
  add_reserves(network, seed);
  if (network.rules.min_rest_minutes) {
    join_duties_into_pairings(network);
  }
  add_itineraries(network, seed, connecting_percent(network));
  for (Crew& crew : network.crews) {
    crew.name.insert(0, kMadeUp);
  }
  for (Itinerary& itinerary : network.itineraries) {
    itinerary.name.insert(0, kMadeUp);
  }
}

std::vector<std::string> repair_notes(const Network& network, const RealTails& tails) {
  int unknown = 0;
  int changed = 0;
  for (const FlightId flight : tails.ids()) {
    unknown += tails[flight].empty() ? 1 : 0;
    changed += !tails[flight].empty() && tails[flight] != network.aircraft[network.flights[flight].tail].name ? 1 : 0;
  }
  const auto added = std::ranges::count_if(network.aircraft,
                                           [](const Aircraft& aircraft) { return aircraft.name.starts_with(kMadeUp); });
  std::vector<std::string> notes{fmt::format(
      "Repaired: {} flights had no tail, {} got another so that rotations can be flown, and {} aircraft were added.",
      unknown, changed, added)};
  std::size_t uncrewed = network.flights.size();
  for (const Crew& crew : network.crews) {
    uncrewed -= crew.flights.size();
  }
  if (uncrewed > 0) {
    notes.push_back(
        fmt::format("{} flights are too long for two pilots under Part 117, and are costed as call-outs.", uncrewed));
  }
  return notes;
}

}  // namespace

ImportedNetwork import_network(const ImportOptions& options, Date date) {
  return import_network(options, date, date);
}

ImportedNetwork import_network(const ImportOptions& options, Date first, Date last) {
  Network network;
  if (!options.rules.empty()) {
    Diagnostics diagnostics(options.reading);
    network.rules = read_rules(file_source(options.rules), diagnostics);
  }
  if (first < last && !network.rules.min_rest_minutes) {
    network.rules.min_rest_minutes = kUsualRest;
  }
  const Records records = read_records(options.files, {options.carrier, first, false, last}, options.reading);
  require_every_date(records, first, last);
  const Table<StationId, Airport> stations = locate_airports(records, options.airports, {}, options.reading);
  const std::string prefix = flight_prefix(options.carrier);
  const RealTails tails =
      add_flights(network, resolve_times(records, stations, options.reading), stations, prefix, first < last);
  if (options.rules.empty()) {
    network.rules.turn_minutes = usual_shortest_turn(network, tails);
    network.rules.crew_connection_minutes = network.rules.turn_minutes;
  }
  chain_flights(network, tails);
  const std::size_t typed = assign_types(network, options.aircraft, options.reading);
  derive_availability(network);
  add_maintenance(network, options.seed);
  add_made_up_people(network, options.seed);

  std::vector<std::string> notes = repair_notes(network, tails);
  notes.insert(
      notes.begin(),
      fmt::format("Real: the flights and tails of {} on {}, from BTS on-time data, and the types of {} of {} aircraft.",
                  prefix, format_date(first) + (first < last ? " to " + format_date(last) : ""), typed,
                  network.aircraft.size()));
  notes.push_back(
      fmt::format("Made up, with seed {}: crews, reserves, passengers, costs, due times, maintenance, and every name "
                  "that starts with {}",
                  options.seed, kMadeUp));
  return {std::move(network), std::move(notes)};
}

}  // namespace irops::bts
