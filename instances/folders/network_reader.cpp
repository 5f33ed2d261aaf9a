#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/folders/crew_columns.hpp"
#include "instances/folders/derived_airports.hpp"
#include "instances/folders/details_reader.hpp"
#include "instances/folders/horizon.hpp"
#include "instances/folders/readers.hpp"
#include "instances/folders/rules_file.hpp"
#include "instances/folders/schedule_reader.hpp"
#include "instances/positions.hpp"

namespace irops {
namespace {

class NetworkReader {
 public:
  NetworkReader(const std::filesystem::path& folder, Diagnostics& diagnostics)
      : folder_(folder, FolderKind::network, diagnostics), diagnostics_(diagnostics) {}

  NetworkReading read() && {
    result_.places = folder_.places();
    if (folder_.has("rules.toml")) {
      diagnostics_.attempt([&] { network_.rules = read_rules(folder_.source("rules.toml"), diagnostics_); });
    }
    Table<PositionId, RowOrigin> position_rows;
    read_table("positions.csv", "position", &NetworkReader::position, positions_, network_.positions, position_rows);
    read_airports();
    clocks_ = AirportClocks(network_.airports);
    read_table("aircraft.csv", "tail", &NetworkReader::aircraft, tails_, network_.aircraft, result_.aircraft);
    read_flights();
    result_.has_all_flights = complete_;
    NameIndex<CrewId> crews("crews.csv");
    read_table("crews.csv", "crew", &NetworkReader::crew, crews, network_.crews, result_.crews);
    NameIndex<ItineraryId> itineraries("itineraries.csv");
    read_table("itineraries.csv", "itinerary", &NetworkReader::itinerary, itineraries, network_.itineraries,
               result_.itineraries);
    if (!folder_.has("itineraries.csv") && diagnostics_.error_count() == 0) {
      add_default_itineraries();
    }
    read_alternates();
    if (diagnostics_.error_count() == 0) {
      read_detail_tables(folder_, diagnostics_, network_);
    }
    check_callout_bases();
    check_crew_rules();
    check_dates();
    result_.network = std::move(network_);
    return std::move(result_);
  }

 private:
  void read_airports() {
    if (folder_.has("airports.csv")) {
      if (!diagnostics_.options().time_zone.empty()) {
        diagnostics_.warning({result_.places / "airports.csv", 0, "gives the zones, so --time-zone has no effect",
                              "leave the option out"});
      }
      read_table("airports.csv", "airport", &NetworkReader::airport, airports_, network_.airports, result_.airports);
      return;
    }
    network_.airports = derive_airports(folder_, diagnostics_);
    warn_of_look_alikes(network_.airports);
    airports_ = NameIndex<AirportId>("the schedule, and there is no airports.csv", network_.airports);
    result_.airports = Table<AirportId, RowOrigin>(network_.airports.size());
  }

  void read_flights() {
    const bool has_aircraft = folder_.has("aircraft.csv");
    ScheduleReading schedule =
        read_schedule(folder_, network_.airports, airports_, has_aircraft ? &tails_ : nullptr, diagnostics_);
    network_.flights = std::move(schedule.flights);
    result_.flights = std::move(schedule.rows);
    flights_ = NameIndex<FlightId>("flights.csv", network_.flights);
    if (!schedule.complete) {
      flights_.mark_incomplete();
      complete_ = false;
    }
    if (has_aircraft) {
      return;
    }
    if (folder_.has("crews.csv") && complete_) {
      diagnostics_.error(folder_.missing("aircraft.csv"));  // Crews are qualified for its families.
    }
    // Rotations made from some of the flights would show faults that are not there.
    complete_ = complete_ && !folder_.has("crews.csv") && std::ranges::all_of(result_.flights, &RowOrigin::sound);
    if (complete_) {
      derive_fleet(schedule.equipment);
    }
  }

  void read_alternates() {
    folder_.read("alternates.csv", [&](TableReader& row) {
      Alternate listed{airports_.read(row, "airport"), airports_.read(row, "alternate"), {}};
      if (!row.missing("minutes")) {
        listed.block = Minutes{row.integer("minutes", 1, kMaxBlock.count())};
      }
      if (!row.sound()) {
        return;
      }
      if (listed.airport == listed.alternate) {
        row.reject("alternate", "is the airport itself", "name another");
      } else if (!listed.block && !block_between(network_, listed.airport, listed.alternate)) {
        row.fail("minutes is blank, and no flight joins the two airports",
                 "fill it in, or give both a latitude and a longitude in airports.csv");
      } else {
        network_.alternates.push_back(listed);
      }
    });
  }

