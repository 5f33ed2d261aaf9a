#pragma once

#include <cstddef>
#include <filesystem>

#include "instances/disruption.hpp"
#include "instances/folders/input_folder.hpp"
#include "instances/folders/names.hpp"
#include "instances/tables/diagnostics.hpp"

// The readers behind files.hpp, for callers that go on after an error and need to know where each row came from.

namespace irops {

struct RowOrigin {
  std::size_t line = 0;
  bool sound = true;  ///< If not, the row had an error, and its values and ids must not be used.
};

struct NetworkReading {
  Network network;
  Table<AirportId, RowOrigin> airports;
  Table<AircraftId, RowOrigin> aircraft;
  Table<FlightId, RowOrigin> flights;
  Table<CrewId, RowOrigin> crews;
  Table<ItineraryId, RowOrigin> itineraries;  ///< Empty without itineraries.csv.
  bool has_all_flights = true;                ///< Whether airports, aircraft and flights were each read to their end.
  Places places = {};
};

struct DisruptionReading {
  Disruption disruption;
  Table<FlightId, std::size_t> cancellation_lines;
  Table<AircraftId, RowOrigin> rotations;
  Places places = {};
};

/// The optional columns of airports.csv.
void read_airport_details(TableReader& row, Airport& airport);

[[nodiscard]] NetworkReading read_network_rows(const std::filesystem::path& folder, Diagnostics& diagnostics);

[[nodiscard]] DisruptionReading read_disruption_rows(const std::filesystem::path& folder, const Network& network,
                                                     Diagnostics& diagnostics);

}  // namespace irops
