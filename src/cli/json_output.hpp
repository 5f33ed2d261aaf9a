#pragma once

#include <string>

#include "recovery/partition.hpp"
#include "recovery/solve.hpp"

namespace irops::cli {

/// What `irops check --json` prints.
[[nodiscard]] std::string verdict_json(const Verdict& verdict);

/// The text of a plan's summary.json.
[[nodiscard]] std::string summary_json(Problem problem, const SolveOptions& options, const SolveResult& result,
                                       double seconds, std::int64_t nodes);

struct PartitionSummary {
  PartitionResult result;
  std::string status;
  double seconds = 0;
  std::vector<std::pair<double, double>> improvements;  ///< Seconds and cost.
};

/// What `irops partition --json` prints.
[[nodiscard]] std::string partition_json(const PartitionSummary& summary);

/// One line of a trace.
[[nodiscard]] std::string node_json_line(std::int64_t tree, const branching::NodeRecord& record);

}  // namespace irops::cli
