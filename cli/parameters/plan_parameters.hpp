#pragma once

#include <filesystem>
#include <vector>

#include "cli/parameters/parameter.hpp"
#include "instances/read_options.hpp"
#include "report/reasons.hpp"

namespace irops::cli {

/// A plan of any source, with its day, for the commands that say what it does.
struct PlanInput {
  /// PROBLEM NETWORK DISRUPTION PLAN, then `own`, then the options for reading.
  [[nodiscard]] std::vector<Parameter> parameters(const std::vector<Parameter>& own);
  /// Fills in the rest. Warns if decisions.json is of something else. Throws InputError.
  void read();

  Problem problem = Problem::crew;
  std::filesystem::path network_folder;
  std::filesystem::path disruption_folder;
  std::filesystem::path plan_folder;
  ReadOptions read_options;

  Network network;
  Disruption disruption;
  Plan plan;
  Verdict verdict;
  Reasons reasons;
};

}  // namespace irops::cli
