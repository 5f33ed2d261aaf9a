#include "instances/folders/details_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "instances/folders/horizon.hpp"

namespace irops {
namespace {

std::optional<Minutes> minutes_if_given(TableReader& row, std::string_view column, int least = 0) {
  return row.missing(column) ? std::nullopt : std::optional(Minutes{row.integer(column, least, kMaxMinutes)});
}

std::optional<double> optional_cost(TableReader& row, std::string_view column) {
  return row.missing(column) ? std::nullopt : std::optional(row.number(column, 0, kMaxCost));
}

std::optional<int> optional_count(TableReader& row, std::string_view column) {
  return row.missing(column) ? std::nullopt : std::optional(row.integer(column, 0, kMaxCount));
}

std::string optional_name(TableReader& row, std::string_view column) {
  return row.missing(column) ? "" : std::string(row.name(column));
}

Cabin cabin_called(TableReader& row, std::string_view column, std::string_view word) {
  const auto* const found = std::ranges::find(kCabinNames, fold(word));
  if (found == kCabinNames.end()) {
    row.reject(column, "is not a cabin", "write economy, business or first");
    return Cabin::economy;
  }
  return kCabins[static_cast<std::size_t>(found - kCabinNames.begin())];
}

Layout read_layout(TableReader& row, int seats) {
  const Layout layout{seats, optional_count(row, "business_seats").value_or(0),
                      optional_count(row, "first_seats").value_or(0)};
  if (row.sound() && layout.in(Cabin::economy) < 0) {
    row.reject("seats", "is less than business_seats and first_seats", "give the seats of all cabins together");
  }
  return layout;
}

template <typename Key>
Key name_among(TableReader& row, std::string_view column, const Table<Key, std::string>& names) {
  if (row.missing(column)) {
    return {};
  }
  const auto found = std::ranges::find(names, row.name(column));
  if (found == names.end()) {
    row.reject(column, "is that of no aircraft", "spell it as aircraft.csv does");
    return {};
  }
  return Key(found - names.begin());
}

class DetailsReader {
 public:
  DetailsReader(const InputFolder& folder, Diagnostics& diagnostics, Network& network)
      : folder_(folder), network_(network), names_(network), horizon_(network, diagnostics) {}

  void read() {
    read_each("maintenance.csv", &DetailsReader::maintenance, network_.maintenance);
    read_each("restrictions.csv", &DetailsReader::restriction, network_.restrictions);
    read_each("through_flights.csv", &DetailsReader::through_flight, network_.through_flights);
    read_each("end_positions.csv", &DetailsReader::position, network_.end_positions);
    read_each("block_times.csv", &DetailsReader::route, network_.routes);
    read_each("daily_capacities.csv", &DetailsReader::daily_capacity, network_.daily_capacities);
    read_each("slots.csv", &DetailsReader::slot, network_.slots);
    read_each("delay_steps.csv", &DetailsReader::delay_step, network_.delay_steps);
    read_each("downgrades.csv", &DetailsReader::downgrade, network_.downgrades);
    folder_.read("window.csv", [&](TableReader& row) { read_window(row); });
  }

 private:
  template <typename Row, typename ReadRow>
  void read_each(std::string_view file, ReadRow DetailsReader::*read_row, std::vector<Row>& rows) {
    folder_.read(file, [&](TableReader& row) {
      if (Row value = (this->*read_row)(row); row.sound()) {
        rows.push_back(std::move(value));
      }
    });
  }

  /// `least` is the shortest that the period may be.
  void check_period(TableReader& row, Time from, Time to, Minutes least) {
    if (row.sound() && to < from + least) {
      row.reject("to", "is not after from, " + format_time(from), "check the dates and zones of both");
    } else if (row.sound()) {
      horizon_.check(row.file(), row.line(), "from", from);
    }
  }

  Maintenance maintenance(TableReader& row) {
    Maintenance due{names_.tails.read(row, "tail"), names_.airports.read(row, "airport")};
    due.from = names_.clocks.read(row, "from", due.airport);
    due.to = names_.clocks.read_from(due.from, row, "to", due.airport);
    due.flying = minutes_if_given(row, "flying_minutes");
    check_period(row, due.from, due.to, Minutes{1});
    return due;
  }

  Restriction restriction(TableReader& row) const {
    const auto airport = [&](std::string_view column) {
      return row.missing(column) ? AirportId{} : names_.airports.read(row, column);
    };
    const Restriction barred{names_.tails.read(row, "tail"), airport("airport"), airport("other_airport"),
                             name_among(row, "family", network_.families)};
    if (row.sound() && !barred.airport.valid() && (barred.other_airport.valid() || !barred.family.valid())) {
      row.fail("airport is blank", "name an airport, a route by airport and other_airport, or a family");
    }
    return barred;
  }

