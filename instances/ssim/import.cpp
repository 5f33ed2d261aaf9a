#include "instances/ssim/import.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <set>
#include <tuple>
#include <utility>

#include "instances/folders/rules_file.hpp"
#include "instances/limits.hpp"
#include "instances/schedules/derived_fleet.hpp"
#include "instances/schedules/known_airports.hpp"
#include "instances/tables/archive.hpp"
#include "instances/tables/text.hpp"

namespace irops::ssim {
namespace {

/// A departure, a flight and an origin. Two legs with the same are one.
using LegKey = std::tuple<Time, std::string, std::string>;
using DatedLegs = std::map<LegKey, std::shared_ptr<const LegRecord>>;

Date local_date(Time departure, const LegRecord& leg) {
  return date_of(LocalTime{departure.time_since_epoch() + leg.origin.offset});
}

bool is_surface_vehicle(const LegRecord& leg) {
  constexpr std::array<std::string_view, 8> kTypes{"BUS", "TRN", "TRS", "HST", "LMO", "RFS", "LCH", "HOV"};
  return std::ranges::count(kTypes, leg.type) > 0 || leg.service == 'U' || leg.service == 'V';
}

/// The other services are cargo, mail, positioning, training and the like.
bool carries_passengers(const LegRecord& leg) {
  return std::string_view("JSQGBRCOL ").find(leg.service) != std::string_view::npos;
}

/// Expands the records that are wanted into dated legs. Only the dates asked for are gone through.
class Expander {
 public:
  explicit Expander(const ImportOptions& options) : options_(options), diagnostics_(options.reading) {}

  DatedLegs expand() && {
    for (const std::filesystem::path& file : options_.files) {
      for (const Source& source : unpack_tables(file, {".ssim", ".sim", ".ssm", ".txt", ".dat", ""})) {
        file_ = source.name;
        read_leg_records(source, options_.mode, diagnostics_, [&](const LegRecord& leg) { add(leg); });
        for (const auto& [cause, skipped] : std::exchange(skipped_, {})) {
          diagnostics_.warning(
              {file_, skipped.first_line,
               fmt::format("{}, from this record on, left out as {}", count_of(skipped.legs, "dated leg"), cause),
               "the network has each flight once, as the aircraft flies it"});
        }
      }
    }
    require_legs();
    return std::move(legs_);
  }

 private:
  struct Skipped {
    std::size_t first_line = 0;
    std::size_t legs = 0;
  };

  void add(const LegRecord& leg) {
    airlines_.insert(leg.airline);
    if (!options_.carrier.empty() && plain_code(options_.carrier) != leg.airline) {
      return;
    }
    first_date_ = std::min(first_date_, leg.first_date);
    last_date_ = std::max(last_date_, leg.last_date);
    std::shared_ptr<const LegRecord> kept;
    constexpr std::chrono::days kMostShift{2};  // Between a record's date and the local one.
    const Date last = std::min(leg.last_date, options_.to + kMostShift);
    for (Date date = std::max(leg.first_date, options_.from - kMostShift); date <= last; ++date) {
      const Time departure{(midnight(date) + leg.departure - leg.ahead_of_utc).time_since_epoch()};
      if (const Date local = local_date(departure, leg);
          leg.operates_on(date) && local >= options_.from && local <= options_.to) {
        kept = kept ? kept : std::make_shared<const LegRecord>(leg);
        add_dated(departure, kept);
      }
    }
  }

  void add_dated(Time departure, const std::shared_ptr<const LegRecord>& leg) {
    std::string_view cause;
    if (leg->is_code_share || is_surface_vehicle(*leg)) {
      cause = leg->is_code_share ? "code shares that another airline flies" : "buses, trains or boats";
    } else if (const auto [entry, is_new] = legs_.try_emplace({departure, leg->flight, leg->origin.airport}, leg);
               !is_new) {
      const LegRecord& first = *entry->second;
      const bool same =
          first.destination.airport == leg->destination.airport && first.block == leg->block && first.type == leg->type;
      cause = same ? "repeats" : "contradicting an earlier record of the same departure";
    }
    if (!cause.empty()) {
      ++skipped_.try_emplace(cause, Skipped{leg->line}).first->second.legs;
    }
    if (legs_.size() > kMaxFlights || ++expanded_ > kMaxRows) {
      throw InputError(
          file_, leg->line,
          fmt::format("has more than the limit of {} flights, or {} with those left out", kMaxFlights, kMaxRows),
          "import fewer days, or one airline with --carrier");
    }
  }

  void require_legs() const {
    if (airlines_.empty()) {
      throw InputError(file_, 0, "has no flight leg record", "give a file as in chapter 7 of SSIM");
    }
    if (first_date_ > last_date_ && !options_.carrier.empty()) {
      throw InputError(file_, 0, "has no flight of the carrier " + quote(options_.carrier),
                       "choose from " + name_list({airlines_.begin(), airlines_.end()}));
    }
    if (legs_.empty()) {
      throw InputError(file_, 0,
                       fmt::format("has no flight from {} to {}", format_date(options_.from), format_date(options_.to)),
                       fmt::format("its periods run from {} to {}", format_date(first_date_), format_date(last_date_)));
    }
  }

