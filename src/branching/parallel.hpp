#pragma once

#include <omp.h>

#include <exception>

namespace irops::branching {

/// Calls body(index, thread) for every index below `count`, and throws on the calling thread what any call threw.
/// For repeatable results, the body writes only to its own index's slot.
template <typename Body>
void parallel_for(int count, int threads, const Body& body, int chunk = 1) {
  if (threads <= 1 || count <= chunk) {
    for (int item = 0; item < count; ++item) {
      body(item, 0);
    }
    return;
  }
  std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(dynamic, chunk)
  for (int item = 0; item < count; ++item) {
    try {
      body(item, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(irops_parallel_failure)
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace irops::branching
