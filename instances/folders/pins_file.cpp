#include "instances/pins.hpp"

#include "instances/folders/horizon.hpp"
#include "instances/folders/names.hpp"
#include "instances/tables/archive.hpp"

namespace irops {

std::vector<Pin> read_pins(const std::filesystem::path& file, const Network& network, const ReadOptions& options) {
  const NameIndex<FlightId> flights("the network's flights.csv", network.flights);
  const NameIndex<AircraftId> tails("the network's aircraft.csv", network.aircraft);
  const NameIndex<CrewId> crews("the network's crews.csv", network.crews);
  const AirportClocks clocks(network.airports);
  std::vector<Column> columns{{.name = "flight"}};
  for (const std::string_view name : {"departure", "tail", "crew"}) {
    columns.push_back({.name = name, .required = false});
  }
  Diagnostics diagnostics(options);
  FirstLines<FlightId> lines(network.flights.size());
  std::vector<Pin> pins;
  Horizon horizon(network, diagnostics);
  TableReader row(unpack_table(file), columns, diagnostics, kMaxFlights);
  row.warn_of_unknown_columns();
  while (row.next()) {
    Pin pin{.flight = flights.read(row, "flight"), .line = row.line()};
    lines.claim(row, "flight", pin.flight);
    if (!row.missing("departure")) {
      const Flight& flight = network.flights[pin.flight];
      const Time departure = clocks.read_from(flight.departure, row, "departure", flight.origin);
      horizon.check(row.file(), row.line(), "departure", departure);
      pin.departure = departure;
    }
    pin.tail = row.blank("tail") ? AircraftId{} : tails.read(row, "tail");
    pin.crew = row.blank("crew") ? CrewId{} : crews.read(row, "crew");
    pins.push_back(pin);
  }
  return pins;
}

std::string describe(const Network& network, const Pin& pin) {
  return network.flights[pin.flight].name + (pin.departure ? " at " + format_time(*pin.departure) : "") +
         (pin.tail.valid() ? " on " + network.aircraft[pin.tail].name : "") +
         (pin.crew.valid() ? " with " + network.crews[pin.crew].name : "");
}

}  // namespace irops