  void check_callout_bases() {
    for (const std::string& base : network_.rules.callout_bases) {
      if (complete_ && !airports_.find(base).valid()) {
        diagnostics_.error({result_.places / "rules.toml", 0,
                            fmt::format("callout_bases has {}, which is no airport of the network", quote(base)),
                            "correct the name, or add it to airports.csv"});
      }
    }
  }

  [[nodiscard]] bool any_position_has(auto Rules::*rule) const {
    for (const PositionId id : positions_of(network_)) {
      if (rules_for(network_, id).*rule) {
        return true;
      }
    }
    return false;
  }

  /// Says what has no effect.
  void check_crew_rules() const {
    const auto warn = [&](bool idle, std::string_view file, const std::string& what, const std::string& remedy) {
      if (idle) {
        diagnostics_.warning({result_.places / file, 0, what + " no effect", remedy});
      }
    };
    const Rules& rules = network_.rules;
    const Rules usual;
    warn(!any_position_has(&Rules::min_rest_minutes) &&
             (rules.max_pairing_duties || rules.max_pairing_minutes || rules.hotel_cost != usual.hotel_cost ||
              rules.away_cost_per_hour != usual.away_cost_per_hour),
         "rules.toml", "the limits and costs of pairings have", "add min_rest_minutes");
    warn(!any_position_has(&Rules::part117) &&
             std::ranges::any_of(network_.crews, [](const Crew& crew) { return crew.recent != RecentWork{}; }),
         "crews.csv", "recent hours have", "add part117 = true to rules.toml");
    warn(network_.crews.empty() && !network_.positions.empty() && complete_, "positions.csv", "positions have",
         "add crews.csv");
    for (const PositionId id : network_.positions.ids()) {
      if (complete_ && !network_.crews.empty() && diagnostics_.error_count() == 0 &&
          std::ranges::count(network_.crews, id, &Crew::position) == 0) {
        diagnostics_.error({result_.places / "positions.csv", 0,
                            "no crew has the position " + quote(network_.positions[id].name),
                            "take the row out, or add its crews to crews.csv"});
      }
    }
  }

  void derive_fleet(const Table<FlightId, Equipment>& equipment) {
    const auto assume = [&](const std::string& what, std::string_view file) {
      diagnostics_.warning({result_.places / "flights.csv", 0, fmt::format("there is no {}, so {}", file, what),
                            "`irops import schedule` writes it as a file to edit"});
    };
    if (!folder_.has("rules.toml")) {
      if (const std::optional<std::string> note = fit_turn_to_schedule(network_, equipment)) {
        assume(*note, "rules.toml");
      }
    }
    for (const std::string& note : derive_aircraft(network_, equipment)) {
      assume(note, "aircraft.csv");
    }
    if (!folder_.has("itineraries.csv")) {
      assume("each flight is assumed to be 80% full, with no connections", "itineraries.csv");
    }
    warn_of_look_alikes(network_.aircraft);
    result_.aircraft = Table<AircraftId, RowOrigin>(network_.aircraft.size());
  }

  /// With no table to check a name against, a slip would make a second airport or aircraft.
  template <typename Rows>
  void warn_of_look_alikes(const Rows& rows) const {
    NameMap<std::string> spellings;
    for (const auto& row : rows) {
      const auto [first, is_new] = spellings.emplace(plain_code(row.name), row.name);
      if (!is_new && !first->first.empty()) {
        diagnostics_.warning({result_.places / "flights.csv", 0,
                              fmt::format("{} and {} are taken to be different", quote(first->second), quote(row.name)),
                              "if they are the same, spell them alike"});
      }
    }
  }

  void check_dates() const {
    Horizon horizon(network_, diagnostics_);
    const auto check = [&](std::string_view file, const auto& rows, const auto& origins, std::string_view column,
                           auto time) {
      const std::filesystem::path place = result_.places / file;
      for (const auto id : origins.ids()) {
        if (origins[id].sound && origins[id].line > 0) {
          horizon.check(place, origins[id].line, column, rows[id].*time);
        }
      }
    };
    check("flights.csv", network_.flights, result_.flights, "departure", &Flight::departure);
    check("aircraft.csv", network_.aircraft, result_.aircraft, "available_from", &Aircraft::available_from);
    check("aircraft.csv", network_.aircraft, result_.aircraft, "due_by", &Aircraft::due_by);
    check("crews.csv", network_.crews, result_.crews, "available_from", &Crew::available_from);
    check("crews.csv", network_.crews, result_.crews, "due_by", &Crew::due_by);
  }

