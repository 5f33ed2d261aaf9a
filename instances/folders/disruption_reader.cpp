#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "instances/files.hpp"
#include "instances/folders/horizon.hpp"
#include "instances/folders/movements_reader.hpp"
#include "instances/folders/readers.hpp"

namespace irops {
namespace {

class DisruptionReader {
 public:
  DisruptionReader(const std::filesystem::path& folder, const Network& network, Diagnostics& diagnostics)
      : folder_(folder, FolderKind::disruption, diagnostics),
        network_(network),
        names_(network),
        horizon_(network, diagnostics),
        result_{no_disruption(network), Table<FlightId, std::size_t>(network.flights.size()),
                Table<AircraftId, RowOrigin>(network.aircraft.size()), folder_.places()} {
    for (const Flight& flight : network.flights) {
      first_departure_ = std::min(first_departure_, flight.departure);
      last_arrival_ = std::max(last_arrival_, flight.arrival);
    }
  }

  DisruptionReading read() && {
    read_delays();
    read_cancellations();
    read_capacities();
    read_outages();
    read_absences();
    read_rotations();
    read_movements(folder_, network_, names_, horizon_, result_);
    return std::move(result_);
  }

 private:
  void check_period(TableReader& row, Time from, Time to) {
    if (row.sound() && to <= from) {
      row.reject("to", "is not after from, " + format_time(from), "check the dates and zones of both");
    } else if (row.sound() && to >= first_departure_ - kDay && from <= last_arrival_ + kDay) {
      horizon_.check(row.file(), row.line(), "from", from);
      horizon_.check(row.file(), row.line(), "to", to);
    } else if (row.sound() && std::exchange(warned_of_dates_, row.file()) != row.file()) {
      row.warn("the period from " + format_time(from) + " is over a day away from every flight",
               "check its date, and those below");
    }
  }

  /// A late flight with such a delay would land before it leaves. A small excess is only a warning: a delay that is
  /// worked out from a real day has had up to a turn taken off it, which can outweigh a very short flight.
  static void check_gain(TableReader& row, const Flight& flight, Minutes delay) {
    constexpr Minutes kLongestTurn{30};
    if (-delay <= flight.block()) {
      return;
    }
    const std::string fault =
        fmt::format("gains more than the {} minutes of block time that {} has", flight.block().count(), flight.name);
    const std::string remedy = "check its sign, and that it is in minutes";
    if (-delay >= flight.block() + kLongestTurn) {
      row.reject("minutes", fault, remedy);
    } else {
      row.warn(fmt::format("minutes {} {}", quote(row.text("minutes")), fault), remedy);
    }
  }

  void read_delays() {
    FirstLines<FlightId> lines(network_.flights.size());
    folder_.read("delays.csv", [&](TableReader& row) {
      const FlightId flight = names_.flights.read(row, "flight");
      FlightDisruption change;
      change.delay = Minutes{row.missing("minutes") ? 0 : row.integer("minutes", -kMaxMinutes, kMaxMinutes)};
      const Flight unknown{};
      const Flight& planned = flight.valid() ? network_.flights[flight] : unknown;
      if (row.sound() && planned.block() > Minutes{0} && planned.block() <= kMaxBlock) {
        check_gain(row, planned, change.delay);
      }
      if (!row.missing("earliest_departure")) {
        const Time earliest = names_.clocks.read_from(planned.departure, row, "earliest_departure", planned.origin);
        change.earliest_departure = earliest;
        if (row.sound()) {
          horizon_.check(row.file(), row.line(), "earliest_departure", earliest);
        }
      } else if (row.missing("minutes")) {
        row.warn("minutes is blank, and is read as 0", "fill it in, or delete the row");
      }
      if (lines.claim(row, "flight", flight)) {
        result_.disruption.flights[flight] = change;
      }
    });
  }

  void read_cancellations() {
    FirstLines<FlightId> lines(network_.flights.size());
    folder_.read("cancellations.csv", [&](TableReader& row) {
      if (const FlightId flight = names_.flights.read(row, "flight"); lines.claim(row, "flight", flight)) {
        result_.disruption.flights[flight].cancelled = true;
        result_.cancellation_lines[flight] = row.line();
      }
    });
  }

  void read_capacities() {
    folder_.read("capacities.csv", [&](TableReader& row) {
      const auto limit = [&](std::string_view column) {
        return row.missing(column) ? std::nullopt : std::optional(row.integer(column, 0, kMaxCount));
      };
      const AirportId airport = names_.airports.read(row, "airport");
      const Time from = names_.clocks.read(row, "from", airport);
      const Capacity capacity{airport, from, names_.clocks.read_from(from, row, "to", airport), limit("departures"),
                              limit("arrivals")};
      check_period(row, capacity.from, capacity.to);
      result_.disruption.capacities.push_back(capacity);
    });
  }