  ThroughFlight through_flight(TableReader& row) {
    const ThroughFlight through{names_.flights.read(row, "first"), names_.flights.read(row, "second")};
    if (!row.sound()) {
      return through;
    }
    const Flight& first = network_.flights[through.first];
    const Flight& second = network_.flights[through.second];
    if (first.destination != second.origin || second.departure < first.arrival) {
      row.fail(fmt::format("{} does not go on from {}", second.name, first.name), "give two legs in the order flown");
    } else if (!first_legs_.insert(through.first).second || !second_legs_.insert(through.second).second) {
      row.fail(fmt::format("{} or {} has that place on an earlier line", first.name, second.name),
               "give each leg one leg before it and one after");
    }
    return through;
  }

  WantedPosition position(TableReader& row) {
    WantedPosition want{names_.airports.read(row, "airport"), row.integer("aircraft", 0, kMaxCount),
                        name_among(row, "family", network_.families), name_among(row, "type", network_.types)};
    if (!row.missing("seats")) {
      want.layout = read_layout(row, row.integer("seats", 0, kMaxCount));
    }
    if (!row.sound()) {
      return want;
    }
    const FamilyId family =
        want.type.valid() ? std::ranges::find(network_.aircraft, want.type, &Aircraft::type)->family : want.family;
    if (!family.valid() || (want.layout && !want.type.valid())) {
      row.fail("type is blank", "name a type, or a family and no seats");
    } else if (want.family.valid() && want.family != family) {
      row.reject("type", "is in the family " + quote(network_.families[family]), "correct one of the two");
    } else if (!want.layout && !(row.missing("business_seats") && row.missing("first_seats"))) {
      row.fail("seats is blank", "give the seats of all cabins together, or no cabin's");
    }
    want.family = family;
    return want;
  }

  Route route(TableReader& row) {
    Route route{names_.airports.read(row, "origin"), names_.airports.read(row, "destination"),
                Minutes{row.integer("minutes", 1, kMaxBlock.count())}, optional_name(row, "haul")};
    if (row.sound() && !routes_.emplace(route.origin, route.destination).second) {
      row.fail("the route is on an earlier line", "keep one of the two rows");
    }
    return route;
  }

  static Minutes clock(TableReader& row, std::string_view column) {
    const std::optional<Timestamp> stamp = parse_clock(row.text(column));
    if (!stamp || !stamp->clock || stamp->offset || stamp->day_mark) {
      row.reject(column, "is not a local time of day", "write it as 23:00");
      return Minutes{0};
    }
    return *stamp->clock % kDay;
  }

  DailyCapacity daily_capacity(TableReader& row) const {
    DailyCapacity daily{names_.airports.read(row, "airport"), clock(row, "from"), clock(row, "to"),
                        optional_count(row, "departures"), optional_count(row, "arrivals")};
    daily.to += daily.to <= daily.from ? kDay : Minutes{0};
    if (row.sound() && !names_.clocks.zone(daily.airport)) {
      row.reject("airport", "has no known time zone", "give it one such as America/Chicago in airports.csv");
    }
    return daily;
  }

  Slot slot(TableReader& row) {
    Slot slot{names_.flights.read(row, "flight")};
    const AirportId origin = slot.flight.valid() ? network_.flights[slot.flight].origin : AirportId{};
    slot.from = names_.clocks.read(row, "from", origin);
    slot.to = names_.clocks.read_from(slot.from, row, "to", origin);
    check_period(row, slot.from, slot.to, Minutes{0});
    return slot;
  }

  DelayStep delay_step(TableReader& row) {
    return {optional_name(row, "scale"), Minutes{row.integer("over_minutes", 0, kMaxMinutes)},
            row.number("cost", 0, kMaxCost)};
  }

  Downgrade downgrade(TableReader& row) {
    Downgrade step{cabin_called(row, "booked", row.text("booked")), cabin_called(row, "flown", row.text("flown")),
                   optional_name(row, "haul"), row.number("cost", 0, kMaxCost)};
    if (row.sound() && step.flown >= step.booked) {
      row.reject("flown", "is not below the cabin booked", "list only downgrades");
    } else if (row.sound() && !downgrades_.emplace(step.booked, step.flown, step.haul).second) {
      row.fail("the downgrade is on an earlier line", "keep one of the two rows");
    } else if (row.sound() && !step.haul.empty() && std::ranges::count(network_.routes, step.haul, &Route::haul) == 0) {
      row.warn("no route has the haul " + quote(step.haul), "check its spelling against block_times.csv");
    }
    return step;
  }

