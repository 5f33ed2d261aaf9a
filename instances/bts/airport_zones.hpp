#pragma once

#include <filesystem>

#include "instances/bts/records.hpp"

namespace irops::bts {

/// The airports of the files. Every one that the carrier serves has a time zone.
/// The user's `table`, if any, wins. Other zones follow from local and elapsed times on flights to airports whose zone
/// is known, starting from a few large ones. `hints`, and then the list of known airports, settle only what the files
/// cannot.
[[nodiscard]] Table<StationId, Airport> locate_airports(const Records& records, const std::filesystem::path& table,
                                                        const Table<AirportId, Airport>& hints,
                                                        const ReadOptions& options);

}  // namespace irops::bts
