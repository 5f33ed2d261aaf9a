#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/network.hpp"
#include "instances/ssim/leg_records.hpp"

// Networks from IATA's schedule format: see docs/your-data.md.

namespace irops::ssim {

struct ImportOptions {
  std::vector<std::filesystem::path> files;
  Date from;  ///< The first and the last date of departure, local to the origin.
  Date to;
  std::string carrier;                ///< Empty for every airline in the files.
  TimeMode mode = TimeMode::unknown;  ///< For legs with no carrier record above them.
  std::filesystem::path rules;        ///< Empty for the defaults.
  ReadOptions reading;
};

struct ImportedSchedule {
  Network network;
  std::vector<std::string> notes;  ///< What is real and what is assumed.
};

/// The dated legs, on made-up aircraft that can fly them as scheduled, with no crews. Throws InputError.
[[nodiscard]] ImportedSchedule import_network(const ImportOptions& options);

}  // namespace irops::ssim