  void read_window(TableReader& row) {
    constexpr std::string_view kRemedy = "add one, such as Z";
    const RecoveryWindow window{row.time("from", std::nullopt, kRemedy), row.time("to", std::nullopt, kRemedy)};
    check_period(row, window.from, window.to, Minutes{1});
    if (network_.window) {
      row.fail("there is a second window", "keep one row");
    } else if (row.sound()) {
      network_.window = window;
    }
  }

  const InputFolder& folder_;
  Network& network_;
  NetworkNames names_;
  Horizon horizon_;
  std::set<FlightId> first_legs_;
  std::set<FlightId> second_legs_;
  std::set<std::pair<AirportId, AirportId>> routes_;
  std::set<std::tuple<Cabin, Cabin, std::string>> downgrades_;
};

void check_delay_scales(const InputFolder& folder, Diagnostics& diagnostics, const Network& network) {
  std::set<std::string_view> scales{""};
  for (const DelayStep& step : network.delay_steps) {
    scales.insert(step.scale);
  }
  for (const Itinerary& itinerary : network.itineraries) {
    if (!itinerary.delay_scale.empty() && scales.insert(itinerary.delay_scale).second) {
      diagnostics.error({folder.places() / "itineraries.csv", 0,
                         fmt::format("delay_scale {} of {} is not in delay_steps.csv", quote(itinerary.delay_scale),
                                     quote(itinerary.name)),
                         "correct the name, or add it there"});
    }
  }
}

void warn_of_unreachable_airports(const InputFolder& folder, const Diagnostics& diagnostics, const Network& network) {
  if (!(network.rules.ferries || network.rules.extra_flights) || !network.routes.empty()) {
    return;
  }
  std::vector<std::string> names;
  for (const Airport& airport : network.airports) {
    if (!airport.latitude || !airport.longitude) {
      names.push_back(airport.name);
    }
  }
  if (!names.empty()) {
    diagnostics.warning({folder.places() / "airports.csv", 0,
                         fmt::format("there are no coordinates for {}, so flights are added there only on routes of "
                                     "the schedule",
                                     name_list(names)),
                         "give each a latitude and a longitude, or list block times in block_times.csv"});
  }
}

}  // namespace

void read_aircraft_details(TableReader& row, Aircraft& aircraft) {
  aircraft.range = minutes_if_given(row, "range_minutes", 1);
  aircraft.turn = minutes_if_given(row, "turn_minutes");
  aircraft.transit = minutes_if_given(row, "transit_minutes");
  const Layout layout = read_layout(row, aircraft.seats);
  aircraft.business_seats = layout.business;
  aircraft.first_seats = layout.first;
  aircraft.surface = !row.missing("surface") && row.yes_no("surface");
}

std::vector<Cabin> read_cabins(TableReader& row, std::size_t legs) {
  std::vector<Cabin> cabins;
  for (std::string_view rest = row.missing("cabins") ? "" : row.text("cabins"); !rest.empty() && row.sound();) {
    cabins.push_back(cabin_called(row, "cabins", take_word(rest)));
  }
  if (cabins.size() > 1 && cabins.size() != legs && row.sound()) {
    row.reject("cabins", "does not match the " + count_of(legs, "flight"), "give one cabin, or one for each flight");
  }
  if (std::ranges::all_of(cabins, [](Cabin cabin) { return cabin == Cabin::economy; })) {
    return {};
  }
  cabins.resize(legs, cabins.front());
  return cabins;
}

void read_itinerary_details(TableReader& row, Itinerary& itinerary) {
  itinerary.cabins = read_cabins(row, itinerary.flights.size());
  itinerary.fare = optional_cost(row, "fare").value_or(0);
  itinerary.delay_cost_per_hour = optional_cost(row, "delay_cost_per_hour");
  itinerary.delay_scale = optional_name(row, "delay_scale");
  itinerary.stranded_cost = optional_cost(row, "stranded_cost");
  itinerary.abandoned_cost = optional_cost(row, "abandoned_cost");
  itinerary.max_late = minutes_if_given(row, "max_late_minutes");
}

void read_detail_tables(const InputFolder& folder, Diagnostics& diagnostics, Network& network) {
  // Indexing the names of a large network takes a moment, which one with none of these files is spared.
  constexpr std::array kFiles{
      "maintenance.csv",      "restrictions.csv", "through_flights.csv", "end_positions.csv", "block_times.csv",
      "daily_capacities.csv", "slots.csv",        "delay_steps.csv",     "downgrades.csv",    "window.csv"};
  if (std::ranges::any_of(kFiles, [&](const char* file) { return folder.has(file); })) {
    DetailsReader(folder, diagnostics, network).read();
  }
  check_delay_scales(folder, diagnostics, network);
  warn_of_unreachable_airports(folder, diagnostics, network);
}

}  // namespace irops