  /// A row with an error is kept under its name, so that the rows which refer to it raise no more.
  template <typename Key, typename Row, typename ReadRow>
  void read_table(std::string_view file, std::string_view name_column, ReadRow NetworkReader::*read_row,
                  NameIndex<Key>& index, Table<Key, Row>& rows, Table<Key, RowOrigin>& origins) {
    const bool complete = folder_.read(file, [&](TableReader& row) {
      const std::string_view name = row.name(name_column);
      const bool is_new = !name.empty() && index.add(name, Key(rows.size()));
      if (!is_new && !name.empty()) {
        row.reject(name_column, fmt::format("is already on line {}", origins[index.find(name)].line),
                   "give each row a name of its own");
      }
      Row value = (this->*read_row)(row);
      if (is_new) {
        value.name = name;
        rows.add(std::move(value));
        origins.add({row.line(), row.sound()});
      }
    });
    if (!complete) {
      index.mark_incomplete();
      complete_ = false;
    }
  }

  template <typename Key>
  static Key intern(std::string_view name, NameMap<Key>& ids, Table<Key, std::string>& names) {
    const auto [entry, is_new] = ids.emplace(name, Key(names.size()));
    if (is_new) {
      names.add(entry->first);
    }
    return entry->second;
  }

  Airport airport(TableReader& row) const {
    Airport airport;
    airport.time_zone = unescape_formula(row.text("time_zone"));
    if (any_position_has(&Rules::part117) && !TimeZone::find(airport.time_zone)) {
      row.reject("time_zone", "is unknown", "Part 117 needs local times, so give a name such as America/Chicago");
    }
    read_airport_details(row, airport);
    return airport;
  }

  /// Where and when an aircraft or a crew starts, and is wanted at the end.
  template <typename Resource>
  void read_availability(TableReader& row, Resource& resource) const {
    resource.start_airport = airports_.read(row, "start_airport");
    resource.available_from = clocks_.read(row, "available_from", resource.start_airport);
    resource.end_airport = airports_.read(row, "end_airport");
    resource.due_by = clocks_.read_from(resource.available_from, row, "due_by", resource.end_airport);
  }

  Aircraft aircraft(TableReader& row) {
    Aircraft aircraft;
    aircraft.family = intern(row.name("family"), families_, network_.families);
    aircraft.type = intern(row.name("type"), types_, network_.types);
    if (family_of_type_.size() < network_.types.size()) {
      family_of_type_.add(aircraft.family);
    }
    if (const FamilyId known = family_of_type_[aircraft.type]; known != aircraft.family && row.sound()) {
      row.reject("type", "is in the family " + quote(network_.families[known]) + " on an earlier line",
                 "keep each type in one family");
    }
    aircraft.seats = row.integer("seats", 0, kMaxCount);
    aircraft.hourly_cost = row.number("hourly_cost", 0, kMaxCost);
    read_availability(row, aircraft);
    aircraft.maintenance = row.yes_no("maintenance");
    read_aircraft_details(row, aircraft);
    return aircraft;
  }

  // NOLINTNEXTLINE(readability-convert-member-functions-to-static): read_table calls members.
  Position position(TableReader& row) const { return read_position(row); }

  /// Without positions.csv, the positions are those that crews.csv names, in that order.
  PositionId position_of_crew(TableReader& row) {
    if (row.blank("position") && network_.positions.empty()) {
      return kFirstPosition;
    }
    const std::string_view name = row.name("position");
    if (folder_.has("positions.csv") || name.empty() || positions_.find(name).valid()) {
      return name.empty() ? kFirstPosition : std::max(kFirstPosition, positions_.read(row, "position"));
    }
    if (network_.positions.empty() && !network_.crews.empty()) {
      row.reject("position", "is the first, and the crews above have none", "give every crew a position, or none");
    }
    if (network_.positions.size() == kMaxPositions) {
      row.reject("position", fmt::format("is one more than the {} allowed", kMaxPositions), "check the spellings");
      return kFirstPosition;
    }
    positions_.add(name, PositionId(network_.positions.size()));
    return network_.positions.add({std::string(name)});
  }

