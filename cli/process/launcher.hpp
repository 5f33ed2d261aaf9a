#pragma once

// What mpirun or srun says of this process, in its environment.

namespace irops::cli {

/// How many processes were started together; 1 with no launcher.
[[nodiscard]] int launched_ranks();

/// The threads that this process should use by default: its share of the cores, where ranks have them in common.
/// Open MPI binds a rank to one core or socket unless it is told otherwise, which suits programs with no threads.
/// This undoes that binding, and keeps one that the user asked for.
[[nodiscard]] int claim_cores();

}  // namespace irops::cli
