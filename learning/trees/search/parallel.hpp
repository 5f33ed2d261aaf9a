#pragma once

#include <cstddef>
#include <exception>

namespace irops::learning {

/// Calls `task(index)` for each index below `count`. Tasks write to their own slots, so order cannot matter.
template <typename Task>
void parallel_for(std::size_t count, int threads, const Task& task) {
  if (threads <= 1 || count <= 1) {
    for (std::size_t index = 0; index < count; ++index) {
      task(index);
    }
    return;
  }
  std::exception_ptr failure;  // An exception that left the parallel region would end the process.
#pragma omp parallel for schedule(dynamic) num_threads(threads)
  for (std::size_t index = 0; index < count; ++index) {
    try {
      task(index);
    } catch (...) {
#pragma omp critical
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace irops::learning