  Crew crew(TableReader& row) {
    Crew crew;
    const std::string_view family = row.name("family");
    if (!family.empty() && !families_.contains(family) && complete_) {
      row.warn("no aircraft is of the family " + quote(family) + ", so its crews can operate nothing",
               "check its spelling against aircraft.csv");
    }
    crew.family = intern(family, families_, network_.families);
    const std::string kind = fold(row.text("kind"));
    if (kind != "line" && kind != "reserve") {
      row.reject("kind", "is unknown", "write line or reserve");
    }
    crew.kind = kind == "reserve" ? CrewKind::reserve : CrewKind::line;
    read_availability(row, crew);
    crew.max_duty = Minutes{row.integer("max_duty_minutes", 0, kMaxMinutes)};
    const bool has_none = row.missing("flights") && !flights_.find(row.text("flights")).valid();
    crew.flights = has_none ? Legs() : flights_.read_list(row, "flights");
    crew.position = position_of_crew(row);
    crew.base = row.blank("base") ? AirportId{} : airports_.read(row, "base");
    crew.deadheads = row.missing("deadheads") ? Legs() : flights_.read_list(row, "deadheads");
    for (const FlightId flight : crew.deadheads) {
      if (std::ranges::count(crew.flights, flight) == 0 && row.sound()) {
        row.fail("deadheads has " + quote(network_.flights[flight].name) + ", which flights does not",
                 "list it in both");
      }
    }
    crew.recent = read_recent_work(row, clocks_, crew.start_airport);
    return crew;
  }

  Itinerary itinerary(TableReader& row) {
    Itinerary itinerary;
    itinerary.passengers = row.integer("passengers", 0, kMaxCount);
    itinerary.flights = flights_.read_list(row, "flights");
    if (row.blank("flights")) {
      row.reject("flights", "", "list the flights booked, separated by blanks");
    }
    for (std::size_t leg = 1; leg < itinerary.flights.size() && row.sound(); ++leg) {
      const Flight& before = network_.flights[itinerary.flights[leg - 1]];
      const Flight& after = network_.flights[itinerary.flights[leg]];
      if (before.destination.valid() && after.origin.valid() && before.destination != after.origin) {
        row.fail(
            fmt::format("{} lands at {}, but {} leaves from {}", before.name,
                        network_.airports[before.destination].name, after.name, network_.airports[after.origin].name),
            "list flights that connect, in the order flown");
      }
    }
    read_itinerary_details(row, itinerary);
    return itinerary;
  }

  void add_default_itineraries() {
    constexpr int kLoadPercent = 80;
    for (const FlightId id : network_.flights.ids()) {
      const Flight& flight = network_.flights[id];
      const int seats = network_.aircraft[flight.tail].layout().in(Cabin::economy);
      network_.itineraries.add({flight.name, seats * kLoadPercent / 100, {id}});
    }
  }

  InputFolder folder_;
  Diagnostics& diagnostics_;
  Network network_;
  NetworkReading result_;
  NameIndex<AirportId> airports_{"airports.csv"};
  NameIndex<AircraftId> tails_{"aircraft.csv"};
  NameIndex<FlightId> flights_{"flights.csv"};
  NameIndex<PositionId> positions_{"positions.csv"};
  NameMap<FamilyId> families_;
  NameMap<AircraftTypeId> types_;
  Table<AircraftTypeId, FamilyId> family_of_type_;
  AirportClocks clocks_;
  bool complete_ = true;
};

}  // namespace

void read_airport_details(TableReader& row, Airport& airport) {
  if (!row.missing("turn_minutes")) {
    airport.turn = Minutes{row.integer("turn_minutes", 0, kMaxMinutes)};
  }
  if (!row.missing("latitude")) {
    airport.latitude = row.number("latitude", -90, 90);
  }
  if (!row.missing("longitude")) {
    airport.longitude = row.number("longitude", -180, 180);
  }
}

NetworkReading read_network_rows(const std::filesystem::path& folder, Diagnostics& diagnostics) {
  return NetworkReader(folder, diagnostics).read();
}

Network read_network(const std::filesystem::path& folder, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return read_network_rows(folder, diagnostics).network;
}

}  // namespace irops
