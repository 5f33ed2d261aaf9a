#pragma once

#include <filesystem>
#include <string>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"
#include "instances/read_options.hpp"

// The files of the ROADEF 2009 challenge. See docs/roadef.md.

namespace irops::roadef {

struct Instance {
  Network network;
  Disruption disruption;
};

/// Reads an instance's folder of eleven files. Throws InputError.
[[nodiscard]] Instance import_instance(const std::filesystem::path& folder, const ReadOptions& options = {});

struct Solution {
  std::string rotations;    ///< The text of sol_rotations.csv.
  std::string itineraries;  ///< And of sol_itineraries.csv.
};

/// The plan has to be legal. Throws std::invalid_argument unless the network has the names that an import gives.
[[nodiscard]] Solution solution_of(const Network& network, const Plan& plan);

}  // namespace irops::roadef
