#pragma once

#include <vector>

#include "instances/folders/input_folder.hpp"
#include "instances/folders/names.hpp"

// The columns and files of docs/details.md.

namespace irops {

void read_aircraft_details(TableReader& row, Aircraft& aircraft);
/// Its flights have been read.
void read_itinerary_details(TableReader& row, Itinerary& itinerary);
/// One for each of `legs` flights, or none if they are all in economy.
[[nodiscard]] std::vector<Cabin> read_cabins(TableReader& row, std::size_t legs);

/// The network has its airports, aircraft, flights and itineraries, and no errors.
void read_detail_tables(const InputFolder& folder, Diagnostics& diagnostics, Network& network);

}  // namespace irops
