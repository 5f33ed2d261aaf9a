#include "instances/folders/movements_reader.hpp"

#include <fmt/core.h>

#include <utility>

#include "instances/diversions.hpp"

namespace irops {
namespace {

class MovementsReader {
 public:
  MovementsReader(const Network& network, const NetworkNames& names, Horizon& horizon, DisruptionReading& reading)
      : network_(network),
        names_(names),
        horizon_(horizon),
        reading_(reading),
        lines_(network.flights.size()),
        onward_lines_(network.flights.size()),
        diverted_to_(network.flights.size()) {}

  /// An onward leg's local times depend on where its flight landed, which may be on a later row.
  void note_diversion(const TableReader& row) {
    const FlightId flight = names_.flights.find(unescape_formula(row.text("flight")));
    const AirportId airport = names_.airports.find(unescape_formula(row.text("landed_at")));
    if (flight.valid() && airport != network_.flights[flight].destination) {
      diverted_to_[flight] = airport;
    }
  }

  void read(TableReader& row) {
    Movement movement = identify(row);
    if (!(movement.onward ? onward_lines_ : lines_).claim(row, "flight", movement.flight)) {
      return;
    }
    if (row.missing("departed")) {
      row.fail("departed is blank", "fill it in, or delete the row of a flight that has not left");
      return;
    }
    const Flight& flight = network_.flights[movement.flight];
    movement.landed_at = row.missing("landed_at") ? AirportId{} : names_.airports.read(row, "landed_at");
    if (movement.onward && movement.landed_at.valid() && movement.landed_at != flight.destination) {
      row.reject("landed_at", "is a second diversion",
                 "give the flight itself the airport and time of its last landing");
    }
    movement.departed = names_.clocks.read_from(flight.departure, row, "departed",
                                                movement.onward ? diverted_to_[movement.flight] : flight.origin);
    if (row.sound() && !row.missing("arrived")) {
      movement.arrived = read_arrival(row, movement);
    }
    if (!row.sound()) {
      return;
    }
    horizon_.check(row.file(), row.line(), "departed", movement.departed);
    warn_of_oddities(row, movement);
    reading_.disruption.flights[movement.flight].cancelled = false;
    reading_.disruption.movements.push_back(movement);
  }

 private:
  [[nodiscard]] Movement identify(TableReader& row) const {
    const std::string_view name = row.name("flight");
    if (name.ends_with(kOnwardSuffix) && !names_.flights.find(name).valid()) {
      if (const FlightId flight = names_.flights.find(name.substr(0, name.size() - kOnwardSuffix.size()));
          flight.valid()) {
        if (!diverted_to_[flight].valid()) {
          row.reject("flight", "goes on from no diversion",
                     fmt::format("give {} a row with landed_at", network_.flights[flight].name));
          return {};
        }
        return {.flight = flight, .onward = true};
      }
    }
    return {.flight = names_.flights.read(row, "flight")};
  }

  [[nodiscard]] Time read_arrival(TableReader& row, const Movement& movement) const {
    const AirportId airport =
        movement.landed_at.valid() ? movement.landed_at : network_.flights[movement.flight].destination;
    const Date day = row.timestamp("departed").value_or(Timestamp()).date;
    const Time arrived = names_.clocks.read(row, "arrived", airport, {day, movement.departed});
    if (row.sound() && (arrived <= movement.departed || arrived - movement.departed > kMaxBlock)) {
      row.reject("arrived", "is not within 48 hours after departed, " + format_time(movement.departed),
                 "check the dates and zones of both");
    }
    return arrived;
  }

  void warn_of_oddities(const TableReader& row, const Movement& movement) const {
    constexpr Minutes kVeryEarly{60};
    const Flight& flight = network_.flights[movement.flight];
    if (flight.departure - movement.departed >= kVeryEarly) {
      row.warn(fmt::format("{} departed {} minutes before its STD", flight.name,
                           (flight.departure - movement.departed).count()),
               "check the date and the zone");
    }
    if (reading_.disruption.flights[movement.flight].cancelled) {
      row.warn(fmt::format("{} has left, so its row in cancellations.csv is passed over", flight.name),
               "delete the row that is wrong");
    }
  }

  const Network& network_;
  const NetworkNames& names_;
  Horizon& horizon_;
  DisruptionReading& reading_;
  FirstLines<FlightId> lines_;
  FirstLines<FlightId> onward_lines_;
  Table<FlightId, AirportId> diverted_to_;
};

}  // namespace

void read_movements(const InputFolder& folder, const Network& network, const NetworkNames& names, Horizon& horizon,
                    DisruptionReading& reading) {
  MovementsReader reader(network, names, horizon, reading);
  folder.look_ahead("movements.csv", [&](const TableReader& row) { reader.note_diversion(row); });
  folder.read("movements.csv", [&](TableReader& row) { reader.read(row); });
}

}  // namespace irops
