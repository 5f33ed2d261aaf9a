#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/read_options.hpp"
#include "instances/time_zone.hpp"

// Networks and histories from the on-time files of the US Bureau of Transportation Statistics: see docs/your-data.md.
//
//   records -> airport_zones -> operations -+-> chains, fleet -> network_builder
//                                           +-> capacities    -> history_builder

namespace irops::bts {

/// An empty path is a table that the user does not have.
struct ImportOptions {
  std::vector<std::filesystem::path> files;
  std::string carrier;
  std::filesystem::path airports;
  std::filesystem::path aircraft;    ///< For a network.
  std::filesystem::path rules;       ///< For a network.
  std::filesystem::path capacities;  ///< For a history.
  std::uint64_t seed = 0;
  ReadOptions reading;
};

struct ImportedNetwork {
  Network network;
  std::vector<std::string> notes;  ///< What is real, what was repaired and what is made up.
};

/// One day's schedule, legal and free of cost as planned. Throws InputError.
[[nodiscard]] ImportedNetwork import_network(const ImportOptions& options, Date date);
/// The same for a range of days. With more than one, crews fly pairings.
[[nodiscard]] ImportedNetwork import_network(const ImportOptions& options, Date first, Date last);

struct HistoryDay {
  Date date;
  Disruption crew;        ///< Independent delays, and cancellations that leave no gap in a rotation.
  Disruption integrated;  ///< Hourly capacities.
  int matched = 0;        ///< Flights of the network that have a twin on this day.
  int really_cancelled = 0;
};

/// What each day in the files would have done to the network, in order of date. Throws InputError.
[[nodiscard]] std::vector<HistoryDay> import_history(const ImportOptions& options, const Network& network);

}  // namespace irops::bts