  const ImportOptions& options_;
  Diagnostics diagnostics_;
  std::filesystem::path file_;
  DatedLegs legs_;
  std::size_t expanded_ = 0;
  std::map<std::string_view, Skipped> skipped_;  ///< By cause.
  std::set<std::string> airlines_;
  Date first_date_ = Date::max();
  Date last_date_ = Date::min();
};

std::map<std::string, AirportId> add_airports(Network& network, const DatedLegs& legs, const ImportOptions& options) {
  std::map<std::string, ObservedOffsets> offsets;
  for (const auto& [key, leg] : legs) {
    offsets[leg->origin.airport].emplace(std::get<Time>(key), leg->origin.offset);
    offsets[leg->destination.airport].emplace(std::get<Time>(key) + leg->block, leg->destination.offset);
  }
  std::map<std::string, AirportId> ids;
  for (const auto& [code, seen] : offsets) {
    std::optional<std::string> zone = zone_with_offsets(code, seen);
    if (!zone) {
      zone = known_airport_zone(code).value_or(zone_with_offsets(code, {*seen.begin()}).value_or("Etc/UTC"));
      Diagnostics(options.reading)
          .warning({options.files.front(), 0,
                    fmt::format("no time zone has every offset that is given for {}, so it is put in {}", code, *zone),
                    "flights keep the offsets of their records; correct airports.csv for other local times"});
    }
    ids.emplace(code, network.airports.add({.name = code, .time_zone = *zone}));
  }
  return ids;
}

/// Links each flight to the onward flight that its record names, or else to the next leg of its own number.
void link_onward_flights(const Network& network, const Table<FlightId, const LegRecord*>& records,
                         Table<FlightId, Equipment>& equipment) {
  std::map<std::tuple<std::string_view, AirportId, Time>, FlightId> departures;
  for (const FlightId id : records.ids()) {
    departures[{records[id]->flight, network.flights[id].origin, network.flights[id].departure}] = id;
  }
  for (const FlightId id : records.ids()) {
    const Flight& flight = network.flights[id];
    const auto within_a_day = [&](std::string_view number, Time from) {
      const auto next = departures.lower_bound({number, flight.destination, from});
      return next != departures.end() && next->first < std::tuple(number, flight.destination, from + kDay)
                 ? next->second
                 : FlightId();
    };
    const FlightId onward = within_a_day(records[id]->onward, flight.arrival + records[id]->layover_days * kDay);
    equipment[id].onward = onward.valid() ? onward : within_a_day(records[id]->flight, flight.arrival);
  }
}

}  // namespace

ImportedSchedule import_network(const ImportOptions& options) {
  constexpr int kLoadPercent = 80;
  Network network;
  if (!options.rules.empty()) {
    Diagnostics diagnostics(options.reading);
    network.rules = read_rules(file_source(options.rules), diagnostics);
  }
  const DatedLegs legs = Expander(options).expand();
  const std::map<std::string, AirportId> airports = add_airports(network, legs, options);
  Table<FlightId, const LegRecord*> records;
  Table<FlightId, Equipment> equipment;
  std::map<std::string, int> uses;
  std::set<std::string> airlines;
  for (const auto& [key, leg] : legs) {
    const Time departure = std::get<Time>(key);
    std::string name =
        fmt::format("{}-{}-{}", leg->flight, leg->origin.airport, plain_code(format_date(local_date(departure, *leg))));
    if (const int use = ++uses[name]; use > 1) {
      name += fmt::format("-{}", use);
    }
    network.flights.add({name, airports.at(leg->origin.airport), airports.at(leg->destination.airport), departure,
                         departure + leg->block, AircraftId()});
    records.add(leg.get());
    equipment.add({.type = leg->type, .seats = leg->seats, .airline = leg->airline});
    airlines.insert(leg->airline);
  }
  link_onward_flights(network, records, equipment);

  const std::optional<std::string> turn =
      options.rules.empty() ? fit_turn_to_schedule(network, equipment) : std::nullopt;
  std::vector<std::string> notes = derive_aircraft(network, equipment);
  if (turn) {
    notes.push_back(*turn);
  }
  for (const FlightId id : records.ids()) {
    const Flight& flight = network.flights[id];
    if (carries_passengers(*records[id])) {
      const int seats = records[id]->seats.value_or(network.aircraft[flight.tail].seats);
      network.itineraries.add({flight.name, seats * kLoadPercent / 100, {id}});
    }
  }
  notes.push_back(
      fmt::format("passenger flights are {}% full, with no connections; {} of other services have no passengers; crews "
                  "are not modelled",
                  kLoadPercent, count_of(network.flights.size() - network.itineraries.size(), "flight")));
  for (std::string& note : notes) {
    note = fmt::format("Not from the file: {}.", note);
  }
  notes.insert(
      notes.begin(),
      fmt::format("Real: the flights, types, seats and onward flights of {} from {} to {}, from SSIM.",
                  name_list({airlines.begin(), airlines.end()}), format_date(options.from), format_date(options.to)));
  return {std::move(network), std::move(notes)};
}

}  // namespace irops::ssim
