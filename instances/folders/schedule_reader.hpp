#pragma once

#include "instances/folders/input_folder.hpp"
#include "instances/folders/readers.hpp"
#include "instances/schedules/derived_fleet.hpp"

namespace irops {

struct ScheduleReading {
  Table<FlightId, Flight> flights;
  Table<FlightId, RowOrigin> rows;
  Table<FlightId, Equipment> equipment;  ///< Only where there is no aircraft.csv.
  bool complete = true;                  ///< Whether the file was read to its end.
};

/// Reads a network's flights.csv, as irops writes it or as an airline keeps it: with flight numbers for names, or with
/// dates and times of day apart. `tails` is null where there is no aircraft.csv, and the flights then get no tail.
[[nodiscard]] ScheduleReading read_schedule(const InputFolder& folder, const Table<AirportId, Airport>& airports,
                                            const NameIndex<AirportId>& airport_index,
                                            const NameIndex<AircraftId>* tails, Diagnostics& diagnostics);

}  // namespace irops
