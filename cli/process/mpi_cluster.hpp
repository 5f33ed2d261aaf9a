#pragma once

#include <memory>

#include "studies/training/cluster.hpp"

namespace irops::cli {

/// The ranks that mpirun or srun has started, or null for a lone process.
/// Throws UsageError if there are several, and irops was built without MPI or its MPI cannot reach the others.
[[nodiscard]] std::unique_ptr<Cluster> join_cluster();

}  // namespace irops::cli
