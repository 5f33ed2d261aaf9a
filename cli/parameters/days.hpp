#pragma once

#include "cli/parameters/parameter.hpp"
#include "instances/files.hpp"

namespace irops::cli {

/// Disruptions of one network, in the order of their folders' names.
struct Days {
  std::vector<std::string> names;
  std::vector<std::filesystem::path> folders;
  std::vector<Disruption> disruptions;
};

/// `folder` has a disruption folder for each day, or has those under `crew` or `integrated`. `only` names the ones
/// wanted, if not all are. Throws InputError.
[[nodiscard]] Days read_days(Problem problem, const std::filesystem::path& folder, const Network& network,
                             const ReadOptions& options, const std::vector<std::string>& only = {});

[[nodiscard]] Parameter problem_parameter(Problem& problem);

}  // namespace irops::cli
