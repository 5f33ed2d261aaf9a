#pragma once

#include <string>

#include "branching/partitioning/partition.hpp"

namespace irops::cli {

struct PartitionSummary {
  PartitionResult result;
  std::string status;
  double seconds = 0;
  std::vector<std::pair<double, double>> improvements;  ///< Seconds and cost.
  double work = 0;
};

/// What `irops partition --json` prints.
[[nodiscard]] std::string partition_json(const PartitionSummary& summary);

/// One line of a trace.
[[nodiscard]] std::string node_json_line(std::int64_t tree, const branching::NodeRecord& record);

}  // namespace irops::cli
