#include "instances/pins.hpp"

#include "instances/folders/horizon.hpp"
#include "instances/folders/names.hpp"
#include "instances/tables/archive.hpp"

namespace irops {
namespace {

bool pin_cancels(TableReader& row) {
  const std::string status = fold(row.text("status"));
  const bool cancels = status == "cancelled" || status == "canceled" || status == "cancel";
  if (!cancels && !status.empty() && status != "operated") {
    row.reject("status", "is neither cancelled nor operated",
               "write one of those, or leave it blank for a flight that must fly");
  }
  if (cancels && !(row.missing("departure") && row.blank("tail") && row.blank("crew"))) {
    row.reject("status", "goes with a departure, a tail or a crew", "leave those blank for a cancelled flight");
  }
  return cancels;
}

}  // namespace

std::vector<Pin> read_pins(const std::filesystem::path& file, const Network& network, const ReadOptions& options) {
  const NetworkNames names(network);
  std::vector<Column> columns{{.name = "flight"}};
  for (const std::string_view name : {"status", "departure", "tail", "crew"}) {
    columns.push_back({.name = name, .required = false});
  }
  Diagnostics diagnostics(options);
  FirstLines<FlightId> lines(network.flights.size());
  std::vector<Pin> pins;
  Horizon horizon(network, diagnostics);
  TableReader row(unpack_table(file), columns, diagnostics, kMaxFlights);
  row.warn_of_unknown_columns();
  while (row.next()) {
    Pin pin{.flight = names.flights.read(row, "flight"), .line = row.line(), .cancelled = pin_cancels(row)};
    lines.claim(row, "flight", pin.flight);
    if (!row.missing("departure")) {
      const Flight& flight = network.flights[pin.flight];
      const Time departure = names.clocks.read_from(flight.departure, row, "departure", flight.origin);
      horizon.check(row.file(), row.line(), "departure", departure);
      pin.departure = departure;
    }
    pin.tail = row.blank("tail") ? AircraftId{} : names.tails.read(row, "tail");
    pin.crew = row.blank("crew") ? CrewId{} : names.crews.read(row, "crew");
    if (pin.crew.valid() && network.crews[pin.crew].position != kFirstPosition) {
      row.reject("crew", "is not of the first position",
                 "pin a " + network.positions[kFirstPosition].name + ", or keep this crew's duty with --keep-crews");
    }
    pins.push_back(pin);
  }
  return pins;
}

std::string describe(const Network& network, const Pin& pin) {
  return network.flights[pin.flight].name + (pin.cancelled ? " cancelled" : "") +
         (pin.departure ? " at " + format_time(*pin.departure) : "") +
         (pin.tail.valid() ? " on " + network.aircraft[pin.tail].name : "") +
         (pin.crew.valid() ? " with " + network.crews[pin.crew].name : "");
}

}  // namespace irops
