#pragma once

#include <filesystem>
#include <optional>

// How many threads to use. Every command and the Python package ask here.

namespace irops {

/// The cores that this process may run on, or its container's CPU quota if that is less. At least 1.
[[nodiscard]] int usable_cores();

/// The threads to use where the caller names no number: OMP_NUM_THREADS if it is set, or else `usable_cores()`.
[[nodiscard]] int default_threads();

/// The first number of OMP_NUM_THREADS, if it has one.
[[nodiscard]] std::optional<int> threads_from_environment();

/// The tightest quota of this process's control groups, rounded up to whole cores. `root` holds proc and sys.
[[nodiscard]] std::optional<int> quota_cores(const std::filesystem::path& root = "/");

/// Lets the calling thread run on every usable core. A thread that OpenMP did not start should call this first: under
/// OMP_PROC_BIND it inherits the single core to which the main thread is bound.
void unbind_this_thread();

}  // namespace irops