  /// For each aircraft, an airport whose clocks hold wherever it is planned to be; not valid if it changes zones.
  [[nodiscard]] Table<AircraftId, AirportId> airports_for_local_time() const {
    Table<AircraftId, AirportId> airports;
    for (const Aircraft& aircraft : network_.aircraft) {
      airports.add(aircraft.start_airport);
    }
    for (const Flight& flight : network_.flights) {
      if (flight.tail.valid() && flight.destination.valid() && airports[flight.tail].valid() &&
          network_.airports[airports[flight.tail]].time_zone != network_.airports[flight.destination].time_zone) {
        airports[flight.tail] = AirportId();
      }
    }
    return airports;
  }

  void read_outages() {
    constexpr std::string_view kRemedy =
        "this aircraft keeps to no one known time zone, so add one, such as Z or -05:00";
    const Table<AircraftId, AirportId> airports = airports_for_local_time();
    folder_.read("aircraft_outages.csv", [&](TableReader& row) {
      const AircraftId tail = names_.tails.read(row, "tail");
      const std::optional<TimeZone> zone = names_.clocks.zone(tail.valid() ? airports[tail] : AirportId());
      const Time from = row.time("from", zone, kRemedy);
      const std::optional<Date> day = zone ? std::optional(date_of(zone->to_local(from))) : std::nullopt;
      const Outage outage{tail, from, row.time("to", zone, kRemedy, {day, from})};
      check_period(row, outage.from, outage.to);
      result_.disruption.outages.push_back(outage);
    });
  }

  /// Where the crew starts, if it is planned to stay in that zone.
  [[nodiscard]] std::optional<TimeZone> zone_of(const Crew& crew) const {
    const bool stays = crew.start_airport.valid() && std::ranges::all_of(crew.flights, [&](FlightId flight) {
                         const AirportId airport = network_.flights[flight].destination;
                         return airport.valid() &&
                                network_.airports[airport].time_zone == network_.airports[crew.start_airport].time_zone;
                       });
    return stays ? names_.clocks.zone(crew.start_airport) : std::nullopt;
  }

  void read_absence_period(TableReader& row, CrewId crew) {
    constexpr std::string_view kRemedy = "this crew keeps to no one known time zone, so add one, such as Z or -05:00";
    const std::optional<TimeZone> zone = zone_of(network_.crews[crew]);
    Absence absence{crew, kDistantPast, kDistantFuture};
    TimeContext context;
    if (!row.missing("from")) {
      absence.from = row.time("from", zone, kRemedy);
      context = {zone ? std::optional(date_of(zone->to_local(absence.from))) : std::nullopt, absence.from};
    }
    if (!row.missing("to")) {
      absence.to = row.time("to", zone, kRemedy, context);
    }
    check_period(row, row.missing("from") ? absence.to - Minutes{1} : absence.from,
                 row.missing("to") ? absence.from + Minutes{1} : absence.to);
    result_.disruption.absences.push_back(absence);
  }

  void read_absences() {
    FirstLines<CrewId> lines(network_.crews.size());
    folder_.read("crew_absences.csv", [&](TableReader& row) {
      const CrewId crew = names_.crews.read(row, "crew");
      if (crew.valid() && !(row.missing("from") && row.missing("to"))) {
        read_absence_period(row, crew);
      } else if (lines.claim(row, "crew", crew)) {
        result_.disruption.absent[crew] = true;
      }
    });
  }

  void read_rotations() {
    FirstLines<AircraftId> lines(network_.aircraft.size());
    folder_.read("rotations.csv", [&](TableReader& row) {
      const AircraftId tail = names_.tails.read(row, "tail");
      Legs legs = names_.flights.read_list(row, "flights");
      if (lines.claim(row, "tail", tail)) {
        result_.disruption.rotations[tail] = std::move(legs);
        result_.rotations[tail] = {row.line(), row.sound()};
      }
    });
  }

  InputFolder folder_;
  const Network& network_;
  NetworkNames names_;
  Horizon horizon_;
  DisruptionReading result_;
  Time first_departure_ = kDistantFuture;
  Time last_arrival_ = kDistantPast;
  std::filesystem::path warned_of_dates_;
};

}  // namespace

DisruptionReading read_disruption_rows(const std::filesystem::path& folder, const Network& network,
                                       Diagnostics& diagnostics) {
  return DisruptionReader(folder, network, diagnostics).read();
}

Disruption read_disruption(const std::filesystem::path& folder, const Network& network, const ReadOptions& options) {
  Diagnostics diagnostics(options);
  return read_disruption_rows(folder, network, diagnostics).disruption;
}

}  // namespace irops
